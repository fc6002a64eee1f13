# The strip-line cell of Cahan and others in its plane of length and thickness: two copper strips with an electrolyte
# between them, fed at one end. Its aspect ratio is 6500 and its conductivities differ by a factor of 6e5.
title: Strip line, cross-section
parameters: { L: 65 cm, b: 0.1 mm, u: 1 mm, rhoM: 1.7e-6 ohm cm, rhoE: 1 ohm cm, cdl: 50 uF/cm2, rf: 60 ohm cm2 }
geometry:
  depth: 1 cm
  regions:
    lower:
      outline: [[0, 0], [L, 0], [L, b], { to: [0, b], name: lower face }, { to: [0, 0], name: lower tab }]
    gap:
      outline: [[0, b], [L, b], [L, b + u], [0, b + u]]
    upper:
      outline:
        - [0, b + u]
        - { to: [L, b + u], name: upper face }
        - [L, 2*b + u]
        - [0, 2*b + u]
        - { to: [0, b + u], name: upper tab }
materials:
  gap: { conductivity: 1/rhoE, permittivity: 81 }
  "*": { conductivity: 1/rhoM }
interfaces:
  lower face: { metal: lower, capacitance: cdl, kinetics: { law: linear, resistance: rf } }
  upper face: { metal: upper, capacitance: cdl, kinetics: { law: linear, resistance: rf } }
electrodes:
  upper tab: { current: 0, uniform: true }
  lower tab: { current: 0, uniform: true }
study:
  type: impedance
  electrode: upper tab
  frequencies: [0.01, 1, 100, 1e4, 1e6, 1e8]

# Parallel plates that behave as a circuit: 10 ohm of electrolyte in series with 40 ohm parallel to 50 uF.
title: RC cell
geometry:
  unit: cm
  depth: 1 cm
  regions:
    bath:
      outline:
        - [0, 0]
        - [1, 0]
        - { to: [1, 1], name: counter }
        - [0, 1]
        - { to: [0, 0], name: working }
materials:
  bath: { conductivity: 0.1 S/cm }
electrodes:
  working:
    potential: 10 mV
    kinetics: { law: linear, resistance: 40 ohm cm2 }
    capacitance: 50 uF/cm2
  counter: { potential: 0 V }
study: { type: transient, times: [0, 1 us, 0.4 ms, 2 ms, 1 s] }

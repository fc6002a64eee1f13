# Parallel plates that behave as a circuit: the electrolyte Rs, in series with Rt parallel to Cd.
title: RC cell, rate of decay
parameters: { Rs: 10 ohm, Rt: 40 ohm, Cd: 50 uF, E: 10 mV }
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
  bath: { conductivity: 1/(Rs*1 cm) }
electrodes:
  working:
    potential: E
    kinetics: { law: linear, resistance: Rt*1 cm2 }
    capacitance: Cd/(1 cm2)
  counter: { potential: 0 V }
study: { type: modes, electrode: working, count: 1 }
tolerance: 1e-6
expect:
  rates: { value: [(1/Rs + 1/Rt)/Cd], label: [slowest rate (1/s)] }

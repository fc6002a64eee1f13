# NAFEMS T4, a plate cooled by convection, as a cell: volts stand for degrees and linear kinetics for the cooling.
title: NAFEMS T4
geometry:
  regions:
    plate:
      outline:
        - [0, 0]
        - { to: [0.6, 0], name: held }
        - { to: [0.6, 1], name: cooled }
        - { to: [0, 1], name: cooled }
materials:
  plate: { conductivity: 52 S/m }
electrodes:
  held: { potential: 100 V }
  cooled:
    potential: 0 V
    kinetics: { law: linear, resistance: (1 ohm m2)/750 }
probes:
  E: [0.6, 0.2]

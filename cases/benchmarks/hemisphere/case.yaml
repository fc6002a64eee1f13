# A hemisphere on an insulating plane: R = 1/(2 pi kappa a).
title: Hemisphere
parameters: { a: 1 mm }
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [a, 0]
        - [3*a, 0]
        - { to: [0, 3*a], center: [0, 0], open: true }
        - [0, a]
        - { to: [a, 0], center: [0, 0], clockwise: true, name: drop }
materials:
  bath: { conductivity: 5 S/m }
electrodes:
  drop: { potential: 1 V }
probes:
  surface: [0.6*a, 0.8*a]
  2a: [1.6*a, 1.2*a]

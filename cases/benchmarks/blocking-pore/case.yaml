# A slender pore with a blocking wall (de Levie 1963). Its RC is 2 cdl L^2/(kappa a) = 1 s.
title: Blocking pore
parameters: { a: 1 um, L: 1 mm, kappa: 1 S/m, cdl: 50 uF/cm2 }
geometry:
  coordinates: axisymmetric
  regions:
    pore:
      outline:
        - [0, 0]
        - [a, 0]
        - { to: [a, L], name: wall }
        - { to: [0, L], name: mouth }
materials:
  pore: { conductivity: kappa }
electrodes:
  wall: { potential: 0 V, capacitance: cdl }
  mouth: { potential: 0 V }
study:
  type: impedance
  electrode: wall
  frequencies: { from: 0.01 Hz, to: 100 Hz, perDecade: 5 }

# A hemisphere on an insulating plane: R = 1/(2 pi kappa a).
title: Hemisphere
parameters: { a: 1 mm, kappa: 5 S/m, E: 1 V }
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
  bath: { conductivity: kappa }
electrodes:
  drop: { potential: E }
probes:
  surface: [0.6*a, 0.8*a]
  2a: [1.6*a, 1.2*a]
tolerance: 1e-6
expect:
  E/drop.current: { value: 1/(2*pi*kappa*a), label: resistance (Ω) }
  probes.'2a'.potential/E: { value: 1/2, scale: 1, label: φ/E at 2a }
  surface.currentDensity/(kappa*E/a): { value: 1, label: i/i_avg at surface }

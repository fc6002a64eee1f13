# Coaxial cylinders seen along their axis: R = ln(b/a)/(2 pi kappa H).
title: Coaxial cylinders
parameters: { a: 1 mm, b: 5 mm }
geometry:
  depth: 2 cm
  regions:
    gap:
      outline:
        - [b, 0]
        - { to: [-b, 0], center: [0, 0], name: outer }
        - { to: [b, 0], center: [0, 0], name: outer }
      holes:
        - { circle: [0, 0], radius: a, name: inner }
materials:
  gap: { conductivity: 50 S/m }
electrodes:
  inner: { potential: 1 V }
  outer: { potential: 0 V }
probes:
  2a: [2*a, 0]

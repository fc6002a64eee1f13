# The same cylinders as a body of revolution.
title: Coaxial cylinders, axisymmetric
parameters: { a: 1 mm, b: 5 mm, H: 2 cm }
geometry:
  coordinates: axisymmetric
  regions:
    gap:
      outline:
        - [a, 0]
        - [b, 0]
        - { to: [b, H], name: outer }
        - [a, H]
        - { to: [a, 0], name: inner }
materials:
  gap: { conductivity: 50 S/m }
electrodes:
  inner: { potential: 1 V }
  outer: { potential: 0 V }
probes:
  2a: [2*a, H/3]

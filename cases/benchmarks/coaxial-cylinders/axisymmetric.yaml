# The same cylinders as a body of revolution.
title: Coaxial cylinders, axisymmetric
parameters: { a: 1 mm, b: 5 mm, H: 2 cm, kappa: 50 S/m, E: 1 V }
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
  gap: { conductivity: kappa }
electrodes:
  inner: { potential: E }
  outer: { potential: 0 V }
probes:
  2a: [2*a, H/3]
tolerance: 1e-6
expect:
  kappa*H*E/inner.current: { value: ln(b/a)/(2*pi), label: κRH }
  probes.'2a'.potential/E: { value: ln(b/(2*a))/ln(b/a), scale: 1, label: φ/E at 2a }

# Coaxial cylinders seen along their axis: R = ln(b/a)/(2 pi kappa H).
title: Coaxial cylinders
parameters: { a: 1 mm, b: 5 mm, H: 2 cm, kappa: 50 S/m, E: 1 V }
geometry:
  depth: H
  regions:
    gap:
      outline:
        - [b, 0]
        - { to: [-b, 0], center: [0, 0], name: outer }
        - { to: [b, 0], center: [0, 0], name: outer }
      holes:
        - { circle: [0, 0], radius: a, name: inner }
materials:
  gap: { conductivity: kappa }
electrodes:
  inner: { potential: E }
  outer: { potential: 0 V }
probes:
  2a: [2*a, 0]
tolerance: 1e-6
expect:
  kappa*H*E/inner.current: { value: ln(b/a)/(2*pi), label: κRH }
  probes.'2a'.potential/E: { value: ln(b/(2*a))/ln(b/a), scale: 1, label: φ/E at 2a }

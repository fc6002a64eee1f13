# A study of convergence: the resistance between concentric hemispheres, whose error falls as size^(2 order).
#   galvafem converge convergence.yaml --orders 1,2,3,4 --out convergence
#   galvafem run convergence.yaml --set h=0.5mm --out one-mesh
title: Concentric hemispheres

parameters:
  a: 1 mm
  b: 4 mm
  kappa: 5 S/m
  h: 1 mm

geometry:
  coordinates: axisymmetric
  regions:
    gap:
      outline: # the arcs are exact on every mesh, so they do not limit the rate
        - [b, 0]
        - { to: [0, b], center: [0, 0], name: dome }
        - [0, a]
        - { to: [a, 0], center: [0, 0], clockwise: true, name: drop }

materials:
  gap: { conductivity: kappa }

electrodes:
  drop: { potential: 1 V }
  dome: { potential: 0 V }

# Without this, the errors are measured against a much tighter solve.
expect:
  drop.potential/drop.current: (1/a - 1/b)/(2*pi*kappa)

# run solves on this mesh alone. converge starts from its size, and halves it three times for each order.
mesh: { size: h, order: 4 }

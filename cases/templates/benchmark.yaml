# A benchmark of your own: a sphere with linear kinetics inside a larger one, beside its exact solution.
#   galvafem verify benchmark.yaml
#   galvafem verify benchmark.yaml --set b=1m --tolerance 1e-6
#   galvafem run benchmark.yaml
title: Concentric spheres

parameters:
  a: 1 mm
  b: 4 mm
  kappa: 5 S/m
  Rt: 2 ohm cm2
  I: 1 mA

geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, -b]
        - { to: [0, b], center: [0, 0], name: shell }
        - [0, a]
        - { to: [0, -a], center: [0, 0], clockwise: true, name: ball }
materials:
  bath: { conductivity: kappa }
electrodes:
  ball: { current: I, kinetics: { law: linear, resistance: Rt } }
  shell: { potential: 0 V }
probes:
  equator: [a, 0]

outputs:
  resistance: ball.potential/ball.current

expect: # each key is an output expression, and each value is its exact solution
  resistance: (1/a - 1/b)/(4*pi*kappa) + Rt/(4*pi*a^2)
  equator.currentDensity: I/(4*pi*a^2)
  phi: I/(4*pi*kappa)*(1/hypot(x, y) - 1/b) # a whole field gives the L2 and energy errors

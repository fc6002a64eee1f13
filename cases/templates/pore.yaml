# Half of a constricted dead-end pore with Tafel walls, of n periods. The current at the mouth is
# exp(alpha F phi/RT) times that at the back, where phi is the potential at the probe "back".
#   galvafem run pore.yaml
#   galvafem run pore.yaml --set n=12 --set first=12um --set second=60um
title: Constricted pore

parameters:
  L: 1 mm
  n: 3 # periods
  first: 60 um # the half width of the first half of each period
  second: 12 um # and of the second half
  kappa: 64 S/m
  alpha: 0.6
  delta: 1 # I L²/(b kappa volume): how uneven the current is
  b: R*T/(alpha*F)
  depth: 1 cm

tolerance: 1e-5

geometry:
  depth: depth
  regions:
    pore:
      outline:
        - [0, 0]
        - { to: [0, first], name: mouth }
        - repeat: n - 1 # the last period follows, since it ends at the back wall
          by: [L/n, 0]
          path:
            - { to: [L/n/2, first], name: wall }
            - { to: [L/n/2, second], name: wall }
            - { to: [L/n, second], name: wall }
            - { to: [L/n, first], name: wall }
        - { to: [L - L/n/2, first], name: wall }
        - { to: [L - L/n/2, second], name: wall }
        - { to: [L, second], name: wall }
        - [L, 0] # the back and the plane of symmetry insulate

materials:
  pore: { conductivity: kappa }

electrodes:
  mouth: { potential: 0 V }
  wall:
    current: delta*b*kappa*depth*(first + second)/(2*L)
    kinetics: { law: tafel, i0: 1 uA/cm2, alphaA: alpha }

probes:
  front: [L/n/4, first]
  back: [L, second]

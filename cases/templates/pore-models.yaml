# A constricted pore beside its two one-dimensional models. Each is a region of its own, with the same volume, wall area
# and current. Compare the potentials at their backs: i(0)/i(L) = exp(phi/b), with b = RT/(alpha F) = 42.82 mV.
#   galvafem run pore-models.yaml
#   galvafem run pore-models.yaml --set n=24 --set first=1um --set second=5um
title: A pore and its macro-homogeneous models

parameters:
  L: 1 mm
  n: 3 # periods
  first: 60 um # the half width of the first half of each period
  second: 12 um # and of the second half
  kappa: 64 S/m
  alpha: 0.6
  delta: 1 # I L²/(b kappa volume)
  mean: (first + second)/2
  tau: mean*(1/first + 1/second)/2 # the constriction factor
  a: (L + (2*n - 1)*abs(first - second))/(L*mean) # wall area per volume
  I: delta*R*T/(alpha*F)*kappa*mean/L*(1 m)

geometry:
  regions:
    pore:
      outline:
        - [0, 0]
        - { to: [0, first], name: mouth }
        - repeat: n - 1
          by: [L/n, 0]
          path:
            - { to: [L/n/2, first], name: wall }
            - { to: [L/n/2, second], name: wall }
            - { to: [L/n, second], name: wall }
            - { to: [L/n, first], name: wall }
        - { to: [L - L/n/2, first], name: wall }
        - { to: [L - L/n/2, second], name: wall }
        - { to: [L, second], name: wall }
        - [L, 0]
    corrected:
      outline: [[0, -mean], { to: [0, -2*mean], name: mouth }, [L, -2*mean], { to: [L, -mean], name: corrected }]
    plain:
      outline: [[0, -3*mean], { to: [0, -4*mean], name: mouth }, [L, -4*mean], { to: [L, -3*mean], name: plain }]

materials:
  pore: { conductivity: kappa }
  corrected: # the constrictions lower the conductivity
    conductivity: kappa/tau
    porous: &solid { conductivity: 1e8*kappa, area: a, kinetics: &tafel { law: tafel, i0: 1 uA/cm2, alphaA: alpha } }
  plain: { conductivity: kappa, porous: *solid }

electrodes:
  mouth: { potential: 0 V }
  wall: { current: I, kinetics: *tafel }
  corrected: { current: I, contact: matrix }
  plain: { current: I, contact: matrix }

probes:
  2-D: [L, second]
  1-D with tau: [0.999*L, -1.5*mean] # just off the collector; the potential is level there
  1-D without: [0.999*L, -3.5*mean]

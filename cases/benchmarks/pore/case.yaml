# Half of a constricted dead-end pore with Tafel walls (Lanzi and Landau). Each of its n periods is `first` wide and
# then `second`. The current ratios depend only on the shape and on delta = I L²/(b kappa volume).
title: Constricted pore
parameters:
  L: 1 mm
  n: 3
  first: 0.06
  second: 0.012
  delta: 1
  kappa: 64 S/m
  mean: (first + second)/2
  I: delta*(R*T/F)*kappa*mean*1 m
geometry:
  regions:
    pore:
      outline:
        - [0, 0]
        - { to: [0, first*L], name: mouth }
        - repeat: n - 1
          by: [L/n, 0]
          path:
            - { to: [L/n/2, first*L], name: wall }
            - { to: [L/n/2, second*L], name: wall }
            - { to: [L/n, second*L], name: wall }
            - { to: [L/n, first*L], name: wall }
        - { to: [L - L/n/2, first*L], name: wall }
        - { to: [L - L/n/2, second*L], name: wall }
        - { to: [L, second*L], name: wall }
        - [L, 0]
materials:
  pore: { conductivity: kappa }
electrodes:
  mouth: { potential: 0 }
  wall:
    current: I
    # Far from equilibrium, with the wall's potential near zero, so that the tolerance is spent on the solution's.
    kinetics: { law: tafel, i0: I/(L*1 m)/exp(5), alphaA: 1, equilibrium: -5*R*T/F }
probes:
  back: [L, second*L]

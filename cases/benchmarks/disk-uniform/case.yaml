# A disk that carries the same current density everywhere. Its mean potential is 32/(3 pi^2) times I/(4 kappa r0).
title: Disk electrode, uniform current
parameters: { r0: 2.5 mm, kappa: 0.64 S/cm }
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk }
        - [2*r0, 0]
        - { to: [0, 2*r0], center: [0, 0], open: true }
materials:
  bath: { conductivity: kappa }
electrodes:
  disk: { current: 1 mA, uniform: true }
probes:
  centre: [0, 0]
  rim: [r0, 0]
  axis: [0, r0]

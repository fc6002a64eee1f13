# A disk with linear kinetics (Nişancıoğlu and Newman 1973). The exact solution is in ../disk-series.
#   galvafem run cases/benchmarks/disk-linear/case.yaml --set J=10
title: Disk electrode, linear kinetics
parameters:
  r0: 2.5 mm
  kappa: 0.64 S/cm
  J: 1 # the electrolyte's resistance over the interface's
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
  disk:
    current: 1 mA
    kinetics: { law: linear, resistance: r0/(J*kappa) }
probes:
  centre: [0, 0]
  rim: [r0, 0]
  axis: [0, r0]
  plane: [1.5*r0, 0]

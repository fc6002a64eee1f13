# An equipotential disk in an insulating plane (Newman 1966): R = 1/(4 kappa r0).
#   galvafem run cases/benchmarks/disk/case.yaml --tolerance 1e-8
title: Disk electrode, primary distribution
parameters:
  r0: 2.5 mm
  kappa: 0.64 S/cm
  reach: 2 # where the open arc is drawn, in disk radii
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk }
        - [reach*r0, 0]
        - { to: [0, reach*r0], center: [0, 0], open: true }
materials:
  bath: { conductivity: kappa }
electrodes:
  disk: { current: 1 mA }
probes:
  centre: [0, 0]
  0.9 r0: [0.9*r0, 0]
  axis: [0, r0]

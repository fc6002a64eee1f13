# The disk of Nişancıoğlu and Newman (1973): a double layer in parallel with a linear reaction, under a current pulse.
# Its unit of time, r0 cdl/kappa, is 19.5 us. The exact solution is in ../disk-series.
#   galvafem run cases/benchmarks/disk-transient/case.yaml --set J=10
title: Disk electrode, current pulse
parameters:
  r0: 2.5 mm
  kappa: 0.64 S/cm
  cdl: 50 uF/cm2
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
    current: { steps: [[0, 1 mA], [100 us, 0]] }
    kinetics: { law: linear, resistance: r0/(J*kappa) }
    capacitance: cdl
probes:
  centre: [0, 0]
  axis: [0, r0]
study:
  type: transient
  times: { from: 0, to: 200 us, count: 21 }

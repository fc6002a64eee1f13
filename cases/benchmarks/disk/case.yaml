# An equipotential disk in an insulating plane (Newman 1966): R = 1/(4 kappa r0).
title: Disk electrode, primary distribution
parameters:
  r0: 2.5 mm
  kappa: 0.64 S/cm
  reach: 2 # where the open arc is drawn, in disk radii
  I: 1 mA
  drop: I/(4*kappa*r0)
  average: I/(pi*r0^2)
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
  disk: { current: I }
probes:
  centre: [0, 0]
  0.9 r0: [0.9*r0, 0]
  axis: [0, r0]
tolerance: 1e-8
expect:
  disk.potential/disk.current: { value: 1/(4*kappa*r0), label: resistance (Ω) }
  axis.potential/drop: { value: 2/pi*atan(1), scale: 1, label: φ/φ0p at axis }
  centre.currentDensity/average: { value: 1/2, scale: 1, label: i/i_avg at centre }
  probes.'0.9 r0'.currentDensity/average: { value: 1/(2*sqrt(1 - 0.9^2)), scale: 1, label: i/i_avg at 0.9 r0 }

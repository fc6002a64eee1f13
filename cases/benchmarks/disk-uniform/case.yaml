# A disk that carries the same current density everywhere. Its mean potential is 32/(3 pi^2) times I/(4 kappa r0).
title: Disk electrode, uniform current
parameters: { r0: 2.5 mm, kappa: 0.64 S/cm, I: 1 mA, drop: I/(4*kappa*r0) }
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
  disk: { current: I, uniform: true }
probes:
  centre: [0, 0]
  rim: [r0, 0]
  axis: [0, r0]
tolerance: 1e-6
expect:
  disk.potential/drop: { value: 32/(3*pi^2), scale: 4/pi, printed: 1.08076, label: V/φ0p }
  centre.potential/drop: { value: 4/pi, label: φ/φ0p at centre }
  rim.potential/drop: { value: 8/pi^2, scale: 4/pi, label: φ/φ0p at rim }
  axis.potential/drop: { value: 4/pi*(sqrt(2) - 1), scale: 4/pi, label: φ/φ0p at axis }

# A disk with anodic Tafel kinetics (Newman 1966). Its distribution depends only on
# delta = alphaA F r0 density/(R T kappa), which is about 1 as written.
title: Disk electrode, Tafel kinetics
parameters: { r0: 2.5 mm, kappa: 0.64 S/cm, density: 1315 A/m2 }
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
    currentDensity: density
    kinetics: { law: tafel, i0: 100 A/m2, alphaA: 0.5 }
probes:
  centre: [0, 0]
  rim: [r0, 0]

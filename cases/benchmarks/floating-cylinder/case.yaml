# A bipolar electrode: an unconnected cylinder with linear kinetics in a uniform field.
title: Floating cylinder in a uniform field
parameters:
  a: 1 mm
  kappa: 2 S/m
  wagner: 1 # the interface's resistance over the electrolyte's
geometry:
  farField: [100 V/m, 0]
  regions:
    bath:
      outline:
        - [3*a, 0]
        - { to: [-3*a, 0], center: [0, 0], open: true }
        - { to: [3*a, 0], center: [0, 0], open: true }
      holes:
        - { circle: [0, 0], radius: a, name: cylinder }
materials:
  bath: { conductivity: kappa }
electrodes:
  cylinder:
    kinetics: { law: linear, resistance: wagner*a/kappa }
probes:
  downstream: [a, 0]
  flank: [-0.6*a, 0.8*a]

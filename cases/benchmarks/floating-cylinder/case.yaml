# A bipolar electrode: an unconnected cylinder with linear kinetics in a uniform field.
title: Floating cylinder in a uniform field
parameters:
  a: 1 mm
  kappa: 2 S/m
  wagner: 1 # the interface's resistance over the electrolyte's
  field: 100 V/m
  peak: 2*kappa*field/(1 + wagner) # the current density is this times the cosine of the angle from the field
  average: 2/pi*peak # of its size, since the net current is zero
geometry:
  farField: [field, 0]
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
tolerance: 1e-6
expect:
  cylinder.anodicCurrent/(kappa*field*a*1 m):
    { value: 4/(1 + wagner), scale: 8/(1 + wagner), label: anodic current/(κEad) }
  downstream.currentDensity/average: { value: pi/2, scale: 1, label: i/i_avg at downstream }
  flank.currentDensity/average: { value: -0.6*pi/2, scale: 1, label: i/i_avg at flank }

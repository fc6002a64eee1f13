# A cyclic voltammogram of a redox monolayer on a disk. The ohmic drop moves the peaks apart, and lets the rim react first.
#   galvafem run adsorbed-couple.yaml
# A report also plots the charge passed, and the coverages against time and along the disk.
title: Adsorbed couple on a disk

parameters:
  r0: 1 mm
  kappa: 0.1 S/m
  rate: 1 V/s
  layer: 3e-6 mol/m2 # the amount that is adsorbed
  E0: 0.2 V # the formal potential
  k0: 200 1/s
  cdl: 5 uF/cm2

tolerance: 1e-3

geometry:
  coordinates: axisymmetric # x is the radius and y the axis
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk } # names the edge that ends here
        - [2*r0, 0]
        - { to: [0, 2*r0], center: [0, 0], open: true } # the solution goes on for ever

materials:
  bath: { conductivity: kappa }

species:
  O: { on: disk, initial: layer }
  R: { on: disk }

electrodes:
  disk:
    potential: { cycle: { start: 0.5 V, vertices: [-0.1 V], rate: rate } }
    kinetics: { law: redox, oxidized: O, reduced: R, formal: E0, k0: k0 } # Nernstian without k0
    capacitance: cdl

probes:
  centre: [0, 0]

study:
  type: transient
  times: { from: 0, to: 1.2 V/rate, count: 241 }

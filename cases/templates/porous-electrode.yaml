# A porous anode under a ribbed current collector. Electrolyte and matrix fill the same region, each with its potential.
#   galvafem run porous-electrode.yaml
#   galvafem run porous-electrode.yaml --set sigma=1000S/m
title: Porous electrode under a rib

parameters:
  sigma: 50 S/m # effective, of the matrix

geometry:
  unit: mm
  depth: 10 cm
  regions:
    felt: # from the middle of a rib to the middle of a channel
      outline:
        - [0, 0]
        - [2, 0]
        - [2, 1]
        - [0.5, 1]
        - { to: [0, 1], name: rib }
    separator:
      outline:
        - [0, -0.2]
        - { to: [2, -0.2], name: counter }
        - [2, 0]
        - [0, 0]

materials:
  felt:
    conductivity: 20 S/m # effective, of the electrolyte in the pores
    porous:
      conductivity: sigma
      area: 200 cm2/cm3 # wetted surface per volume
      kinetics: { law: butler-volmer, i0: 1 mA/cm2, alphaA: 0.5, alphaC: 0.5 } # per area of that surface
      capacitance: 20 uF/cm2
  separator: { conductivity: 8 S/m }

electrodes:
  rib: { current: 0.2 A, contact: matrix } # touches the matrix, not the electrolyte
  counter: { potential: 0 V }

probes: # each gives both potentials; their difference is the overpotential
  front: [1, 0]
  under-rib: [0, 0.9]
  under-channel: [2, 1]

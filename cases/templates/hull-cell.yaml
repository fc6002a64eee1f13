# Copper plating in a 267 mL Hull cell, seen from above. One slanted panel samples a range of current densities.
#   galvafem run hull-cell.yaml
#   galvafem run hull-cell.yaml --set I=1A
title: Hull cell

parameters: # the bath's values are typical ones: put in your own
  I: 2 A
  kappa: 0.5 S/cm

geometry:
  unit: mm # of bare coordinates
  depth: 47.7 mm # the height of the liquid
  regions:
    bath:
      outline:
        - [0, 0]
        - [48, 0]
        - { to: [127, 64], name: panel } # names the edge that ends here
        - [0, 64]
        - { to: [0, 0], name: anode }

materials:
  bath: { conductivity: kappa }

electrodes:
  anode:
    potential: 0 V
    kinetics: { law: butler-volmer, i0: 2 mA/cm2, alphaA: 1.5, alphaC: 0.5 }
  panel:
    current: -I # cathodic is negative
    kinetics:
      name: copper
      law: butler-volmer
      i0: 2 mA/cm2
      alphaA: 1.5
      alphaC: 0.5
      limit: 300 mA/cm2 # set by mass transfer
      deposit: { molarMass: 63.546 g/mol, density: 8.96 g/cm3, electrons: 2 } # gives the rate of growth

probes: # at 10, 50 and 90 % of the panel's length
  near: [55.9, 6.4]
  middle: [87.5, 32]
  far: [119.1, 57.6]

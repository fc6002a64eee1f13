# Copper plates into a trench from an acid sulfate bath: the tertiary distribution, with migration.
# Compare the growth at the three probes. More current starves the bottom.
#   galvafem run trench-plating.yaml
#   galvafem run trench-plating.yaml --set j=-30mA/cm2
title: Plating a trench

parameters:
  j: -10 mA/cm2 # the mean over the wetted surface
  copper: 0.3 M
  acid: 0.5 M

tolerance: 1e-3

geometry:
  unit: um # of bare coordinates; this is half of one period
  regions:
    bath:
      outline:
        - [0, -40]
        - { to: [10, -40], name: cathode } # names the edge that ends here
        - { to: [10, 0], name: cathode }
        - { to: [40, 0], name: cathode }
        - [40, 50]
        - { to: [0, 50], name: stirred } # the far side of the diffusion layer

species: # their charges make them migrate, and give the conductivity
  Cu: { diffusivity: 7.2e-6 cm2/s, bulk: copper, charge: 2 }
  H: { diffusivity: 9.3e-5 cm2/s, bulk: 2*acid, charge: 1 }
  SO4: { diffusivity: 1.07e-5 cm2/s, bulk: copper + acid, charge: -2 }

boundaries:
  stirred: { concentration: { Cu: copper, H: 2*acid, SO4: copper + acid } }

electrodes:
  stirred: { potential: 0 V }
  cathode:
    currentDensity: j
    kinetics:
      name: copper
      law: redox
      oxidized: Cu # with no reduced species, the product is a solid
      electrons: 2
      formal: 0.34 V
      k0: 1e-5 cm/s
      alphaC: 0.5
      deposit: { molarMass: 63.55 g/mol, density: 8.96 g/cm3, electrons: 2 }

probes:
  top: [40, 0]
  wall: [10, -20]
  bottom: [0, -40]

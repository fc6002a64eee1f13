# Zinc beside steel under a film of salt water. The two are shorted, so the zinc corrodes and protects the steel.
#   galvafem run galvanic-couple.yaml
#   galvafem run galvanic-couple.yaml --set film=0.2mm
title: Zinc and steel under a film

parameters: # the kinetic values below are typical ones: put in your own
  film: 2 mm
  kappa: 5 S/m

geometry:
  unit: mm # of bare coordinates
  depth: 10 cm # along the joint
  regions:
    water:
      outline:
        - [0, 0]
        - { to: [10, 0], name: zinc } # names the edge that ends here
        - { to: [50, 0], name: steel }
        - [50, film]
        - [0, film]

materials:
  water: { conductivity: kappa }

electrodes:
  zinc:
    potential: 0 V # only sets the zero from which potentials are counted
    kinetics:
      name: dissolution # a named law has its own current in the result
      law: tafel
      i0: 0.1 A/m2
      slopeA: 40 mV # per decade
      equilibrium: -0.8 V
      deposit: { molarMass: 65.38 g/mol, density: 7.14 g/cm3, electrons: 2 } # gives the rate of loss
  steel:
    kinetics: # the currents of a list of laws add
      - { name: iron, law: tafel, i0: 0.01 A/m2, slopeA: 60 mV, equilibrium: -0.5 V }
      - { name: oxygen, law: tafel, i0: 1e-6 A/m2, slopeC: 120 mV, equilibrium: 0.8 V, limit: 0.5 A/m2 }

circuit:
  - { between: [zinc, steel], resistance: 0 } # 0 shorts them

probes:
  zinc-near-joint: [9, 0]
  zinc-far-end: [0, 0]
  steel-far-end: [50, 0]

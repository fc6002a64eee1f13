# The plateau of a hemisphere whose product turns back into its reactant in the solution.
title: Catalytic plateau
parameters: { a: 10 um, k: 1e4 1/s }
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, a]
        - { to: [a, 0], center: [0, 0], clockwise: true, name: tip }
        - [2*a, 0]
        - { to: [0, 2*a], center: [0, 0], open: true }
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 1e-5 cm2/s }
reactions:
  - { reactants: [R], products: [O], forward: k }
electrodes:
  tip:
    potential: -0.6 V
    kinetics: { law: redox, oxidized: O, reduced: R }

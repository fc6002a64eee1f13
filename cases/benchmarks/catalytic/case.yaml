# The plateau of a hemisphere whose product turns back into its reactant in the solution.
title: Catalytic plateau
parameters:
  a: 10 um
  k: 1e4 1/s
  D: 1e-5 cm2/s
  c: 1 mM
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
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
  O: { diffusivity: D, bulk: c }
  R: { diffusivity: D }
reactions:
  - { reactants: [R], products: [O], forward: k }
electrodes:
  tip:
    potential: -0.6 V
    kinetics: { law: redox, oxidized: O, reduced: R }
tolerance: 1e-5
expect:
  # Steady diffusion to a sphere, and the reaction layer of a plane.
  -tip.current/(2*pi*a^2*faraday*c): { value: D/a + sqrt(D*k), label: i/Fc (m/s) }

# An ideal cation exchanger between two stagnant layers. The salt runs short on one side, and piles up on the other.
title: Polarized membrane
parameters:
  share: 0.9 # of the limiting current
  X: 1.2 M
  c: 10 mM
  D: 1.33e-9 m2/s
  L: 100 um
  faraday: 96485.33212 C/mol
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
geometry:
  layers:
    - { name: feed, thickness: L }
    - { name: membrane, thickness: L }
    - { name: permeate, thickness: L }
species:
  Na: { diffusivity: D, bulk: c, charge: 1 }
  Cl: { diffusivity: 2.03e-9 m2/s, bulk: c, charge: -1, regions: [feed, permeate] }
materials:
  membrane: { fixedCharge: -X, diffusivity: { Na: D/10 } }
boundaries:
  left: { concentration: bulk }
  right: { concentration: bulk }
electrodes:
  left: { currentDensity: share*2*faraday*D*c/L }
  right: { potential: 0 V }
tolerance: 1e-5
expect:
  left.potential: thermal*(2*ln((1 + share)/(1 - share)) + 20*share*c/X)

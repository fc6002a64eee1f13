# A cation exchanger between two baths of one 1:1 salt (Donnan 1911). It is at rest.
title: Donnan step
parameters:
  X: 1.2 M
  c: 10 mM
  thermal: (8.314462618 J/(mol K))*(298.15 K)/(96485.33212 C/mol)
geometry:
  layers:
    - { name: feed, thickness: 100 um }
    - { name: membrane, thickness: 100 um }
    - { name: permeate, thickness: 100 um }
species:
  Na: { diffusivity: 1.33e-9 m2/s, bulk: c, charge: 1 }
  Cl: { diffusivity: 2.03e-9 m2/s, bulk: c, charge: -1 }
materials:
  membrane: { fixedCharge: -X }
boundaries:
  left: { concentration: bulk }
  right: { concentration: bulk }
electrodes:
  left: { potential: 0 V }
  right: { current: 0 A }
probes:
  inside: [150 um]
tolerance: 1e-5
expect:
  inside.potential: -thermal*asinh(X/(2*c))
  inside.Na: sqrt(X^2/4 + c^2) + X/2
  inside.Cl: c^2/(sqrt(X^2/4 + c^2) + X/2)

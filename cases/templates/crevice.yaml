# A passive stainless steel dissolves slowly inside a crevice. Its chromium hydrolyses and makes the solution acid, and
# chloride migrates in to carry the current out.
#   galvafem run crevice.yaml
#   galvafem run crevice.yaml --set gap=2um
title: acidification of a crevice

parameters:
  gap: 10 um
  L: 5 mm
  passive: 1 uA/cm2 # the rate of dissolution
  salt: 0.6 M

tolerance: 1e-3

geometry:
  unit: mm
  depth: 1 cm
  regions:
    crevice:
      outline: [[0, 0], { to: [L, 0], name: steel }, [L, gap], [0, gap], { to: [0, 0], name: mouth }]

species:
  Na: { diffusivity: 1.33e-5 cm2/s, bulk: salt, charge: 1 }
  Cl: { diffusivity: 2.03e-5 cm2/s, bulk: salt, charge: -1 }
  H: { diffusivity: 9.3e-5 cm2/s, bulk: 1e-7 M, charge: 1 }
  OH: { diffusivity: 5.3e-5 cm2/s, bulk: 1e-7 M, charge: -1 }
  Cr: { diffusivity: 0.6e-5 cm2/s, charge: 3 }
  CrOH: { diffusivity: 0.7e-5 cm2/s, charge: 2 }

reactions:
  - { reactants: [], products: [H, OH], equilibrium: 1e-14 M2 }
  - { reactants: [Cr], products: [CrOH, H], equilibrium: 1.6e-4 M }

boundaries:
  mouth: { concentration: bulk }

electrodes:
  mouth: { potential: 0 V } # the sea outside
  steel:
    potential: 0.1 V
    kinetics: { law: formula, i: passive, produces: { Cr: 1/3 } } # for each electron

probes:
  middle: [L/2, 0]
  tip: [L, 0]

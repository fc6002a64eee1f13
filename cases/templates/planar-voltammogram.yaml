# A cyclic voltammogram at a large, flat electrode, whose product reacts on (an EC mechanism). The cell has one dimension.
#   galvafem run planar-voltammogram.yaml --out results    # also plots the concentrations against x
#   galvafem run planar-voltammogram.yaml --set k=10/s     # the reverse peak vanishes
title: Voltammogram at a flat electrode

parameters:
  rate: 0.1 V/s
  D: 7.6e-6 cm2/s
  c: 1 mM
  E0: 0.2 V # the formal potential
  k0: 0.05 cm/s
  k: 0.2 1/s # of the reaction that follows

tolerance: 1e-3

geometry:
  layers: # from the edge "left" to the edge "right"
    - { name: bath, thickness: open } # or a length, for a thin-layer cell
  area: 7 mm2

# For a mercury drop, write these in place of the area:
#   coordinates: spherical
#   radius: 0.5 mm
# For a rotating disk, add
#   flow: { rotation: 1600 rpm }

species:
  O: { diffusivity: D, bulk: c }
  R: { diffusivity: D }

reactions:
  - { reactants: [R], forward: k }

electrodes:
  left:
    potential: { cycle: { start: 0.5 V, vertices: [-0.1 V], rate: rate } }
    kinetics: { law: redox, oxidized: O, reduced: R, formal: E0, k0: k0 } # Nernstian without k0

study:
  type: transient
  times: { from: 0, to: 1.2 V/rate, count: 241 }

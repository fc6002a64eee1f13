# A step to the plateau at a plane that faces an endless porous medium.
title: Cottrell's law in a porous medium
parameters:
  porosity: 0.4
  tortuosity: 2.5
  c: 1 mM
  D: 1e-9 m2/s
geometry:
  layers: [{ name: felt, thickness: open }]
  area: 1 cm2
species:
  O: { diffusivity: D, bulk: c }
materials:
  felt: { porosity: porosity, tortuosity: tortuosity }
boundaries:
  left: { concentration: { O: 0 mM } }
probes:
  near: [20 um]
study: { type: transient, times: [0.1 s, 1 s, 10 s] }
tolerance: 1e-5
expect:
  boundaries.left.flux.O: -(1 cm2)*c*porosity*sqrt(D/(tortuosity*pi*t))
  near.O: c*erf((20 um)/sqrt(4*D*t/tortuosity))

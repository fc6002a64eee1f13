# Two solutions of one 1:1 salt diffuse into each other through a frit, with no current (Nernst 1888).
title: Liquid junction
parameters:
  c1: 100 mM
  c2: 10 mM
  Dp: 9.31e-9 m2/s
  Dm: 2.03e-9 m2/s
  thermal: (8.314462618 J/(mol K))*(298.15 K)/(96485.33212 C/mol)
geometry:
  layers: [{ name: frit, thickness: 1 mm }]
species:
  H: { diffusivity: Dp, bulk: c2, charge: 1 }
  Cl: { diffusivity: Dm, bulk: c2, charge: -1 }
materials:
  frit: { porosity: 0.3 }
boundaries:
  left: { concentration: { H: c1, Cl: c1 } }
  right: { concentration: bulk }
electrodes:
  left: { current: 0 A }
  right: { potential: 0 V }
tolerance: 1e-5
expect:
  left.potential: thermal*(Dm - Dp)/(Dm + Dp)*ln(c1/c2)
  boundaries.left.flux.Cl: (1 m2)*0.3^1.5*2*Dp*Dm/(Dp + Dm)*(c1 - c2)/(1 mm)

# A cation exchanger between two solutions of one 1:1 salt, with no current (Teorell 1935, Meyer and Sievers 1936).
# Its potential is two Donnan steps and a diffusion potential, and the co-ion lets salt leak through.
title: Membrane potential
parameters:
  X: 1.2 M
  c1: 500 mM
  c2: 10 mM
  L: 100 um
  Dp: 1.33e-10 m2/s
  Dm: 2.03e-10 m2/s
  thermal: (8.314462618 J/(mol K))*(298.15 K)/(96485.33212 C/mol)
  m1: sqrt(X^2/4 + c1^2) - X/2 # the co-ion, just inside each face
  m2: sqrt(X^2/4 + c2^2) - X/2
  U: (Dm - Dp)/(Dm + Dp)
  spread: ln(((Dp + Dm)*m2 + Dp*X)/((Dp + Dm)*m1 + Dp*X))
geometry:
  layers: [{ name: membrane, thickness: L }]
  area: 1 cm2
species:
  Na: { diffusivity: Dp, bulk: c2, charge: 1 }
  Cl: { diffusivity: Dm, bulk: c2, charge: -1 }
materials:
  membrane: { fixedCharge: -X }
boundaries:
  left: { concentration: { Na: c1, Cl: c1 } }
  right: { concentration: bulk }
electrodes:
  left: { potential: 0 V }
  right: { current: 0 A }
tolerance: 1e-5
expect:
  right.potential: thermal*(asinh(X/(2*c2)) - asinh(X/(2*c1)) + U*spread)
  boundaries.left.flux.Cl: (1 cm2)*Dp*Dm/(Dp + Dm)*(2*(m1 - m2) - U*X*spread)/L

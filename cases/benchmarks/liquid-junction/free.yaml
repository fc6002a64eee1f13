# Two solutions of one 1:1 salt are put in contact. The junction spreads, and its potential stays the same.
title: Free liquid junction
parameters:
  c1: 100 mM
  c2: 10 mM
  Dp: 9.31e-9 m2/s
  Dm: 2.03e-9 m2/s
  thermal: (8.314462618 J/(mol K))*(298.15 K)/(96485.33212 C/mol)
geometry:
  layers: [{ name: strong, thickness: 1 mm }, { name: weak, thickness: 1 mm }]
species:
  H: { diffusivity: Dp, bulk: c2, charge: 1, initial: "if(x < 1 mm, c1, c2)" }
  Cl: { diffusivity: Dm, bulk: c2, charge: -1, initial: "if(x < 1 mm, c1, c2)" }
probes:
  first: [0 mm]
  near: [1.05 mm]
  second: [2 mm]
study: { type: transient, times: [1 s, 3 s] }
tolerance: 1e-5
expect:
  first.potential - second.potential: thermal*(Dm - Dp)/(Dm + Dp)*ln(c1/c2)
  near.Cl: c2 + (c1 - c2)/2*erfc((0.05 mm)/sqrt(8*Dp*Dm/(Dp + Dm)*t))

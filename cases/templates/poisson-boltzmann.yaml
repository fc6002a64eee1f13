# An equation alone, with no electrodes: the diffuse layer of a 1:1 salt at a charged wall.
#   galvafem run poisson-boltzmann.yaml --out poisson-boltzmann
#   galvafem verify poisson-boltzmann.yaml
title: Poisson–Boltzmann layer

parameters:
  c0: { value: 10 mM, min: 0.1 mM, max: 1 M }
  zeta: { value: 10, min: 0.1, max: 15 } # the wall's potential, in units of RT/F
  eps: 78.5*8.854e-12 F/m
  thermal: R*T/F
  debye: sqrt(eps*thermal/(2*F*c0))

geometry:
  layers: [{ name: water, thickness: 30*debye }]

fields: # 0 = ∇·(diffusion ∇psi) + source
  psi: { unit: V, diffusion: eps, source: -2*F*c0*sinh(psi/thermal) }
boundaries:
  left: { value: { psi: zeta*thermal } }
  right: { value: { psi: 0 V } }

probes: { near: [debye] }
outputs:
  charge: left.flux.psi/(1 m2) # the wall's charge per area, by Gauss's law

expect: # Gouy and Chapman's solution
  near.psi: 4*thermal*atanh(tanh(zeta/4)*exp(-1))
  charge: 2*eps*thermal/debye*sinh(zeta/2)

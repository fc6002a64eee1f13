# A metal deposits from its own salt across a stagnant layer of 100 um, on 1 cm2. K is a supporting cation.
title: Binary salt
parameters:
  overpotential: -0.7 V
  z: 1
  c: 10 mM
  support: 0 mM
  D: 1e-5 cm2/s
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
  limit: -z*faraday*D*c*(1 cm2)/(100 um) # of diffusion alone
  ratio: support/c
geometry:
  unit: um
  depth: 1 m
  regions:
    layer:
      outline: [[0, 0], { to: [100, 0], name: working }, [100, 100], { to: [0, 100], name: far }]
species:
  M: { diffusivity: D, bulk: c, charge: z }
  K: { diffusivity: 2e-5 cm2/s, bulk: support, charge: z }
  X: { diffusivity: 1.5e-5 cm2/s, bulk: c + support, charge: -z }
boundaries:
  far: { concentration: { M: c, K: support, X: c + support } }
electrodes:
  far: { potential: 0 V }
  working:
    potential: overpotential + thermal/z*ln(c/(1 M))
    kinetics: { law: redox, oxidized: M, electrons: z }
tolerance: 1e-5
expect:
  # In the salt alone, half of the overpotential is lost in the layer, where the anion is at rest.
  # With support, only the plateau has a closed form (Eucken 1907).
  working.current/limit:
    value: if(ratio > 0, 2*(1 + ratio - sqrt(ratio*(1 + ratio))), -2*expm1(z*overpotential/(2*thermal)))
    label: I over diffusion's limit

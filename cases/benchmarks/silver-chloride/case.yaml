# AgCl + e⁻ ⇌ Ag + Cl⁻ under a stagnant layer of KCl. The oxidized form is a solid, so an anodic current takes chloride.
# Migration doubles the limiting current, and the ohmic drop equals the concentration overpotential (Eucken 1907).
title: Silver chloride anode
parameters:
  share: 0.8 # of the limiting current
  c: 10 mM
  D: 2.03e-5 cm2/s
  delta: 100 um
  E0: 0.222 V
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
geometry:
  layers: [{ name: layer, thickness: delta }]
species:
  K: { diffusivity: 1.96e-5 cm2/s, bulk: c, charge: 1 }
  Cl: { diffusivity: D, bulk: c, charge: -1 }
boundaries:
  right: { concentration: bulk }
electrodes:
  left:
    currentDensity: share*2*faraday*D*c/delta
    kinetics: { law: redox, reduced: Cl, formal: E0 }
  right: { potential: 0 V }
probes:
  surface: [0]
tolerance: 1e-6
expect:
  left.potential - E0 + thermal*ln(c/(1 M)): { value: -2*thermal*ln(1 - share), label: polarization (V) }
  surface.Cl/c: 1 - share

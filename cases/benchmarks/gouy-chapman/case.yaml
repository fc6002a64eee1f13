# A blocking electrode faces a reservoir of a 1:1 salt. Its potential is the sum of the drops across the two layers.
title: Gouy–Chapman–Stern layer
parameters:
  u: 4 # the drop across the diffuse layer, in RT/F
  c: 10 mM
  L: 1 um
  C: 20 uF/cm2 # of the Stern layer
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
  epsilon: 78.5*(8.8541878128e-12 F/m)
  size: sqrt(8*epsilon*thermal*faraday*c)
  sigma: size*sinh(u/2)
geometry:
  layers: [{ name: bath, thickness: L }]
  area: 1 cm2
species:
  K: { diffusivity: 1.96e-5 cm2/s, bulk: c, charge: 1 }
  A: { diffusivity: 1.1e-5 cm2/s, bulk: c, charge: -1 }
spaceCharge: { permittivity: 78.5 }
boundaries:
  right: { concentration: bulk }
electrodes:
  left: { potential: u*thermal + sigma/C, capacitance: C }
  right: { potential: 0 V }
probes:
  surface: [0]
tolerance: 1e-5
expect:
  left.charge: { value: sigma*(1 cm2), label: charge (C) }
  surface.potential: { value: u*thermal, label: drop across the diffuse layer (V) }
  max(surface.K, surface.A): { value: c*exp(abs(u)), label: counter-ions at the surface (mol/m³) }

# A slow signal finds the diffuse layer at equilibrium, with its differential capacitance in series with the Stern layer's.
title: Gouy–Chapman–Stern layer, capacitance
parameters:
  u: 4 # the drop across the diffuse layer, in RT/F
  c: 10 mM
  L: 1 um
  f: 0.01 Hz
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
study: { type: impedance, electrode: left, frequencies: [f] }
tolerance: 1e-5
expect:
  effectiveCapacitance: { value: (1 cm2)/(1/C + 2*thermal/(size*cosh(u/2))), label: capacitance (F) }

# A metal dissolves in two steps through an adsorbed intermediate (Epelboin and Keddam 1970). The first step is the steeper
# and the slower, so the intermediate gathers as the potential rises, and the spectrum has an inductive loop.
title: Two steps through an adsorbed intermediate
parameters:
  sites: 1e-5 mol/m2
  k1: 1 1/s
  k2: 10 1/s
  b1: 30 1/V
  b2: 10 1/V
  E: 20 mV
  cdl: 20 uF/cm2
  area: 1 cm2
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  first: k1*exp(b1*E)
  second: k2*exp(b2*E)
  covered: first/(first + second)
  flow: faraday*sites*second*covered # the current density of each step
geometry:
  layers: [{ name: bath, thickness: 1 mm }]
  area: area
species:
  X: { on: left }
electrodes:
  left:
    potential: E
    capacitance: cdl
    kinetics:
      - { law: formula, i: "faraday*k1*sites*(1 - X/sites)*exp(b1*eta)", produces: { X: 1 } }
      - { law: formula, i: "faraday*k2*X*exp(b2*eta)", produces: { X: -1 } }
study: { type: impedance, frequencies: [10 mHz, 0.3 Hz, 1 Hz, 3 Hz, 30 Hz, 1 kHz] }
tolerance: 1e-6
expect:
  left.current: 2*flow*area
  left.concentration.X: sites*covered
  impedance:
    value: 1/(area*(j*omega*cdl + flow*(b1 + b2 + (b1 - b2)*(second - first)/(j*omega + first + second))))
    label: Z (Ω)

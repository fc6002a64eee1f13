# A sweep through the wave of a Nernstian couple, both of whose forms are bound to the electrode (Laviron 1974).
title: Adsorbed Nernstian couple
parameters:
  n: 2
  sites: 1e-6 mol/m2
  rate: 0.1 V/s
  start: 0.3 V
  area: 1 cm2
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  width: (8.314462618 J/(mol K))*(298.15 K)/(n*faraday)
geometry:
  layers: [{ name: bath, thickness: 1 mm }]
  area: area
species:
  O: { on: left, initial: sites }
  R: { on: left }
electrodes:
  left:
    potential: { ramps: [[0 s, start], [2*start/rate, -start]] }
    kinetics: { law: redox, oxidized: O, reduced: R, electrons: n }
study: { type: transient, times: { from: 0, to: 2*start/rate, count: 61 } }
tolerance: 1e-5
expect:
  left.current: -n*faraday*sites*area*rate/(4*width*cosh((start - rate*t)/(2*width))^2)
  left.concentration.R: sites/(1 + exp((start - rate*t)/width))
  left.chargePassed: -n*faraday*sites*area/(1 + exp((start - rate*t)/width))

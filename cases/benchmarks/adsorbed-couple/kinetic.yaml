# After a step of potential, an adsorbed couple with a finite rate constant relaxes as one exponential (Chidsey 1991).
title: Adsorbed couple after a step
parameters:
  sites: 1e-6 mol/m2
  k0: 20 1/s
  alpha: 0.4
  E: -50 mV
  area: 1 cm2
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
  reduction: k0*exp(-alpha*E/thermal)
  decay: reduction + k0*exp((1 - alpha)*E/thermal)
geometry:
  layers: [{ name: bath, thickness: 1 mm }]
  area: area
species:
  O: { on: left, initial: sites }
  R: { on: left }
electrodes:
  left:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R, k0: k0, alphaC: alpha }
study: { type: transient, times: [0 s, 1 ms, 10 ms, 30 ms, 0.1 s] }
tolerance: 1e-5
expect:
  left.current: -faraday*sites*area*reduction*exp(-decay*t)
  left.concentration.R: sites*reduction/decay*(1 - exp(-decay*t))

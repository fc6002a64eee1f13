# A potential step at 1 cm2 of a plane, too brief for the far wall to be felt (Cottrell 1903).
# The reaction has a finite rate, with a transfer coefficient of 1/2.
title: Potential step, quasi-reversible
parameters:
  E: -0.02 V
  k0: 2e-3 cm/s
  DO: 1e-5 cm2/s
  DR: 4e-6 cm2/s
  c: 1 mM
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
  hindrance: 1 + exp(E/thermal)*sqrt(DO/DR)
  forward: k0*exp(-E/(2*thermal))
geometry:
  unit: um
  depth: 10 cm
  regions:
    layer:
      outline: [[0, 0], { to: [1000, 0], name: working }, [1000, 1000], { to: [0, 1000], name: far }]
species:
  O: { diffusivity: DO, bulk: c }
  R: { diffusivity: DR }
electrodes:
  working:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R, k0: k0 }
study: { type: transient, times: [10 ms, 0.1 s, 1 s] }
tolerance: 1e-4
expect:
  working.current: { value: -(1 cm2)*faraday*c*forward*erfcx(forward*hindrance*sqrt(t/DO)), label: I (A) }

# A constant current at a plane uses up its reactant after a transition time (Sand 1901), and the run stops there.
title: Current step
parameters:
  density: 3 A/m2
  DO: 1e-5 cm2/s
  DR: 4e-6 cm2/s
  c: 1 mM
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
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
    currentDensity: -density
    kinetics: { law: redox, oxidized: O, reduced: R }
study: { type: transient, times: [0.5 s, 1 s] }
tolerance: 1e-4
expect:
  stopped.time: { value: pi*DO*(faraday*c/(2*density))^2, tolerance: 3e-4, label: transition time (s) }

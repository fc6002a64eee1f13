# A couple at rest behind a Nernst layer, with charge transfer and a double layer.
title: Finite Warburg impedance
parameters:
  DO: 1e-5 cm2/s
  DR: 4e-6 cm2/s
  c: 1 mM
  k0: 0.01 cm/s
  cdl: 20 uF/cm2
  delta: 100 um
  area: 1 cm2
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
  unit: thermal/(faraday*c*area) # over a rate constant, it is a resistance
geometry:
  depth: area/delta
  regions:
    layer:
      outline: [[0, 0], { to: [delta, 0], name: working }, [delta, delta], { to: [0, delta], name: far }]
species:
  O: { diffusivity: DO, bulk: c }
  R: { diffusivity: DR, bulk: c }
boundaries:
  far: { concentration: { O: c, R: c } }
electrodes:
  working:
    potential: 0 V
    kinetics: { law: redox, oxidized: O, reduced: R, k0: k0 }
    capacitance: cdl
study: { type: impedance, frequencies: [1 mHz, 30 mHz, 1 Hz, 100 Hz] }
tolerance: 1e-6
expect:
  impedance:
    value: >-
      1/(j*omega*cdl*area + 1/(unit*(1/k0
      + tanh(delta*sqrt(j*omega/DO))/sqrt(j*omega*DO)
      + tanh(delta*sqrt(j*omega/DR))/sqrt(j*omega*DR))))
    label: Z (Ω)

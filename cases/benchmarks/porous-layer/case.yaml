# A porous electrode between a separator and a current collector (Newman and Tobias 1962).
# It is as wide as it is thick and 1 m deep.
title: Porous layer
parameters: { L: 1 mm, kappa: 1 S/m, sigma: 10 S/m, a: 1e5 m2/m3, nu: 2, cdl: 20 uF/cm2 }
geometry:
  regions:
    layer:
      outline: [[0, 0], { to: [L, 0], name: separator }, [L, L], { to: [0, L], name: collector }]
materials:
  layer:
    conductivity: kappa
    porous:
      conductivity: sigma
      area: a
      kinetics: { law: linear, resistance: a*L^2*(1/kappa + 1/sigma)/nu^2 }
      capacitance: cdl
electrodes:
  collector: { current: 1 A, contact: matrix }
  separator: { potential: 0 V }
tolerance: 1e-6
expect:
  collector.potential/collector.current:
    value: (1 + (2/sinh(nu) + (sigma/kappa + kappa/sigma)/tanh(nu))/nu)/((kappa + sigma)*1 m)
    label: resistance (Ω)

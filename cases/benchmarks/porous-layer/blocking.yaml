# A porous layer with no reaction and a nearly perfect matrix is the pore of de Levie (1963).
# It is as wide as it is thick and 1 m deep.
title: Blocking porous layer
parameters:
  L: 1 mm
  kappa: 1 S/m
  sigma: 1e12 S/m
  a: 1e5 m2/m3
  cdl: 20 uF/cm2
  RC: a*L^2*cdl/kappa
  corner: 1/(2*pi*RC)
geometry:
  regions:
    layer:
      outline: [[0, 0], { to: [L, 0], name: separator }, [L, L], { to: [0, L], name: collector }]
materials:
  layer:
    conductivity: kappa
    porous: { conductivity: sigma, area: a, capacitance: cdl }
electrodes:
  collector: { current: 0, contact: matrix }
  separator: { potential: 0 V }
study:
  type: impedance
  electrode: collector
  frequencies: [0.1*corner, corner, 10*corner, 100*corner]
tolerance: 1e-6
expect:
  impedance*kappa*1 m:
    value: 1/(sqrt(j*omega*RC)*tanh(sqrt(j*omega*RC)))
    accuracy: 10*kappa/sigma
    label: [Z/R at ωRC = 0.1, Z/R at ωRC = 1, Z/R at ωRC = 10, Z/R at ωRC = 100]

# A slender pore with a blocking wall (de Levie 1963).
title: Blocking pore
parameters:
  a: 1 um
  L: 1 mm
  kappa: 1 S/m
  cdl: 50 uF/cm2
  resistance: L/(kappa*pi*a^2)
  RC: 2*cdl*L^2/(kappa*a)
  corner: 1/(2*pi*RC)
geometry:
  coordinates: axisymmetric
  regions:
    pore:
      outline:
        - [0, 0]
        - [a, 0]
        - { to: [a, L], name: wall }
        - { to: [0, L], name: mouth }
materials:
  pore: { conductivity: kappa }
electrodes:
  wall: { potential: 0 V, capacitance: cdl }
  mouth: { potential: 0 V }
study:
  type: impedance
  electrode: wall
  frequencies: [0.1*corner, corner, 10*corner, 100*corner]
tolerance: 1e-6
expect:
  impedance/resistance:
    value: 1/(sqrt(j*omega*RC)*tanh(sqrt(j*omega*RC)))
    accuracy: 1.01*omega*RC/8*(a/L)^2 # the formula leaves out a radial resistance of a/(4 kappa) in series with the wall
    label: [Z/R at ωRC = 0.1, Z/R at ωRC = 1, Z/R at ωRC = 10, Z/R at ωRC = 100]

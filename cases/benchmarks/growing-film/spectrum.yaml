# A film in series with a charge-transfer resistance and a constant-phase element, which lie side by side under it.
title: Spectrum of a filmed electrode
parameters:
  Rf: 2 ohm cm2
  Rct: 50 ohm cm2
  Q: 20 uF/cm2
  alpha: 0.85
  kappa: 1 S/m
  gap: 1 mm
  area: 1 cm2
geometry:
  layers: [{ name: bath, thickness: gap }]
  area: area
materials:
  bath: { conductivity: kappa }
electrodes:
  left:
    potential: 0 V
    film: Rf
    kinetics: { law: linear, resistance: Rct }
    capacitance: { Q: Q, alpha: alpha }
  right: { potential: 0 V }
study: { type: impedance, electrode: left, frequencies: [1 Hz, 300 Hz, 1 MHz] }
tolerance: 1e-6
expect:
  impedance: (gap/kappa + Rf + 1/(1/Rct + Q*(j*omega*(1 s))^alpha/(1 s)))/area

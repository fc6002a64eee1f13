# Square-wave voltammetry of a Nernstian couple at a plane, with an amplitude of 50 mV/n and a step of 10 mV/n
# (Christie, Turner and Osteryoung 1977).
title: Reversible square-wave voltammogram
parameters:
  n: 2
geometry:
  layers: [{ name: bath, thickness: open }]
  area: 1 cm2
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 1e-5 cm2/s }
electrodes:
  left:
    potential:
      { squareWave: { from: (0.2 V)/n, to: (-0.2 V)/n, step: (10 mV)/n, amplitude: (50 mV)/n, frequency: 25 Hz } }
    kinetics: { law: redox, oxidized: O, reduced: R, electrons: n }
study: { type: transient }

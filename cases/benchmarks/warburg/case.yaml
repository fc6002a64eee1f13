# A couple at rest behind a Nernst layer of 100 um, on 1 cm2, with charge transfer and a double layer.
title: Finite Warburg impedance
geometry:
  unit: um
  depth: 1 m
  regions:
    layer:
      outline: [[0, 0], { to: [100, 0], name: working }, [100, 100], { to: [0, 100], name: far }]
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 4e-6 cm2/s, bulk: 1 mM }
boundaries:
  far: { concentration: { O: 1 mM, R: 1 mM } }
electrodes:
  working:
    potential: 0 V
    kinetics: { law: redox, oxidized: O, reduced: R, k0: 0.01 cm/s }
    capacitance: 20 uF/cm2
study: { type: impedance, frequencies: [1 mHz, 30 mHz, 1 Hz, 100 Hz] }

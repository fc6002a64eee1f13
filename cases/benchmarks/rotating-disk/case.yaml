# The middle of a wide rotating disk, where no rim is felt, on its plateau (Levich 1942).
title: Rotating disk
parameters: { D: 1e-5 cm2/s }
geometry:
  coordinates: axisymmetric
  unit: mm
  regions:
    bath:
      outline: [[0, 0], { to: [2.5, 0], name: disk }, { to: [2.5, 1], name: bath }, { to: [0, 1], name: bath }]
species:
  O: { diffusivity: D, bulk: 1 mM }
flow: { rotation: 1600 rpm, viscosity: 0.01 cm2/s }
boundaries:
  bath: { outlet: true }
electrodes:
  disk:
    potential: -0.8 V
    kinetics: { law: redox, oxidized: O }

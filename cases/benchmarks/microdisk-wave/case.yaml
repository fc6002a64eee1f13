# The steady wave of a Nernstian couple at an inlaid disk (Saito 1968). R diffuses more slowly than O.
title: Microdisk, steady wave
parameters: { a: 10 um, E: 0 V }
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline: [[0, 0], { to: [a, 0], name: disk }, [2*a, 0], { to: [0, 2*a], center: [0, 0], open: true }]
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 4e-6 cm2/s }
electrodes:
  disk:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R }

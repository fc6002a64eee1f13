# A metal deposits from its own salt across a stagnant layer of 100 um, on 1 cm2. K is a supporting cation.
title: Binary salt
parameters: { E: -1 V, z: 1, c: 10 mM, support: 0 mM }
geometry:
  unit: um
  depth: 1 m
  regions:
    layer:
      outline: [[0, 0], { to: [100, 0], name: working }, [100, 100], { to: [0, 100], name: far }]
species:
  M: { diffusivity: 1e-5 cm2/s, bulk: c, charge: z }
  K: { diffusivity: 2e-5 cm2/s, bulk: support, charge: z }
  X: { diffusivity: 1.5e-5 cm2/s, bulk: c + support, charge: -z }
boundaries:
  far: { concentration: { M: c, K: support, X: c + support } }
electrodes:
  far: { potential: 0 V }
  working:
    potential: E
    kinetics: { law: redox, oxidized: M, electrons: z }

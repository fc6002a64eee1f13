# A potential step at 1 cm2 of a plane, too brief for the far wall to be felt (Cottrell 1903).
title: Potential step
parameters: { E: -0.5 V }
geometry:
  unit: um
  depth: 10 cm
  regions:
    layer:
      outline: [[0, 0], { to: [1000, 0], name: working }, [1000, 1000], { to: [0, 1000], name: far }]
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 4e-6 cm2/s }
electrodes:
  working:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R }
study: { type: transient, times: [10 ms, 0.1 s, 1 s] }

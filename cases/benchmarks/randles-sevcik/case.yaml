# One cycle of a Nernstian couple at 1 cm2 of a plane (Randles 1948, Ševčík 1948).
title: Reversible voltammogram
geometry:
  unit: um
  depth: 10 cm
  regions:
    layer:
      outline: [[0, 0], { to: [1000, 0], name: working }, [1000, 1000], { to: [0, 1000], name: far }]
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 1e-5 cm2/s }
electrodes:
  working:
    potential: { cycle: { start: 0.35 V, vertices: [-0.25 V], rate: 0.1 V/s } }
    kinetics: { law: redox, oxidized: O, reduced: R }
study: { type: transient, times: { from: 0, to: 12 s, count: 241 } }

# Half of an inlaid band of width 2a, stepped to its plateau. Dt/a^2 is 10 t/s.
title: Microband
parameters: { a: 10 um }
geometry:
  regions:
    bath:
      outline: [[0, 0], { to: [a, 0], name: band }, [2*a, 0], { to: [0, 2*a], center: [0, 0], open: true }]
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
boundaries:
  band: { concentration: { O: 0 } }
study: { type: transient, times: [5 ms, 0.1 s, 1 s, 10 s] }

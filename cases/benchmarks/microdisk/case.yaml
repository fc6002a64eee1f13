# A disk that takes all of a species that reaches it, in an endless solution (Saito 1968).
title: Microdisk at its limiting current
parameters: { r0: 10 um, D: 1e-9 m2/s, c: 1 mM }
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk }
        - [2*r0, 0]
        - { to: [0, 2*r0], center: [0, 0], open: true }
species:
  O: { diffusivity: D, bulk: c }
boundaries:
  disk: { concentration: { O: 0 } }

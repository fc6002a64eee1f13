# A disk that takes all of a species that reaches it, in an endless solution (Saito 1968), after a step.
# There is no closed form. The values are from a Galerkin solution in the Laplace domain.
title: Microdisk after a step
parameters: { r0: 10 um, D: 1e-9 m2/s, c: 1 mM, tau: r0^2/D }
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
study: { type: transient, times: [0.01*tau, 0.1*tau, tau, 10*tau] }
tolerance: 2e-5
expect:
  -boundaries.disk.flux.O/(4*D*c*r0):
    value: [5.23773997621, 2.24773718588, 1.36586368061, 1.11380256592]
    accuracy: 1e-9
    label:
      - I/(4nFDcr0) at Dt/r0² = 0.01
      - I/(4nFDcr0) at Dt/r0² = 0.1
      - I/(4nFDcr0) at Dt/r0² = 1
      - I/(4nFDcr0) at Dt/r0² = 10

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
probes:
  above: [0, r0]
tolerance: 1e-6
expect:
  -boundaries.disk.flux.O/(4*D*c*r0): { value: 1, label: I/(4nFDcr0) }
  above.O/c: { value: 1/2, scale: 1, label: c/c_bulk at z = r0 }

# A conical pore through a charged membrane, between two baths of KCl. Its tip is not much wider than the diffuse layer,
# so it favours cations. One polarity piles salt up inside it and the other drains it, so the pore rectifies.
#   galvafem run nanopore.yaml --out results
#   galvafem sweep nanopore.yaml --vary E=-0.5V:0.5V:11
title: Conical nanopore

parameters:
  E: -0.5 V # of the bath at the base, against that at the tip
  c: 20 mM
  sigma: -10 mC/m2 # on the pore's wall
  tip: 5 nm # radius
  base: 50 nm # radius
  length: 500 nm
  bath: 300 nm # how far each bath reaches

geometry:
  coordinates: axisymmetric
  regions:
    solution:
      outline:
        - [0, -bath]
        - { to: [bath, -bath], name: outer }
        - { to: [bath, 0], name: outer }
        - [tip, 0]
        - { to: [base, length], name: wall }
        - [bath, length]
        - { to: [bath, length + bath], name: inner }
        - { to: [0, length + bath], name: inner }

species:
  K: { diffusivity: 1.96e-9 m2/s, bulk: c, charge: 1 }
  Cl: { diffusivity: 2.03e-9 m2/s, bulk: c, charge: -1 }

spaceCharge: { permittivity: 78.5 }

boundaries:
  wall: { surfaceCharge: sigma }
  outer: { concentration: bulk }
  inner: { concentration: bulk }

electrodes: # an ideal electrode on an edge of held concentrations is a reservoir
  outer: { potential: 0 V }
  inner: { potential: E }

outputs:
  cations: F*inner.flux.K # the part of the current that K carries

tolerance: 1e-3

# A cyclic voltammogram at a disk in an endless, still solution. The summary lists the peaks.
# A large disk or a fast sweep gives peaks, and a small or slow one a steady wave.
#   galvafem run voltammogram.yaml
title: Cyclic voltammogram

parameters:
  r0: 25 um
  rate: 0.1 V/s
  D: 7.6e-6 cm2/s
  c: 1 mM
  E0: 0.2 V # the formal potential
  k0: 0.05 cm/s
  cdl: 20 uF/cm2

tolerance: 1e-3

geometry:
  coordinates: axisymmetric # x is the radius and y the axis
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk } # names the edge that ends here
        - [2*r0, 0]
        - { to: [0, 2*r0], center: [0, 0], open: true } # the solution goes on for ever

species:
  O: { diffusivity: D, bulk: c }
  R: { diffusivity: D }

# For the ohmic drop, add
#   materials: { bath: { conductivity: 0.1 S/m } }
# and for an EC mechanism
#   reactions: [{ reactants: [R], forward: 10 1/s }]

electrodes:
  disk:
    potential: { cycle: { start: 0.5 V, vertices: [-0.1 V], rate: rate } }
    kinetics: { law: redox, oxidized: O, reduced: R, formal: E0, k0: k0 } # Nernstian without k0
    capacitance: cdl

study:
  type: transient
  times: { from: 0, to: 1.2 V/rate, count: 241 }

# A disk at the bottom of a recess that opens on a half space (West and Newman 1991).
title: Recessed disk
parameters: { a: 1 mm, recess: 1 mm }
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, -recess]
        - { to: [a, -recess], name: disk }
        - [a, 0]
        - [2*a, 0]
        - { to: [0, 2*a], center: [0, 0], open: true }
materials:
  bath: { conductivity: 1 S/m }
electrodes:
  disk: { current: 1 mA }

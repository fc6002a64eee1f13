# Diffusion of KOH into a slit off a macropore, whose walls take hydroxide. The drops are a millionth of the bulk,
# and the tolerance is relative to them.
#   galvafem run micropore.yaml
#   galvafem run micropore.yaml --set gap=10nm --set J=600A/m2
title: Micropore

parameters:
  gap: 0.1 um
  length: 1 um
  iw: 0.66 A/m2 # on the walls
  J: 0 A/m2 # arrives from deeper in the macropore
  tPlus: 0.22 # the cation's transference number
  c0: 7.2 M

geometry:
  unit: um
  regions:
    pore: # half of the macropore, with the slit
      outline:
        - [0, 0]
        - [2, 0]
        - { to: [2, 0.5], name: deeper }
        - { to: [1 um + gap/2, 0.5], name: wall }
        - { to: [1 um + gap/2, 0.5 um + length], name: wall }
        - { to: [1 um - gap/2, 0.5 um + length], name: wall }
        - { to: [1 um - gap/2, 0.5], name: wall }
        - { to: [0, 0.5], name: wall }
        - { to: [0, 0], name: mouth }

species:
  KOH: { diffusivity: 2.4e-9 m2/s, bulk: c0 }

boundaries: # nothing crosses an edge with no condition
  mouth: { concentration: { KOH: c0 } }
  wall: { flux: { KOH: -tPlus*iw/F } } # into the solution; one such as -k*KOH also gives an effectiveness factor
  deeper: { flux: { KOH: -tPlus*J/F } }

probes:
  entrance: [1, 0.5]
  tip: [1, 0.5 um + length]

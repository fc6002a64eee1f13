# A slit off a macropore, in 31 % KOH (Lanzi and Landau, Fig. 11). The walls take hydroxide at the current density iw,
# and J arrives from deeper in the macropore.
title: Micropore
parameters: { gap: 0.1 um, length: 1 um, iw: 0.66 A/m2, J: 0 A/m2, tPlus: 0.22 }
geometry:
  unit: um
  regions:
    pore:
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
  KOH: { diffusivity: 2.4e-9 m2/s, bulk: 7.2 M }
boundaries:
  mouth: { concentration: { KOH: 7.2 M } }
  wall: { flux: { KOH: -tPlus*iw/F } }
  deeper: { flux: { KOH: -tPlus*J/F } }
probes:
  entrance: [1, 0.5]
  tip: [1, 0.5 um + length]
  end: [2, 0]

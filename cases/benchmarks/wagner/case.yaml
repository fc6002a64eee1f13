# Two plates that face each other in the walls of an endless channel (Wagner 1951).
# The channel is closed six gaps beyond the plates, which changes the answer by exp(-12 pi).
title: Plates in the walls of a channel
parameters: { L: 1 cm, h: 1 cm }
geometry:
  regions:
    channel:
      outline:
        - [-L/2 - 6*h, 0]
        - [-L/2, 0]
        - { to: [L/2, 0], name: anode }
        - [L/2 + 6*h, 0]
        - [L/2 + 6*h, h]
        - [L/2, h]
        - { to: [-L/2, h], name: cathode }
        - [-L/2 - 6*h, h]
materials:
  channel: { conductivity: 1 S/m }
electrodes:
  anode: { potential: 1 V }
  cathode: { potential: 0 V }
probes:
  centre: [0, 0]
  0.4 L: [0.4*L, 0]

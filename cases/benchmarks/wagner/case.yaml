# Two plates that face each other in the walls of an endless channel (Wagner 1951).
# The channel is closed six gaps beyond the plates, which changes the answer by exp(-12 pi).
title: Plates in the walls of a channel
parameters:
  L: 1 cm
  h: 1 cm
  e: pi*L/(2*h)
  K: ellipk(tanh(e)^2)
  resistance: ellipk(1/cosh(e)^2)/K # times the conductivity and the depth, by a conformal map
  average: (1 A/m)/(resistance*L)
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
tolerance: 1e-6
expect:
  (1 A)/anode.current: { value: resistance, label: κRd }
  centre.currentDensity/average: { value: e/(K*tanh(e)), scale: 1, label: i/i_avg at centre }
  probes.'0.4 L'.currentDensity/average:
    { value: e*cosh(e)/(K*sqrt(sinh(0.2*e)*sinh(1.8*e))), scale: 1, label: i/i_avg at 0.4 L }

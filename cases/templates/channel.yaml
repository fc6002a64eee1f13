# A band in the floor of a flow channel. The fluxes at the inlet and the outlet show how much is converted.
#   galvafem run channel.yaml
#   galvafem run channel.yaml --set speed=1mm/s
title: Channel electrode

parameters:
  speed: 1 cm/s # the mean
  h: 0.4 mm
  L: 2 mm # of the band, along the flow
  E: -0.3 V

tolerance: 1e-3

geometry:
  depth: 4 mm # the width of the band, across the flow
  regions:
    duct:
      outline:
        - [-2*h, 0]
        - [0, 0]
        - { to: [L, 0], name: band } # names the edge that ends here
        - [L + 2*h, 0]
        - { to: [L + 2*h, h], name: outlet }
        - [-2*h, h]
        - { to: [-2*h, 0], name: inlet }

species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 1e-5 cm2/s }

flow:
  channel: { velocity: speed, to: h } # laminar, along x, between y = 0 and y = h

boundaries:
  inlet: { concentration: { O: 1 mM, R: 0 } }
  outlet: { outlet: true }

electrodes:
  band:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R, k0: 0.01 cm/s }

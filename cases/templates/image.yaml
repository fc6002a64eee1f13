# The effective conductivity, tortuosity factor and wetted perimeter of a segmented image.
#   galvafem run image.yaml
#   galvafem run image.yaml --set sigma=0.1S/m
title: Porous separator
model: image

parameters:
  kappa: 1 S/m
  sigma: 0 S/m # zero makes the solid an insulator

geometry:
  pixel: 0.1 um # the side of one pixel
  # For your own micrograph, replace "picture" and "phases" by these two lines.
  # "galvafem inspect micrograph.png" lists its colours.
  #   file: micrograph.png
  #   phases: { pore: "#000000", solid: 255 } # a colour in quotes, or a grey level
  phases: { pore: ".", solid: "#" }
  picture: |
    ....######..............
    ....######..............
    ....######....######....
    ..............######....
    ..............######....
    ..............######....
    ....######....######....
    ....######..............
    ....######..............

materials: # one for each phase
  pore: { conductivity: kappa }
  solid: { conductivity: sigma }

study: { type: effective, direction: x } # between plates on the left and the right

title: Two phases in an image
model: image
parameters: { kappa1: 1 S/m, kappa2: 10 S/m }
geometry:
  pixel: 1 um
  phases: { one: ".", two: "#" }
  picture: |
    ..##
    ..##
    ##..
    ##..
materials:
  one: { conductivity: kappa1 }
  two: { conductivity: kappa2 }
study: { type: effective, direction: x }

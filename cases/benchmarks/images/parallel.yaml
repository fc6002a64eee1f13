# The current flows along layers of two phases. The second takes up `share` of the picture.
title: Layers in parallel
model: image
parameters: { kappa1: 1 S/m, kappa2: 1e6 S/m, share: 5/12 }
geometry:
  pixel: 1 um
  phases: { one: ".", two: "#" }
  picture: |
    ..#.###...#.
    ..#.###...#.
    ..#.###...#.
    ..#.###...#.
    ..#.###...#.
materials:
  one: { conductivity: kappa1 }
  two: { conductivity: kappa2 }
study: { type: effective, direction: y }
tolerance: 1e-6
expect:
  effectiveConductivity: { value: (1 - share)*kappa1 + share*kappa2, label: κ_eff (S/m) }

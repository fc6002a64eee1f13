# A quarter turn swaps a checkerboard's phases, so Keller's reciprocity fixes its effective conductivity.
title: Checkerboard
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
tolerance: 1e-4
expect:
  effectiveConductivity: { value: sqrt(kappa1*kappa2), label: κ_eff (S/m) }

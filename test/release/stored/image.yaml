model: image
tolerance: 1e-3
geometry:
  pixel: 1 um
  phases: { pore: ".", solid: "#" }
  picture: |
    ..##..
    ..##..
    ......
    ......
materials:
  pore: { conductivity: 1 S/m }
  solid: { conductivity: 0 }
study: { type: effective, direction: x }

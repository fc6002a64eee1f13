# A rectangle between its whole top and a centred strip on its bottom (Moulton 1905).
# The elliptic sine with k² = 1/2 maps it to a half plane: the top's ends to ±√2, and the strip's to ±end.
title: Moulton's rectangle
parameters:
  end: 1/sqrt(1 + sqrt(1/2))
  ratio: 4*sqrt(2)*end/(sqrt(2) + end)^2 # the cross ratio of those four points
geometry:
  regions:
    bath:
      outline:
        - [-1, 0]
        - [-0.5, 0]
        - { to: [0.5, 0], name: strip }
        - [1, 0]
        - [1, 1]
        - { to: [-1, 1], name: top }
materials:
  bath: { conductivity: 1 S/m }
electrodes:
  strip: { potential: 1 V }
  top: { potential: 0 V }
tolerance: 1e-6
expect:
  (1 A)/strip.current: { value: ellipk(1 - ratio)/ellipk(ratio), label: κRd }

# The problem of Motz (1947): a square-root singularity where an electrode ends on a straight wall.
# The elliptic sine with k² = 1/2 maps it to a half plane, and the electrodes to [−1, 0] and [1, √2].
title: Motz problem
parameters:
  ratio: (sqrt(2) - 1)/(2*sqrt(2)) # the cross ratio of those four points
geometry:
  regions:
    bath:
      outline:
        - [-1, 0]
        - { to: [0, 0], name: ground }
        - [1, 0]
        - { to: [1, 1], name: source }
        - [-1, 1]
materials:
  bath: { conductivity: 1 S/m }
electrodes:
  ground: { potential: 0 V }
  source: { potential: 500 V }
tolerance: 1e-6
expect:
  source.current: { value: (500 A)*ellipk(ratio)/ellipk(1 - ratio), label: total flux }

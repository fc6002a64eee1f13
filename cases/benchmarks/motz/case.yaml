# The problem of Motz (1947): a square-root singularity where an electrode ends on a straight wall.
title: Motz problem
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

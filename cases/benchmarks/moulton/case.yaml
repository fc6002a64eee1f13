# A rectangle between its whole top and a centred strip on its bottom (Moulton 1905).
title: Moulton's rectangle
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

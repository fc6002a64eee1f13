# The 267 mL Hull cell with ideal electrodes (West, Matlosz and Landolt 1992).
# The probes are named by their fraction of the cathode's length from its near end.
title: Hull cell, primary distribution
geometry:
  unit: mm
  regions:
    bath:
      outline:
        - [0, 0]
        - [48, 0]
        - { to: [127, 64], name: cathode }
        - [0, 64]
        - { to: [0, 0], name: anode }
materials:
  bath: { conductivity: 1 S/m }
electrodes:
  anode: { potential: 1 V }
  cathode: { potential: 0 V }
probes:
  "0.1": [55.9, 6.4]
  "0.5": [87.5, 32]
  "0.9": [119.1, 57.6]

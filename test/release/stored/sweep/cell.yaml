# The folder "runs" is what galvafem 0.1.0 wrote for this sweep, less the page and the plots:
#   galvafem sweep cell.yaml --vary kappa=-1,2 --vary E=1V:2V:2 --set d=2cm --tolerance 1e-6 --sensitivities E --out runs
title: Square
parameters: { kappa: 1 S/m, E: 1 V, d: 1 cm }
geometry:
  file: square.svg
  unit: cm
  depth: d
  select: { we: { box: [[-1, -2], [0, 2]] }, ce: { box: [[1, -2], [2, 2]] } }
materials: { "*": { conductivity: kappa } }
electrodes:
  we: { potential: E, kinetics: { law: table, file: curve.csv } }
  ce: { potential: 0 }

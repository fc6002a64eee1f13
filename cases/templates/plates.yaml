# A lead-acid cell's two grids during discharge (after Křivák and Bača). The paste near the tabs works hardest
# and runs out first. The grid's size, the tabs' places and the laws' units are reconstructed: see docs/topics/plates.md.
#   galvafem run plates.yaml
#   galvafem run plates.yaml --set tabColumn=0 --set load=3A
title: Lead-acid plates
model: plates

parameters:
  load: 2 A
  tabColumn: { value: 9, min: 0, max: 9 }

grid: { columns: 10, rows: 20 } # a node is [column, row]; row 0 is on top

positive:
  tab: [[0, 0]] # or a whole run of nodes: { from: [0, 0], to: [9, 0] }
  ribs: { x: 1.6125 mohm, y: 0.5375 mohm } # between neighbouring nodes
  frame: { x: 0.5375 mohm, y: 0.3583 mohm } # the ribs on the outline

negative:
  tab: [[tabColumn, 0]]
  ribs: # Q is the charge that one element has delivered, and I its current
    x: { formula: "0.5/(376.67 - 1142.9*Q)", unit: ohm, with: { Q: Ah } }
    y: { formula: "0.5/(1530 - 10286*Q)", unit: ohm, with: { Q: Ah } }
  frame: { x: 0.5375 mohm, y: 0.3583 mohm }

element: # between each pair of facing nodes
  resistance: { formula: "0.32 + 4.2*Q + 2.6e-5*exp(730*Q + 100*I - 14)", unit: ohm, with: { Q: Ah, I: A } }

current: load # discharge is positive; or { steps: [[0, 2 A], [1 h, 0], [2 h, -1 A]] }

study:
  type: transient
  times: { from: 0, to: 240 min, count: 13 }
  until: { loss: 150 mV }

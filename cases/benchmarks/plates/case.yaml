# Křivák and Bača's discharge in layout A, with both tabs at the same corner.
title: Lead-acid plates
model: plates
grid: { columns: 10, rows: 20 }
positive:
  tab: [[0, 0]]
  ribs: { x: 1.6125 mohm, y: 0.5375 mohm }
  frame: { x: 0.5375 mohm, y: 0.3583 mohm }
negative:
  tab: [[0, 0]]
  ribs:
    x: { formula: "0.5/(376.67 - 1142.9*Q)", unit: ohm, with: { Q: Ah } }
    y: { formula: "0.5/(1530 - 10286*Q)", unit: ohm, with: { Q: Ah } }
  frame: { x: 0.5375 mohm, y: 0.3583 mohm }
element:
  resistance: { formula: "0.32 + 4.2*Q + 2.6e-5*exp(730*Q + 100*I - 14)", unit: ohm, with: { Q: Ah, I: A } }
current: 2 A
study: { type: transient, times: [0, 80 min, 120 min, 160 min, 180 min, 200 min] }

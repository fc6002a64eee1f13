model: plates
tolerance: 1e-5
grid: { columns: 2, rows: 3 }
positive: { tab: [[0, 0]], ribs: { x: 2 mohm, y: 1 mohm }, frame: { x: 2 mohm, y: 1 mohm } }
negative: { tab: [[1, 0]], ribs: { x: 1 mohm, y: 1 mohm }, frame: { x: 1 mohm, y: 1 mohm } }
element:
  resistance: { formula: "0.01 + 0.2*Q", unit: ohm, with: { Q: Ah } }
current: 2 A
study: { type: transient, times: [0, 10 min] }

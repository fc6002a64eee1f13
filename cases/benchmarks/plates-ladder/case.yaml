# A grid of one column with constant resistances is a ladder, which has a closed form.
title: Linear ladder
model: plates
parameters: { negativeRow: 0 }
grid: { columns: 1, rows: 20 }
positive: { tab: [[0, 0]], ribs: 0.5375 mohm }
negative: { tab: [[0, negativeRow]], ribs: 0.327 mohm }
element: { resistance: 0.32 ohm }
current: 1 A
study: { type: transient, times: [1 min] }

# A grid of one column with constant resistances is a ladder, which has a closed form.
title: Linear ladder
model: plates
parameters:
  opposite: 0 # 1 puts the negative tab at the far end
  n: 20
  positive: 0.5375 mohm
  negative: 0.327 mohm
  rung: 0.32 ohm
  rails: positive + negative
  theta: 2*asinh(sqrt(rails/(4*rung)))
  # Rung k carries near*cosh((n - k + 1/2)*theta) + far*cosh((k - 1/2)*theta) of the current.
  both: 2*sinh(theta/2)/sinh(n*theta)
  far: opposite*negative/rails*both
  near: both - far
  first: near*cosh((n - 0.5)*theta) + far*cosh(0.5*theta)
  last: near*cosh(0.5*theta) + far*cosh((n - 0.5)*theta)
grid: { columns: 1, rows: n }
positive: { tab: [[0, 0]], ribs: positive }
negative: { tab: [[0, opposite*(n - 1)]], ribs: negative }
element: { resistance: rung }
current: 1 A
study: { type: transient, times: [1 min] }
tolerance: 1e-6
expect:
  loss/(1 A):
    value: if(opposite, ((n - 1)*positive*negative + rung*(positive*first + negative*last))/rails, rung*first)
    label: [resistance (Ω)]
  n*current[0][0]/(1 A): { value: n*first, label: [share of rung 1] }
  n*current[9][0]/(1 A): { value: n*(near*cosh((n - 9.5)*theta) + far*cosh(9.5*theta)), label: [share of rung 10] }
  n*current[19][0]/(1 A): { value: n*(near*cosh((n - 19.5)*theta) + far*cosh(19.5*theta)), label: [share of rung 20] }

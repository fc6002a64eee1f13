# With perfect metal and an insulating gap, the loss after a step is a staircase that rises by 2 Z0 I at each echo.
title: Lossless strip line
model: strip-line
parameters:
  w: 1 cm
  u: 1 mm
  length: 20 cm
  inductance: (4e-7*pi*1 H/m)*u/w # these two are per length
  capacitance: 81*(8.8541878128e-12 F/m)*w/u
  trip: 2*length*sqrt(inductance*capacitance)
width: w
gap: u
length: length
metal: { resistivity: 0, thickness: 0.1 mm, skin: causal }
electrolyte: { resistivity: 1e30, permittivity: 81 }
current: 1 A
study: { type: transient, times: [0.99*trip, 1.01*trip, 2.5*trip, 20.9*trip] }
tolerance: 9e-7
expect:
  loss:
    value: (1 A)*sqrt(inductance/capacitance)*(1 + 2*floor(t/trip))
    label:
      - loss (V) after 0.99 round trips
      - loss (V) after 1.01 round trips
      - loss (V) after 2.5 round trips
      - loss (V) after 20.9 round trips

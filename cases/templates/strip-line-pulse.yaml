# The voltage that a long, flat cell loses during a fast pulse. Inductance rules the rise, and the double layer the rest.
#   galvafem run strip-line-pulse.yaml
#   galvafem run strip-line-pulse.yaml --set rise=10ns
title: Pulse in a strip-line cell
model: strip-line

parameters:
  peak: 10 A
  rise: 100 ns

width: 1 cm
gap: 1 mm
length: 65 cm
metal: { resistivity: 1.7e-6 ohm cm, thickness: 0.1 mm }
electrolyte: { resistivity: 1 ohm cm, permittivity: 81 }
interface: { capacitance: 50 uF/cm2, resistance: 60 ohm cm2 }

current: # or steps, or an expression in t
  ramps: [[0, 0], [rise, peak], [20 us, peak], [20 us + rise, 0]]

study:
  type: transient
  times: { from: 10 ns, to: 1 ms, perDecade: 4 }

# A long, flat cell fed at one end (after Cahan, Daroux and Yeager). At high frequency the current reaches only
# the part near the terminals: compare the penetration with the length.
#   galvafem run strip-line.yaml
#   galvafem run strip-line.yaml --set u=0.1mm
title: Strip-line cell
model: strip-line

parameters:
  u: 1 mm

width: 1 cm
gap: u
length: 65 cm # endless if left out
end: open # or short, or a resistance

metal:
  resistivity: 1.7e-6 ohm cm
  thickness: 0.1 mm # thick if left out
  skin: causal # or resistive, which is the paper's term

electrolyte: { resistivity: 1 ohm cm, permittivity: 81 }

interface: # each of the two
  capacitance: 50 uF/cm2
  resistance: 60 ohm cm2 # blocking if left out

study:
  type: impedance
  frequencies: { from: 100 Hz, to: 100 MHz, perDecade: 4 }

# A finite line with thin copper electrodes, after a step in current.
title: Finite strip line
model: strip-line
width: 1 cm
gap: 1 mm
length: 20 cm
metal: { resistivity: 1.7e-6 ohm cm, thickness: 0.1 mm, skin: causal }
electrolyte: { resistivity: 1 ohm cm, permittivity: 81 }
interface: { capacitance: 50 uF/cm2, resistance: 10 ohm cm2 }
current: 1 A
study: { type: transient, times: [0.1 us, 1 us, 10 us, 0.1 ms, 1 ms, 10 ms] }

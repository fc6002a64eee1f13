model: strip-line
tolerance: 1e-5
width: 1 cm
gap: 1 mm
length: 65 cm
end: open
metal: { resistivity: 1.7e-6 ohm cm, thickness: 0.1 mm, skin: causal }
electrolyte: { resistivity: 1 ohm cm, permittivity: 81 }
interface: { capacitance: 50 uF/cm2, resistance: 60 ohm cm2 }
study: { type: impedance, frequencies: { from: 100 Hz, to: 10 kHz, perDecade: 1 } }

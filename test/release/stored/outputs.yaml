tolerance: 1e-5
geometry: { layers: [{ name: bath, thickness: 2 mm }], area: 1 cm2 }
materials: { bath: { conductivity: 5 S/m } }
electrodes:
  left:
    current: -10 mA
    kinetics:
      law: linear
      resistance: 10 ohm cm2
      deposit: { molarMass: 63.546 g/mol, density: 8.96 g/cm3, electrons: 2 }
    capacitance: 20 uF/cm2
  right: { potential: 0 V }
outputs:
  power: left.potential * left.current
  heat: { integral: joule, over: [bath] }
  low: { mean: phi < -10 mV, over: bath }
  fastest: { max: growthRate, over: left }
  thinnest: { min: thickness, over: left }
study: { type: transient, times: [0.1 ms, 1 s], until: { left.potential: -130 mV } }

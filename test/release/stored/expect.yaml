parameters: { Rs: 10 ohm, Rt: 40 ohm, Cd: 50 uF }
tolerance: 1e-6
geometry: { layers: [{ name: bath, thickness: 1 m }] }
materials: { bath: { conductivity: 1/(Rs*1 m) } }
electrodes:
  left: { potential: 1 V, kinetics: { law: linear, resistance: Rt*1 m2 }, capacitance: Cd/(1 m2) }
  right: { potential: 0 V }
study: { type: impedance, electrode: left, frequencies: [10 Hz, 100 Hz] }
# The values are rough on purpose, so that the errors are theirs and not the mesh's.
expect:
  left.current: { value: 21 mA, scale: 0.1 A, tolerance: 0.02, printed: 0.02, label: steady current }
  impedance: { value: 1.1*Rs + 1/(1/Rt + j*omega*Cd), accuracy: 0.1 }
  impedance.re: [null, 30 ohm]

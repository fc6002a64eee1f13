tolerance: 1e-5
geometry:
  coordinates: axisymmetric
  unit: mm
  regions:
    bath:
      outline: [[0, 0], { to: [1, 0], name: disk }, [2, 0], { to: [0, 2], center: [0, 0], open: true }]
materials:
  bath: { conductivity: 1 S/m }
probes: { tip: [0, 1] }
electrodes:
  disk:
    current: 0
    kinetics: { law: linear, i0: 1 mA/cm2, alphaA: 0.5, alphaC: 0.5 }
    capacitance: { Q: 0.5, alpha: 0.9 }
study: { type: impedance, electrode: disk, frequencies: [10 Hz, 1 kHz] }

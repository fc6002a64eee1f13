tolerance: 1e-5
geometry:
  unit: um
  regions:
    film: { outline: [[0, 0], { to: [50, 0], name: floor }, [50, 50], { to: [0, 50], name: top }] }
materials: { film: { conductivity: 1 mS/m } }
species: { A: { diffusivity: 1e-9 m2/s, bulk: 1 mM }, B: { diffusivity: 2e-9 m2/s } }
boundaries:
  floor: { flux: { B: { pulses: [[0.1 s, 1e-5 mol/(m2 s)], [0.3 s, 0]], count: 2 } } }
  top:
    { concentration: { A: { file: drives.csv, columns: { time: 1, concentration: 2 }, units: { concentration: mM } } } }
electrodes:
  floor: { currentDensity: { pulses: [[190 ms, -25 mA/m2], [10 ms, 75 mA/m2]] }, capacitance: 20 uF/cm2 }
  top: { potential: 0 V }
probes: { middle: [25, 25] }
study: { type: transient, times: [0.45 s, 1.1 s] }

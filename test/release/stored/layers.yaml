tolerance: 1e-5
geometry:
  coordinates: spherical
  radius: 10 um
  layers: [{ name: metal, thickness: 1 um }, { name: bath, thickness: open }]
materials:
  metal: { conductivity: 100 S/m }
  bath: { conductivity: 0.1 S/m }
interfaces:
  metal/bath: { metal: metal, kinetics: { law: linear, resistance: 1 ohm cm2 } }
electrodes:
  left: { potential: 10 mV }
probes: { far: [100 um] }

tolerance: 1e-5
geometry:
  layers: [{ name: bath, thickness: 20 um }]
  area: 1 cm2
materials:
  bath: { conductivity: 0.1 S/m }
species:
  A: { diffusivity: 1e-9 m2/s, bulk: 1 mM }
  O: { on: left, initial: 2e-6 mol/m2, sites: 1e-5 mol/m2 }
  R: { on: left, initial: 1e-6 mol/m2, sites: 1e-5 mol/m2 }
reactions:
  - { on: left, reactants: [A], products: [O], forward: 1e-5 m/s, backward: 1 1/s }
electrodes:
  left:
    potential: { ramps: [[0 s, 20 mV], [1 s, -80 mV]] }
    kinetics: { law: redox, oxidized: O, reduced: R, k0: 5 1/s }
    capacitance: (20 uF/cm2)*(1 - R/(2e-5 mol/m2))
    zeroCharge: 0.1 V
  right: { potential: 0 V }
probes:
  surface: [0]
study: { type: transient, times: [0.2 s, 1 s] }

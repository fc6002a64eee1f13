geometry:
  layers:
    - { name: feed, thickness: 100 um }
    - { name: membrane, thickness: 50 um }
    - { name: permeate, thickness: 100 um }
  area: 1 cm2
species:
  Na: { diffusivity: 1.33e-9 m2/s, bulk: 100 mM, charge: 1 }
  Cl: { diffusivity: 2.03e-9 m2/s, bulk: 100 mM, charge: -1 }
  S: { diffusivity: 1e-9 m2/s, initial: 2 mM*(x < 100 um), regions: [feed, membrane] }
materials:
  membrane: { fixedCharge: -1.2 M, porosity: 0.3, tortuosity: 3, diffusivity: { S: 1e-10 m2/s }, partition: { S: 4 } }
boundaries:
  left: { concentration: { Na: 100 mM, Cl: 100 mM } }
  right: { concentration: bulk }
electrodes:
  left: { currentDensity: 10 mA/cm2 }
  right: { potential: 0 V }
probes: { inside: [125 um] }
tolerance: 1e-4

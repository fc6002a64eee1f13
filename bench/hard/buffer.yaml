parameters: { j: 5 mA/cm2 }
tolerance: 1e-4
geometry:
  unit: um
  regions:
    l: { outline: [[0, 0], { to: [100, 0], name: cu }, [100, 100], { to: [0, 100], name: bulk }] }
species:
  CO2: { diffusivity: 1.91e-9, bulk: 34.2 mM }
  HCO3: { diffusivity: 9.23e-10, bulk: 100 mM }
  CO3: { diffusivity: 1.19e-9, bulk: 0.0306 mM }
  OH: { diffusivity: 5.27e-9, bulk: 6.6e-5 mM }
reactions:
  - { reactants: [CO2, OH], products: [HCO3], forward: 5.93e3 1/(M s), backward: 1.34e-4 1/s }
  - { reactants: [HCO3, OH], products: [CO3], forward: 1e8 1/(M s), backward: 2.15e4 1/s }
boundaries:
  bulk: { concentration: { CO2: 34.2 mM, HCO3: 100 mM, CO3: 0.0306 mM, OH: 6.6e-5 mM } }
  cu: { flux: { CO2: -0.25*j/F, OH: j/F } }
probes: { s: [50, 0] }

geometry:
  unit: m
  regions:
    bath:
      outline:
        - [0, 0]
        - [0.001, 0]
        - to: [0.004, 0]
          name: el
        - [0.005, 0]
        - to: [0.005, 0.001]
          name: outlet
        - to: [0, 0.001]
          name: top
        - to: [0, 0]
          name: inlet
species:
  CO2: { diffusivity: 1.91e-09, bulk: 34.2 }
  HCO3: { diffusivity: 9.23e-10, bulk: 499, charge: -1 }
  CO3: { diffusivity: 1.19e-09, bulk: 0.76, charge: -2 }
  OH: { diffusivity: 5.27e-09, bulk: 0.00033, charge: -1 }
  K: { diffusivity: 1.96e-09, bulk: 500.52033, charge: 1 }
reactions:
  - reactants: [CO2, OH]
    forward: 5.93
    products: [HCO3]
    backward: 0.000134
  - reactants: [HCO3, OH]
    forward: 100000.0
    products: [CO3]
    backward: 21500.0
flow:
  velocity: [1.91*y/(1 s), 0]
boundaries:
  top:
    concentration: { CO2: 34.2, HCO3: 499, CO3: 0.76, OH: 0.00033, K: 500.52033 }
  inlet: { outlet: true }
  outlet: { outlet: true }
electrodes:
  top: { potential: 0 }
  el:
    potential: 0
    kinetics:
      law: formula
      i: -50 A/m2
      produces: { CO2: 0.13958333333333334, OH: -1 }
probes:
  s: [0.003, 0]

geometry:
  unit: m
  regions:
    bath:
      outline:
        - [0, 0]
        - to: [0.0001, 0]
          name: el
        - [0.0001, 0.0001]
        - to: [0, 0.0001]
          name: bulk
species:
  CO2: { diffusivity: 1.91e-09, bulk: 32.837557237451726 }
  OH: { diffusivity: 5.4e-09, bulk: 0.000663 }
  H: { diffusivity: 9.6e-09, bulk: 9.141185611773847e-05 }
  CO3: { diffusivity: 7.0e-10, bulk: 6.5 }
  HCO3: { diffusivity: 9.4e-10, bulk: 500 }
reactions:
  - reactants: [CO2, OH]
    forward: 2.23
    products: [HCO3]
    backward: 9.71e-05
  - reactants: [CO2]
    forward: 0.0371
    products: [HCO3, H]
    backward: 26.7
  - reactants: [CO3]
    forward: 306000.0
    products: [HCO3, OH]
    backward: 6000000.0
  - reactants: [CO3, H]
    forward: 50000000.0
    products: [HCO3]
    backward: 59.44
  - reactants: [H, OH]
    forward: 23100000.0
    backward: 1.4
boundaries:
  bulk:
    concentration: { CO2: 32.837557237451726, OH: 0.000663, H: 9.141185611773847e-05, CO3: 6.5, HCO3: 500 }
  el:
    flux: { CO2: -7.233396472705405e-05, OH: 0.0004923028047095022 }
probes:
  s: [5.0e-05, 0]

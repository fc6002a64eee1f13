parameters: { U: 1 V }
geometry:
  unit: m
  regions:
    bath:
      outline:
        - [0, 0]
        - [0.05, 0]
        - to: [0.07, 0]
          name: cathode
        - [0.12, 0]
        - to: [0.12, 0.01]
          name: outlet
        - [0.07, 0.01]
        - to: [0.05, 0.01]
          name: anode
        - [0, 0.01]
        - to: [0, 0]
          name: inlet
species:
  Cu: { diffusivity: 7.2e-10, bulk: 10, charge: 2 }
  SO4: { diffusivity: 1.065e-09, bulk: 10, charge: -2 }
flow:
  channel: { velocity: 0.01, to: 0.01 }
boundaries:
  inlet:
    concentration: { Cu: 10, SO4: 10 }
  outlet: { outlet: true }
electrodes:
  cathode:
    potential: 0
    kinetics:
      law: formula
      i: 30 A/m2*(exp(F*eta/(R*T)) - Cu/(10 mM)*exp(-F*eta/(R*T)))
      produces: { Cu: 0.5 }
  anode:
    potential: U
    kinetics:
      law: formula
      i: 30 A/m2*(exp(F*eta/(R*T)) - Cu/(10 mM)*exp(-F*eta/(R*T)))
      produces: { Cu: 0.5 }

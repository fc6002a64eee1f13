title: Plating under a potentiostat, beside a floating wire
parameters: { kappa: { value: 5 S/m, min: 1 S/m, max: 50 S/m } }
temperature: 40 degC
tolerance: 1e-5
geometry:
  unit: mm
  depth: 2 cm
  select: { counter: { box: [[9, -1], [11, 6]] } }
  regions:
    bath:
      outline: [[0, 0], [10, 0], [10, 5], [0, 5], [0, 3], { to: [0, 0], name: working }]
      holes: [{ circle: [5, 2.5], radius: 1, name: wire }]
materials:
  "*": { conductivity: kappa }
electrodes:
  working:
    potential: 0.1 V
    reference: tip
    counter: counter
    series: { resistance: 0.5 ohm }
    kinetics:
      - name: copper
        law: butler-volmer
        i0: 1 mA/cm2
        alphaA: 1.5
        alphaC: 0.5
        equilibrium: 0.34 V
        limit: 50 mA/cm2
        deposit: { molarMass: 63.55 g/mol, density: 8.96 g/cm3, electrons: 2 }
      - { name: hydrogen, law: tafel, i0: 1 uA/cm2, slopeC: 120 mV/dec }
  counter: { kinetics: { law: formula, i: "20 A/m2*sinh(eta/(50 mV))" } }
  wire: { kinetics: { law: linear, resistance: 1 ohm cm2 } }
probes: { tip: [1, 1], face: [0, 1] }

tolerance: 1e-6
geometry:
  unit: mm
  regions:
    water: { outline: [[0, 0], { to: [10, 0], name: steel }, [10, 1], { to: [0, 1], name: copper }] }
materials: { water: { conductivity: 5 S/m } }
electrodes:
  steel:
    current: 10 mA
    kinetics:
      name: iron
      law: table
      points: [[-0.7 V, -0.5 A/m2], [-0.6 V, 0], [-0.5 V, 10 A/m2]]
      anodic: { currentDensity: 0.4 A/m2, slope: 70 mV, potential: -0.6 V }
      deposit: { molarMass: 55.85 g/mol, density: 7.87 g/cm3, electrons: 2 }
  copper:
    potential: 0 V
    kinetics:
      name: metal
      law: table
      points: [[-0.1 V, -10 A/m2], [0.1 V, 10 A/m2]]
      plating: true
      deposit: { molarMass: 63.55 g/mol, density: 8.96 g/cm3, electrons: 2 }

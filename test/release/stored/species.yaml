tolerance: 1e-5
geometry:
  unit: um
  regions:
    layer:
      outline: [[0, 0], { to: [20, 0], name: working }, [20, 50], { to: [0, 50], name: edge }]
species:
  O: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
  R: { diffusivity: 0.7e-5 cm2/s }
boundaries:
  edge: { concentration: { O: 1 mM, R: 0 mM } }
electrodes:
  working:
    potential: 0.15 V
    kinetics: { law: redox, oxidized: O, reduced: R, electrons: 1, formal: 0.2 V, k0: 0.01 cm/s, alphaC: 0.5 }
probes: { middle: [10, 25] }

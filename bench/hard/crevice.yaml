title: stainless crevice, active/passive, hydrolysis and pH
parameters: { E: 0.1 V, gap: 10 um, L: 5 mm }
tolerance: 1e-3
geometry:
  unit: mm
  depth: 1 cm
  regions:
    c:
      outline: [[0, 0], { to: [L, 0], name: ss }, [L, gap], [0, gap], { to: [0, 0], name: mouth }]
species:
  Na: { diffusivity: 1.33e-9 m2/s, bulk: 0.6 M, charge: 1 }
  Cl: { diffusivity: 2.03e-9 m2/s, bulk: 0.6 M, charge: -1 }
  H: { diffusivity: 9.3e-9 m2/s, bulk: 1e-7 M, charge: 1 }
  OH: { diffusivity: 5.3e-9 m2/s, bulk: 1e-7 M, charge: -1 }
  Cr: { diffusivity: 0.6e-9 m2/s, charge: 3 }
  CrOH: { diffusivity: 0.7e-9 m2/s, charge: 2 }
reactions:
  - { reactants: [H, OH], forward: 1.4e11 1/(M s), backward: 1.4e-3 M/s }
  - { reactants: [Cr], products: [CrOH, H], forward: 1.6e3 1/s, backward: 1e7 1/(M s) }
boundaries:
  mouth: { concentration: { Na: 0.6 M, Cl: 0.6 M, H: 1e-7 M, OH: 1e-7 M, Cr: 0, CrOH: 0 } }
electrodes:
  mouth: { potential: 0 V }
  ss:
    potential: E
    kinetics: { law: formula, i: "0.01 A/m2", produces: { Cr: 1/3 } }
probes: { tip: [L, 0], mid: [L/2, 0], near: [L/1000, 0] }

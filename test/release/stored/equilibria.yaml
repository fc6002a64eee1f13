tolerance: 1e-4
geometry:
  layers: [{ name: bath, thickness: 100 um }]
species:
  HA: { diffusivity: 1.2e-5 cm2/s, bulk: 0.1 M }
  A: { diffusivity: 1.1e-5 cm2/s }
  H: { diffusivity: 9.3e-5 cm2/s }
  OH: { diffusivity: 5.3e-5 cm2/s }
  S: { diffusivity: 1e-5 cm2/s, bulk: 1 mM }
reactions:
  - { reactants: [], products: [H, OH], equilibrium: 1e-14 M2 }
  - { reactants: [HA], products: [H, A], equilibrium: 1.75e-5 M }
  - { reactants: [S, S], forward: 0.1 1/s, orders: { S: 1 } }
  - { reactants: [S], products: [HA], rate: (0.1 mM/s)*S/(1 mM + S) }
boundaries:
  left: { flux: { OH: (5 mA/cm2)/F } }
  right: { concentration: bulk }
probes: { wall: [0] }

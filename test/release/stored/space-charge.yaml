title: Space charge
geometry:
  layers: [{ name: film, thickness: 20 nm }, { name: bath, thickness: 1 um }]
  area: 1 cm2
materials:
  film: { fixedCharge: -50 mM, permittivity: 30 }
species:
  K: { diffusivity: 1.96e-5 cm2/s, bulk: 10 mM, charge: 1 }
  Cl: { diffusivity: 2.03e-5 cm2/s, bulk: 10 mM, charge: -1 }
spaceCharge: { permittivity: 78.5 }
boundaries:
  left: { surfaceCharge: -5 mC/m2 }
  right: { concentration: bulk }
electrodes:
  left: { potential: 0.3 V, capacitance: 20 uF/cm2 }
  right: { potential: 0 V }
probes:
  surface: [0]

title: Concentric spheres on a fixed mesh
geometry:
  coordinates: spherical
  radius: 1 mm
  layers: [{ name: gap, thickness: 1 mm }]
materials:
  gap: { conductivity: 5 S/m }
electrodes:
  left: { potential: 1 V }
  right: { potential: 0 V }
mesh: { size: 0.25 mm, order: 1, halvings: 1 }

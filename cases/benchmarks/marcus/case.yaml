# A steady wave at a sphere with Marcus–Hush–Chidsey kinetics (Chidsey 1991). The rate constant levels off, so the wave
# ends below the limit that diffusion sets.
title: Marcus–Hush–Chidsey wave at a sphere
parameters:
  E: -0.2 V
  reorganization: 0.5 eV
geometry:
  coordinates: spherical
  radius: 10 nm
  layers: [{ name: bath, thickness: open }]
species:
  O: { diffusivity: 1e-9 m2/s, bulk: 1 mM }
  R: { diffusivity: 5e-10 m2/s, bulk: 0.5 mM }
electrodes:
  left:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R, k0: 1e-4 m/s, reorganization: reorganization }

title: A growing film over a couple with Marcus–Hush–Chidsey kinetics and a solid oxidized form
geometry:
  layers: [{ name: layer, thickness: 50 um }]
  area: 1 cm2
species:
  Cl: { diffusivity: 2e-5 cm2/s, bulk: 0.1 M }
boundaries:
  right: { concentration: bulk }
fields:
  h: { unit: m, on: left, source: (2.7e-10 m3/C)*i }
electrodes:
  left:
    potential: 0.45 V
    film: (1e5 ohm cm)*h
    kinetics: { law: redox, reduced: Cl, formal: 0.222 V, k0: 1e-3 cm/s, reorganization: 0.8 eV }
study: { type: transient, times: [1 s, 10 s] }
tolerance: 1e-4

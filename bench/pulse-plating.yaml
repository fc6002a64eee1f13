title: Half an hour of pulse plating through a diffusion layer
tolerance: 1e-3
geometry:
  unit: um
  regions:
    layer: { outline: [[0, 0], { to: [20, 0], name: cu }, [20, 50], { to: [0, 50], name: bulk }] }
materials: { layer: { conductivity: 55 S/m } }
species: { Cu: { diffusivity: 6e-10 m2/s, bulk: 0.3 M } }
boundaries: { bulk: { concentration: { Cu: 0.3 M } } }
electrodes:
  bulk: { potential: 0 V }
  cu:
    currentDensity: "if(t/(20 ms) - floor(t/(20 ms)) < 0.5, -4 A/dm2, 0 A/dm2)"
    kinetics: { law: redox, oxidized: Cu, electrons: 2, formal: 0.34 V, k0: 1e-5 cm/s, alphaC: 0.5 }
study: { type: transient, times: [1800.005 s] }

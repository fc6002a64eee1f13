tolerance: 1e-3
geometry: { layers: [{ name: layer, thickness: 50 um }], area: 1 cm2 }
species: { Cu: { diffusivity: 6e-10 m2/s, bulk: 0.3 M } }
boundaries: { right: { concentration: bulk } }
electrodes:
  left:
    currentDensity: { pulses: [[19 ms, -2.5 A/dm2], [1 ms, 7.5 A/dm2]] }
    kinetics: { law: redox, oxidized: Cu, electrons: 2, formal: 0.34 V, k0: 1e-5 cm/s, alphaC: 0.5 }
    capacitance: 30 uF/cm2
study: { type: periodic, times: [1 ms, 18.9 ms, 19.9 ms] }

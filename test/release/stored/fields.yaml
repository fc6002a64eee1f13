tolerance: 1e-5
temperature: u
geometry:
  layers: [{ name: bath, thickness: 1 mm }, { name: gel, thickness: 1 mm }]
  area: 1 cm2
materials:
  "*": { conductivity: 5 S/m*u/(300 K) }
electrodes:
  left: { potential: 2 V, kinetics: { law: butler-volmer, i0: 10 A/m2*exp(-h/(1 um)), alphaA: 0.5, alphaC: 0.5 } }
  right: { potential: 0 V }
fields:
  u:
    unit: K
    initial: 300 K
    storage: 4e6 J/(m3 K)
    diffusion: { gel: 0.3 W/(m K), "*": 0.6 W/(m K) }
    source: joule
  h: { unit: m, on: left, source: 1e-11 m3/C*i }
boundaries:
  left: { flux: { u: i*(E - phi) } }
  right: { value: { u: { ramps: [[0, 300 K], [10 s, 290 K]] } } }
probes: { face: [0], middle: [1 mm] }
outputs:
  cooling: -right.flux.u
  warmest: { max: u, over: bath }
study: { type: transient, times: [1 s, 20 s] }

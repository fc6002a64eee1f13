# Butler-Volmer kinetics in series with a slab of electrolyte, solved with no first guess.
#   galvafem run cases/benchmarks/slab/case.yaml --set voltage=50V
title: Butler-Volmer slab
parameters: { voltage: 2 V, i0: 1e-6 A/m2 }
geometry:
  unit: mm
  regions:
    slab:
      outline:
        - [0, 0]
        - [1, 0]
        - { to: [1, 1], name: counter }
        - [0, 1]
        - { to: [0, 0], name: working }
materials:
  slab: { conductivity: 1 S/m }
electrodes:
  working:
    potential: voltage
    kinetics: { law: butler-volmer, i0: i0, alphaA: 0.5, alphaC: 0.5 }
  counter: { potential: 0 V }

# The steady wave of a Nernstian couple at an inlaid disk (Saito 1968). R diffuses more slowly than O.
title: Microdisk, steady wave
parameters:
  a: 10 um
  E: 0 V
  DO: 1e-5 cm2/s
  DR: 4e-6 cm2/s
  c: 1 mM
  faraday: 96485.33212 C/mol # stated again, so that a wrong constant in the engine shows
  thermal: (8.314462618 J/(mol K))*(298.15 K)/faraday
geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline: [[0, 0], { to: [a, 0], name: disk }, [2*a, 0], { to: [0, 2*a], center: [0, 0], open: true }]
species:
  O: { diffusivity: DO, bulk: c }
  R: { diffusivity: DR }
electrodes:
  disk:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R }
tolerance: 1e-5
expect:
  -disk.current/(4*faraday*DO*c*a): { value: 1/(1 + DO/DR*exp(E/thermal)), label: I/4FDca }

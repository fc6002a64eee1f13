# A rotating disk reduces O, and a ring collects the R that the flow carries out to it.
# The ring's current over the disk's is the collection efficiency.
#   galvafem run ring-disk.yaml
#   galvafem sweep ring-disk.yaml --vary speed=400rpm,900rpm,1600rpm
title: Rotating ring–disk electrode

parameters:
  speed: 400 rpm
  E: -0.4 V # of the disk
  D: 1e-5 cm2/s

tolerance: 1e-3

geometry:
  coordinates: axisymmetric # x is the radius and y the distance from the disk
  unit: mm # of bare coordinates
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [2.5, 0], name: disk } # names the edge that ends here
        - [3.25, 0]
        - { to: [3.75, 0], name: ring }
        - [5, 0]
        - { to: [0, 5], center: [0, 0], open: true }

species:
  O: { diffusivity: D, bulk: 1 mM }
  R: { diffusivity: D }

flow: { rotation: speed, viscosity: 0.01 cm2/s }

# If R decays on its way, the ring collects less:
#   reactions: [{ reactants: [R], forward: 5 1/s }]

electrodes:
  disk:
    potential: E
    kinetics: { law: redox, oxidized: O, reduced: R, k0: 0.1 cm/s }
  ring:
    potential: 0.4 V
    kinetics: { law: redox, oxidized: O, reduced: R, k0: 0.1 cm/s }

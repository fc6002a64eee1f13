# The flux to a microdisk after a step to its limiting current. Times nF, it is the current, which falls to 4nFDc r0.
#   galvafem run microdisk.yaml
#   galvafem run microdisk.yaml --set r0=2um
title: Microdisk after a step

parameters:
  r0: 10 um
  D: 1e-5 cm2/s
  c: 1 mM

geometry:
  coordinates: axisymmetric
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk }
        - [2*r0, 0]
        - { to: [0, 2*r0], center: [0, 0], open: true } # the solution goes on for ever, and is at bulk far away

species:
  O: { diffusivity: D, bulk: c }

boundaries:
  disk: { concentration: { O: 0 mM } } # from t = 0 on

probes:
  above: [0, r0]

study: # leave it out for the steady state
  type: transient
  times: { from: 1 ms, to: 10 s, perDecade: 2 }

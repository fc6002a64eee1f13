# A disk electrode flush in an insulating plane, with the counter electrode far away.
#   galvafem run disk.yaml
#   galvafem run disk.yaml --set r0=1mm --set I=0.2mA
title: Disk electrode

parameters: # usable in any quantity below, and changed by --set
  r0: 2.5 mm
  kappa: 0.64 S/cm
  i0: 1 mA/cm2
  I: 1 mA

tolerance: 1e-5 # the mesh is refined until the estimated relative error is below this

geometry:
  coordinates: axisymmetric # x is the radius and y the axis
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk } # names the edge that ends here
        - [2*r0, 0] # an edge with no condition insulates
        - { to: [0, 2*r0], center: [0, 0], open: true } # the bath goes on for ever beyond this arc

materials:
  bath: { conductivity: kappa }

electrodes:
  disk:
    current: I # anodic is positive; or hold it with, say, potential: 0.1 V
    # Without kinetics the electrode is ideal, which gives the primary distribution.
    kinetics: { law: butler-volmer, i0: i0, alphaA: 0.5, alphaC: 0.5 }

probes: # a probe on an electrode also gives the current density there
  centre: [0, 0]
  near-rim: [0.9*r0, 0]
  tip: [0, r0/2]

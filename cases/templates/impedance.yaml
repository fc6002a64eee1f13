# The impedance spectrum of a disk about a steady current. At high frequency the current moves toward the rim, and
# the geometry distorts the semicircle. The summary's last lines say above which frequency.
#   galvafem run impedance.yaml
#   galvafem run impedance.yaml --set I=0.5mA
title: Impedance spectrum

parameters:
  r0: 2.5 mm
  kappa: 1 S/m
  cdl: 50 uF/cm2
  i0: 1 mA/cm2
  I: 0.1 mA

geometry:
  coordinates: axisymmetric # x is the radius and y the axis
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [r0, 0], name: disk }
        - [4*r0, 0]
        - { to: [0, 4*r0], center: [0, 0], open: true } # the bath goes on for ever beyond this arc

materials:
  bath: { conductivity: kappa }

electrodes:
  disk:
    current: I # the steady state about which the cell is linearised
    kinetics: { law: butler-volmer, i0: i0, alphaA: 0.5, alphaC: 0.5 }
    capacitance: cdl # or a constant-phase element, with Q and alpha

probes:
  tip: [0, r0]

study:
  type: impedance
  electrode: disk # add "reference: tip" to measure against that probe in place of far away
  frequencies: { from: 1 Hz, to: 100 kHz, perDecade: 4 }

# A steady current through a disk is cut off at t = 0.1 ms. The disk's potential drops at once by the primary ohmic
# drop; then the double layer evens out and discharges. An interrupter reads the column "E disk − φ tip":
# its fall from the first row to the row at your delay is the ohmic drop that the instrument would report.
#   galvafem run interruption.yaml
title: Current interruption

parameters:
  r0: 2.5 mm
  kappa: 1 S/m
  I: 1 mA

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
    # The run starts from the steady state under "before". Each step holds from its time on.
    current: { before: I, steps: [[0, I], [0.1 ms, 0]] }
    kinetics: { law: butler-volmer, i0: 1 mA/cm2, alphaA: 0.5, alphaC: 0.5 }
    capacitance: 50 uF/cm2

probes:
  tip: [0, r0]

study:
  type: transient
  # Only the times to report; there is no time step to choose. At a switch, the value just after it is given.
  times: [0, 0.1 ms, 0.101 ms, 0.11 ms, 0.2 ms, 0.5 ms, 1 ms, 2 ms, 5 ms, 10 ms]

# Half a period of alternating anodic and cathodic strips, shorted together (Waber 1955).
# The bath is closed six half periods up, which changes the answer by exp(-12 pi).
title: Galvanic strips
parameters:
  c: 1 cm
  kappa: 1 S/m
  wagner: 1 # the interface's resistance over the electrolyte's
geometry:
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [c/2, 0], name: anode }
        - { to: [c, 0], name: cathode }
        - [c, 6*c]
        - [0, 6*c]
materials:
  bath: { conductivity: kappa }
electrodes:
  anode:
    kinetics: { law: linear, resistance: wagner*c/kappa, equilibrium: -1 V }
  cathode:
    kinetics: { law: linear, resistance: wagner*c/kappa, equilibrium: 0 V }
circuit:
  - { between: [anode, cathode], resistance: 0 }
probes:
  mid-anode: [0, 0]

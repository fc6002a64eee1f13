# A potentiostat holds a disk against a reference tip, in a beaker whose side wall carries the counter electrode.
# The drop between the disk and the tip is not compensated: compare the two probes.
#   galvafem run three-electrode.yaml
#   galvafem run three-electrode.yaml --set gap=5mm
title: Three-electrode cell

parameters:
  E: -0.25 V # against the reference
  gap: 1 mm # from the disk to the reference tip
  kappa: 1 S/m

geometry:
  coordinates: axisymmetric # x is the radius and y the axis
  unit: mm # of bare coordinates
  regions:
    bath:
      outline:
        - [0, 0]
        - { to: [2.5, 0], name: working } # names the edge that ends here
        - [20, 0]
        - [20, 10]
        - { to: [20, 25], name: counter }
        - [20, 30]
        - [0, 30]

materials:
  bath: { conductivity: kappa }

electrodes:
  working:
    potential: E
    reference: tip # holds this electrode's potential less the electrolyte's at that probe
    counter: counter # which carries the opposite current
    kinetics: { law: butler-volmer, i0: 0.1 mA/cm2, alphaA: 0.5, alphaC: 0.5, equilibrium: 0 V }
  counter:
    kinetics: { law: butler-volmer, i0: 0.1 mA/cm2, alphaA: 0.5, alphaC: 0.5, equilibrium: 1.2 V }

probes:
  tip: [0, gap]
  surface: [0, 0]

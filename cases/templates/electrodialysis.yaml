# One cell pair of an electrodialysis stack. Salt leaves the diluate channel through two ion-exchange membranes.
# The drawing runs from the middle of one concentrate channel to the middle of the next, where the feed is held.
#   galvafem run electrodialysis.yaml --out pair
#   galvafem sweep electrodialysis.yaml --vary voltage=0.05V:0.3V:6
title: Electrodialysis cell pair

parameters:
  voltage: 0.25 V # across the pair
  feed: 20 mM
  speed: 1 cm/s # the mean in each channel
  gap: 0.4 mm # the width of a channel
  d: 0.1 mm # the thickness of a membrane
  L: 5 cm # along the flow
  X: 1.5 M # the membranes' fixed charge

tolerance: 1e-3

geometry:
  depth: 10 cm
  regions:
    anodeSide:
      outline:
        - [-gap - d, 0]
        - { to: [-gap/2 - d, 0], name: concentrateIn }
        - [-gap/2 - d, L]
        - { to: [-gap - d, L], name: concentrateOut }
        - { to: [-gap - d, 0], name: anode }
    anionExchanger:
      outline: [[-gap/2 - d, 0], [-gap/2, 0], [-gap/2, L], [-gap/2 - d, L]]
    diluate:
      outline: [[-gap/2, 0], { to: [gap/2, 0], name: diluateIn }, [gap/2, L], { to: [-gap/2, L], name: diluateOut }]
    cationExchanger:
      outline: [[gap/2, 0], [gap/2 + d, 0], [gap/2 + d, L], [gap/2, L]]
    cathodeSide:
      outline:
        - [gap/2 + d, 0]
        - { to: [gap + d, 0], name: concentrateIn }
        - { to: [gap + d, L], name: cathode }
        - { to: [gap/2 + d, L], name: concentrateOut }

species:
  Na: { diffusivity: 1.33e-9 m2/s, bulk: feed, charge: 1 }
  Cl: { diffusivity: 2.03e-9 m2/s, bulk: feed, charge: -1 }

materials:
  anionExchanger: { fixedCharge: X, porosity: 0.3, tortuosity: 4 }
  cationExchanger: { fixedCharge: -X, porosity: 0.3, tortuosity: 4 }

flow: # laminar in each channel. None enters a membrane
  velocity: [0, "1.5*speed*(1 - (2*min(abs(x), gap + d - abs(x))/gap)^2)"]

boundaries:
  diluateIn: { outlet: true } # the flow may cross it, and what comes in is the feed
  concentrateIn: { outlet: true }
  diluateOut: { outlet: true }
  concentrateOut: { outlet: true }
  anode: { concentration: bulk }
  cathode: { concentration: bulk }

electrodes:
  anode: { potential: voltage }
  cathode: { potential: 0 V }

probes:
  depleted: [gap/2, L/2] # on a face, a probe reads the solution
  membrane: [gap/2 + d/2, L/2]

outputs:
  removed: boundaries.diluateIn.flux.Cl + boundaries.diluateOut.flux.Cl
  desalination: removed/(feed*speed*gap*(10 cm))
  efficiency: (96485.33212 C/mol)*removed/anode.current

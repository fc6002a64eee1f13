# Copper plating onto a thin seed layer that is fed at one end. The seed's own resistance crowds the current there.
#   galvafem run resistive-foil.yaml
#   galvafem run resistive-foil.yaml --set seed=1um
title: Plating onto a resistive seed layer

parameters:
  seed: 0.1 um # its thickness
  length: 5 cm
  gap: 1 cm

geometry:
  depth: 5 cm
  regions:
    foil: # a metal that is not one potential is a region of its own
      outline:
        - [0, -seed]
        - [length, -seed]
        - [length, 0]
        - { to: [0, 0], name: surface } # shared with the bath
        - { to: [0, -seed], name: clamp }
    bath:
      outline:
        - [0, 0]
        - [length, 0]
        - [length, gap]
        - { to: [0, gap], name: anode }

materials:
  foil: { conductivity: 5e7 S/m }
  bath: { conductivity: 0.5 S/cm }

interfaces:
  surface: # the potential jumps here, by the laws that an electrode would have
    metal: foil
    kinetics:
      name: copper
      law: butler-volmer
      i0: 1 mA/cm2
      alphaA: 1.5
      alphaC: 0.5
      deposit: { molarMass: 63.55 g/mol, density: 8.96 g/cm3, electrons: 2 }

electrodes:
  clamp: { current: -0.5 A } # an ideal electrode on a metal is a contact
  anode: { potential: 0 V }

probes:
  near: [0.1*length, 0]
  far: [length, 0]

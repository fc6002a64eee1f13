# A disk that its own current heats. The conductivity and the kinetics follow the temperature u.
#   galvafem run heated-cell.yaml --out heated-cell
#   galvafem sweep heated-cell.yaml --vary I=10mA,30mA,50mA --out heating
title: Heated disk

parameters:
  I: { value: 30 mA, min: 1 mA, max: 60 mA }
  Ea: { value: 40 kJ/mol, min: 0 kJ/mol, max: 80 kJ/mol } # the activation energy of the reaction
  T0: 25 degC

geometry:
  unit: mm
  coordinates: axisymmetric
  regions:
    bath:
      outline: [[0, 0], { to: [1, 0], name: disk }, [2, 0], { to: [0, 2], center: [0, 0], open: true }]

fields: # storage ∂u/∂t = ∇·(diffusion ∇u) + source. Far away, u keeps its initial value.
  u: { unit: K, initial: T0, storage: 4.2 J/(cm3 K), diffusion: 0.6 W/(m K), source: joule }
boundaries:
  disk: { flux: { u: i*(E - phi) } } # the heat of the overpotential, into the bath
temperature: u # T and RT/F are now local

materials:
  bath: { conductivity: 10 S/m*(1 + (u - T0)/(50 K)) }
electrodes:
  disk:
    current: I
    kinetics: { law: butler-volmer, i0: 10 mA/cm2*exp(-Ea/R*(1/T - 1/T0)), alphaA: 0.5, alphaC: 0.5 }

probes: { centre: [0, 0] }
outputs:
  warming: centre.u - T0

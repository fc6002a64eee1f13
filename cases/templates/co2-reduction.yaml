# CO2 is reduced to CO on silver in a bicarbonate buffer, beside hydrogen evolution. Both reactions make hydroxide, which
# raises the pH at the surface and turns some of the CO2 into carbonate before it arrives.
#   galvafem run co2-reduction.yaml
#   galvafem run co2-reduction.yaml --set buffer=0.5M
title: CO2 reduction in bicarbonate

parameters:
  j: 5 mA/cm2
  buffer: 0.1 M # of KHCO3
  saturated: 34.2 mM # CO2 at 1 bar
  delta: 100 um # the diffusion layer
  K1: 4.44e-7 M # CO2 + H2O = HCO3 + H
  K2: 4.66e-11 M # HCO3 = CO3 + H
  Kw: 1e-14 M2
  acid: K1*saturated/buffer # the protons in the bulk

geometry:
  layers: [{ name: solution, thickness: delta }]
  area: 1 cm2

species:
  CO2: { diffusivity: 1.91e-5 cm2/s, bulk: saturated }
  HCO3: { diffusivity: 1.19e-5 cm2/s, bulk: buffer, charge: -1 }
  CO3: { diffusivity: 0.92e-5 cm2/s, bulk: K2*buffer/acid, charge: -2 }
  H: { diffusivity: 9.31e-5 cm2/s, bulk: acid, charge: 1 }
  OH: { diffusivity: 5.27e-5 cm2/s, bulk: Kw/acid, charge: -1 }
  K: { diffusivity: 1.96e-5 cm2/s, bulk: buffer + (2*K2*buffer + Kw)/acid - acid, charge: 1 }

reactions:
  # Protons move at once.
  - { reactants: [], products: [H, OH], equilibrium: Kw }
  - { reactants: [HCO3], products: [CO3, H], equilibrium: K2 }
  # CO2 reacts slowly, with water and with hydroxide.
  - { reactants: [CO2], products: [HCO3, H], forward: 0.037 1/s, backward: (0.037 1/s)/K1 }
  - { reactants: [CO2, OH], products: [HCO3], forward: 2230 1/(M s), backward: (2230 1/(M s))*Kw/K1 }

boundaries:
  right: { concentration: bulk }

electrodes:
  right: { potential: 0 V } # the stirred bath
  left:
    currentDensity: -j
    kinetics: # `produces` is for each electron of an anodic current, so these take CO2 and make OH
      - name: CO
        law: formula
        i: -(1e-4 mA/cm2)*(CO2/saturated)*exp(-0.45*F*eta/(R*T))
        equilibrium: -0.51 V
        produces: { CO2: 0.5, OH: -1 }
      - name: H2
        law: tafel
        i0: 1e-5 mA/cm2
        alphaC: 0.35
        equilibrium: -0.4 V
        produces: { OH: -1 }

probes:
  surface: [0]

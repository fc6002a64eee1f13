# The endless line of Cahan, Daroux and Yeager, with the values of their Figure 4 for copper.
title: Endless strip line
model: strip-line
parameters: { rhoMetal: 1.7e-8 ohm m, rhoElectrolyte: 1e8 ohm m, u: 0.1 mm }
width: 1 cm
gap: u
metal: { resistivity: rhoMetal, skin: resistive }
electrolyte: { resistivity: rhoElectrolyte, permittivity: 81 }
interface: { capacitance: 50 uF/cm2 }
study: { type: impedance, frequencies: [100 Hz, 10 kHz, 1 MHz, 100 MHz] }

# A film of resistivity rho grows by dh/dt = c i, in series with the bath's resistance R0, under the voltage V.
# Then R0 h + rho h^2/2 = c V t, which is the parabolic law of growth. With no kinetics, the film starts at no resistance at all.
title: Growing film
parameters:
  V: 100 V
  rho: 1e6 ohm m
  c: 2e-8 m3/C
  kappa: 0.2 S/m
  gap: 5 cm
  R0: gap/kappa
geometry:
  layers: [{ name: bath, thickness: gap }]
materials:
  bath: { conductivity: kappa }
fields:
  h: { unit: m, on: left, source: c*i }
electrodes:
  left: { potential: V, film: rho*h }
  right: { potential: 0 V }
probes:
  surface: [0]
study: { type: transient, times: [0 s, 10 ms, 1 s, 100 s] }
tolerance: 1e-6
expect:
  surface.h: { value: 2*c*V*t/(R0 + sqrt(R0^2 + 2*rho*c*V*t)), label: h (m) }
  surface.currentDensity: { value: V/sqrt(R0^2 + 2*rho*c*V*t), label: i (A/m²) }

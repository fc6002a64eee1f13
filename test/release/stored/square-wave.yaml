title: Square-wave voltammogram

parameters:
  f: 25 Hz
  Esw: 25 mV # half the distance from the top of the square wave to its bottom
  dE: 50 mV
  r0: 1.5 mm
  D: 7.6e-6 cm2/s
  c: 1 mM
  E0: 0.2 V # the formal potential
  k0: 0.05 cm/s

tolerance: 1e-3

geometry: # for a small disk, whose rim matters, take the geometry of the template `voltammogram`
  layers: [{ name: bath, thickness: open }]
  area: pi*r0^2

species:
  O: { diffusivity: D, bulk: c }
  R: { diffusivity: D }

electrodes:
  left:
    potential: { squareWave: { from: 0.5 V, to: -0.1 V, step: dE, amplitude: Esw, frequency: f } }
    kinetics: { law: redox, oxidized: O, reduced: R, formal: E0, k0: k0 } # Nernstian without k0

study: { type: transient } # the scan brings its own times

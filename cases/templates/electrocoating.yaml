# Cathodic electrocoating of a box section. The paint insulates where it lands, which drives the current ever deeper into
# the gap. The throwing power is the film at the far end over the film outside.
#   galvafem run electrocoating.yaml
#   galvafem sweep electrocoating.yaml --vary U=150V,250V,350V
title: Electrocoating and its throwing power

parameters:
  U: 250 V
  gap: 6 mm
  length: 150 mm
  rho: 3e8 ohm cm # of the wet film
  yield: (25 mg/C)/(1.3 g/cm3) # the volume of paint for each coulomb

tolerance: 1e-3

geometry:
  unit: mm # of bare coordinates; this is half of the section
  regions:
    bath:
      outline:
        - [-60, 0]
        - [length, 0]
        - [length, gap/2]
        - { to: [0, gap/2], name: part } # names the edge that ends here
        - { to: [0, 30], name: part }
        - [-60, 30]
        - { to: [-60, 0], name: anode }

materials:
  bath: { conductivity: 1.5 mS/cm }

fields:
  h: { unit: m, on: part, source: -yield*i } # the thickness, which starts at zero; a cathodic i is negative

electrodes:
  anode: { potential: { ramps: [[0 s, 0 V], [15 s, U]] } }
  part: { potential: 0 V, film: rho*h }

probes:
  outside: [0, 20]
  middle: [length/2, gap/2]
  deepest: [length, gap/2]

outputs:
  throwingPower: deepest.h/outside.h
  coated: { mean: h > 10 um, over: part } # the share of the area

study: { type: transient, times: [15 s, 30 s, 1 min, 2 min, 3 min] }

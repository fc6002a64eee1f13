# Battery plates of any outline, as two resistive sheets. Move a lug and compare the loss and the spread.
#   galvafem run plate-sheets.yaml
#   galvafem run plate-sheets.yaml --set lugAt=60mm
title: Plates with lugs
model: plates

parameters:
  lugAt: 10 mm # the left side of the positive lug

geometry:
  unit: mm
  regions:
    paste: # every region that is no lug is active; it may have holes, or come from a drawing
      outline: [[0, 0], [140, 0], [140, 120], [0, 120]]
    positiveLug:
      outline:
        - [lugAt, 120]
        - [lugAt + 20 mm, 120]
        - [lugAt + 20 mm, 140]
        - { to: [lugAt, 140], name: plus }
    negativeLug:
      outline:
        - [110, 120]
        - [130, 120]
        - [130, 140]
        - { to: [110, 140], name: minus }

positive:
  tab: plus # the edge at the terminal's potential
  sheet: { x: 2.4 mohm, y: 1.2 mohm } # per square; each may be a law in Q and I
  lugs: { positiveLug: 0.2 mohm } # bare metal of this plate alone

negative:
  tab: minus
  sheet: 1 mohm
  lugs: { negativeLug: 0.2 mohm }

element: # per area, as Q and I are here
  resistance: { formula: "0.27 + 3*Q + 0.002*exp(150*Q)", unit: ohm cm2, with: { Q: Ah/cm2 } }

current: 2 A

probes:
  foot: [70, 0]

study:
  type: transient
  times: [0, 80 min, 160 min]

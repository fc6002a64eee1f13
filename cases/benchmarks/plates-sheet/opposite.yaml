# Rectangular sheets. With both tabs along whole edges of the same direction they are a continuous ladder.
title: Rectangular sheets, with tabs at opposite ends
model: plates
parameters:
  positive: 2*5.375 mohm # each sheet is two squares long
  negative: 2*3.27 mohm
  element: (3.2 ohm cm2)/(200 cm2)
  rails: positive + negative
  nu: sqrt(rails/element)
  top: nu*(positive*cosh(nu) + negative)/(rails*sinh(nu))
  ends: ((positive^2 + negative^2)*cosh(nu) + 2*positive*negative)/(nu*sinh(nu))
geometry:
  unit: cm
  regions:
    plate:
      outline:
        - [0, 0]
        - { to: [10, 0], name: bottom }
        - [10, 20]
        - { to: [0, 20], name: top }
        - { to: [0, 0], name: left }
positive: { tab: top, sheet: { x: 16 mohm, y: 5.375 mohm } }
negative: { tab: bottom, sheet: { x: 13 mohm, y: 3.27 mohm } }
element: { resistance: 3.2 ohm cm2 }
current: 1 A
probes: { top: [5, 20], middle: [5, 10] }
map: { columns: 1, rows: 1 }
study: { type: transient, times: [0] }
tolerance: 1e-6
expect:
  loss/(1 A): { value: (positive*negative + ends)/rails, label: [resistance (Ω)] }
  area*probes.top.current/(1 A): { value: top, label: [share at the top] }
  area*probes.middle.current/(1 A): { value: nu*cosh(nu/2)/sinh(nu), scale: top, label: [share at the middle] }

tolerance: 1.0e-6
parameters: { height: 0.2 mm, waves: 2 }
geometry:
  unit: mm
  regions:
    bath:
      outline:
        - { curve: [10*s, height*cos(2*pi*waves*s)], s: [0, 1], name: floor }
        - [10, 6]
        - [0, 6]
      holes:
        - [{ curve: [5 + 2*cos(s), 4 + 0.5*sin(s)], s: [2*pi, 0], name: wire }]
materials: { bath: { conductivity: 5 S/m } }
electrodes:
  wire: { potential: 0.1 V }
  floor: { potential: 0 V, kinetics: { law: linear, resistance: 2 ohm cm2 } }
probes: { crest: [5, height] }

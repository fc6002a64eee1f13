title: flow-through porous half cell
parameters: { j: 100 mA/cm2, u: 5 mm/s, H: 100 mm, D: 3.9e-10 m2/s }
tolerance: 1e-3
geometry:
  unit: mm
  depth: 10 cm
  regions:
    pos:
      {
        outline:
          [
            [0, 0],
            { to: [3, 0], name: pin },
            { to: [3, H], name: pcc },
            { to: [0, H], name: pout },
            { to: [0, 0], name: mem },
          ],
      }
materials:
  pos:
    {
      conductivity: 25 S/m,
      porous:
        {
          conductivity: 300 S/m,
          area: 2e4 m2/m3,
          kinetics: { law: redox, oxidized: V5, reduced: V4, formal: 1.0 V, k0: 3e-6 m/s },
        },
    }
species:
  V4: { diffusivity: D, bulk: 0.8 M }
  V5: { diffusivity: D, bulk: 0.8 M }
flow: { velocity: [0, u] }
boundaries:
  pin: { concentration: { V4: 0.8 M, V5: 0.8 M } }
  pout: { outlet: true }
electrodes:
  mem: { potential: 0 V }
  pcc: { currentDensity: j, contact: matrix }
probes: { pout: [1.5, H] }

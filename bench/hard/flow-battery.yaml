title: vanadium flow cell
parameters: { j: 100 mA/cm2, u: 5 mm/s, H: 100 mm }
tolerance: 1e-3
geometry:
  unit: mm
  depth: 10 cm
  regions:
    neg:
      {
        outline:
          [
            [0, 0],
            { to: [3, 0], name: nin },
            { to: [3, H], name: m1 },
            { to: [0, H], name: nout },
            { to: [0, 0], name: ncc },
          ],
      }
    mem: { outline: [[3, 0], [3.18, 0], { to: [3.18, H], name: m2 }, [3, H]] }
    pos:
      {
        outline: [[3.18, 0], { to: [6.18, 0], name: pin }, { to: [6.18, H], name: pcc }, { to: [3.18, H], name: pout }],
      }
materials:
  neg:
    {
      conductivity: 20 S/m,
      porous:
        {
          conductivity: 300 S/m,
          area: 2e4 m2/m3,
          kinetics: { law: redox, oxidized: V3, reduced: V2, formal: -0.26 V, k0: 1e-6 m/s },
        },
    }
  mem: { conductivity: 8 S/m }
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
  V2: { diffusivity: 2.4e-10 m2/s, bulk: 0.8 M }
  V3: { diffusivity: 2.4e-10 m2/s, bulk: 0.8 M }
  V4: { diffusivity: 3.9e-10 m2/s, bulk: 0.8 M }
  V5: { diffusivity: 3.9e-10 m2/s, bulk: 0.8 M }
flow: { velocity: [0, "u*((x < 3 mm) + (x > 3.18 mm))"] }
boundaries:
  nin: { outlet: true }
  nout: { outlet: true }
  pin: { outlet: true }
  pout: { outlet: true }
  m1: { flux: { V2: 0 } }
  m2: { flux: { V2: 0 } }
electrodes:
  ncc: { potential: 0 V, contact: matrix }
  pcc: { currentDensity: j, contact: matrix }
probes: { nout: [1.5, H], pout: [4.68, H] }

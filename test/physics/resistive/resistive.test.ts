import { describe, expect, it } from "vitest";
import { describeError, InputError, parseCase, solve } from "../../../api/index.ts";

const THERMAL = (8.314462618 * 298.15) / 96485.33212;
const EPSILON = 8.8541878128e-12;

/** A metal of 2 Ω under an electrolyte of 10 Ω, both 1 m² in area. */
const stack = (face, drive, rest = "") => `
tolerance: 1e-7
geometry:
  regions:
    metal: { outline: [[0, -1], { to: [1, -1], name: back }, [1, 0], { to: [0, 0], name: face }] }
    bath: { outline: [[0, 0], [1, 0], [1, 1], { to: [0, 1], name: top }] }
materials: { metal: { conductivity: 0.5 }, bath: { conductivity: 0.1 } }
interfaces: { face: { metal: metal, ${face} } }
electrodes: { back: { ${drive} }, top: { potential: 0 } }
probes: { on: [0.5, 0], within: [0.5, -0.5] }
${rest}`;

const layer = (porous, drive, rest = "") => `
tolerance: 1e-6
geometry: { regions: { felt: { outline: [[0, 0], { to: [1, 0], name: front }, [1, 1], { to: [0, 1], name: back }] } } }
materials: { felt: { conductivity: 1, porous: { area: 3, ${porous} } } }
electrodes: { back: { contact: matrix, ${drive} }, front: { potential: 0 } }
probes: { front: [0.5, 0], back: [0.5, 1] }
${rest}`;

const run = (text) => solve(parseCase(text));

function refusal(text) {
  try {
    run(text);
  } catch (error) {
    if (error instanceof InputError) return describeError(error);
    throw error;
  }
  return "no error";
}

describe("an interface", () => {
  const kinetics = "kinetics: { name: main, law: butler-volmer, i0: 1e-9, alphaA: 0.5, alphaC: 0.5, equilibrium: 3 }";

  it.each(["fem", "fd"])("adds its overpotential to the two ohmic drops, by %s", (method) => {
    const { electrodes, interfaces, probes } = run(stack(kinetics, "current: 0.1", `method: ${method}`));
    const jump = 3 + 2 * THERMAL * Math.asinh(0.1 / 2e-9);
    expect(electrodes.back.potential).toBeCloseTo(1.2 + jump, 7);
    expect(interfaces.face.current).toBeCloseTo(0.1, 9);
    expect(interfaces.face.reactions.main.current).toBeCloseTo(0.1, 9);
    expect(interfaces.face.area).toBeCloseTo(1, 12);
    expect(probes.on.potential).toBeCloseTo(1, 7);
    expect(probes.on.currentDensity).toBeCloseTo(0.1, 7);
    expect(probes.within.potential).toBeCloseTo(1.1 + jump, 7);
  });

  it("charges from its rest potential as an RC circuit does", () => {
    const face = "capacitance: 0.5, kinetics: { law: linear, resistance: 4, equilibrium: 1.5 }";
    const { times, electrodes, interfaces } = run(
      stack(face, "current: 0.1", "study: { type: transient, times: [0, 1, 5] }"),
    );
    times.forEach((t, k) => {
      expect(electrodes.back.potential[k]).toBeCloseTo(1.5 + 1.2 + 0.4 * (1 - Math.exp(-t / 2)), 6);
      expect(interfaces.face.current[k]).toBeCloseTo(0.1, 7);
    });
  });

  it("blocks with a capacitance alone", () => {
    const { impedance } = run(
      stack("capacitance: 0.5", "current: 0", "study: { type: impedance, electrode: back, frequencies: [1] }"),
    );
    expect(impedance.re[0]).toBeCloseTo(12, 6);
    expect(impedance.im[0]).toBeCloseTo(-1 / Math.PI, 6);
    expect(refusal(stack("capacitance: 0.5", "current: 1"))).toMatch(/steady current of 1 A.*"face".*blocks/s);
  });

  it("lets a loose piece of metal carry current through itself", () => {
    const { interfaces, electrodes } = run(`
tolerance: 1e-6
geometry:
  farField: [1, 0]
  regions:
    bath:
      outline: [[3, 0], { to: [3, 0], center: [0, 0], open: true }]
      holes: [{ circle: [0, 0], radius: 1, name: skin }]
    rod: { outline: [[1, 0], { to: [1, 0], center: [0, 0] }] }
materials: { bath: { conductivity: 1 }, rod: { conductivity: 4 } }
interfaces: { skin: { metal: rod, kinetics: { law: linear, resistance: 0.5 } } }`);
    // i = 2κE cos θ/(1 + κRt/a + κ/σ), and its positive half integrates to twice its peak.
    expect(interfaces.skin.anodicCurrent / (4 / 1.75)).toBeCloseTo(1, 6);
    expect(Math.abs(interfaces.skin.current)).toBeLessThan(1e-10);
    expect(electrodes).toEqual({});
  });

  it.each([
    [
      "an unknown metal",
      stack("capacitance: 1", "current: 0").replace("metal: metal,", "metal: metl,"),
      /no region "metl".*metal/s,
    ],
    ["no law", stack("", "current: 0"), /Add "kinetics" or a "capacitance"/],
    [
      "an outer edge",
      stack("capacitance: 1", "current: 0").replace(
        "[1, 0], { to: [0, 0], name: face }",
        "{ to: [1, 0], name: face }, [0, 0]",
      ),
      /metal on one side/,
    ],
    [
      "a current that its Tafel law cannot give",
      stack("kinetics: { law: tafel, i0: 1, alphaA: 0.5 }", "current: -1"),
      /"face".*anodic Tafel/s,
    ],
  ])("refuses %s", (_, text, message) => expect(refusal(text)).toMatch(message));
});

describe("a permittivity", () => {
  const slab = (study) => `
tolerance: 1e-6
geometry: { regions: { bath: { outline: [[0, 0], { to: [1, 0], name: a }, [1, 2], { to: [0, 2], name: b }] } } }
materials: { bath: { conductivity: 1e-3, permittivity: 80 } }
electrodes: { a: { current: 1e-3 }, b: { potential: 0 } }
probes: { on: [0.5, 0] }
study: ${study}`;
  const relaxation = (80 * EPSILON) / 1e-3;

  it("gives the bulk its semicircle", () => {
    const { impedance } = run(
      slab(`{ type: impedance, electrode: a, frequencies: [${1 / (2 * Math.PI * relaxation)}] }`),
    );
    expect(impedance.re[0]).toBeCloseTo(1000, 3);
    expect(impedance.im[0]).toBeCloseTo(-1000, 3);
  });

  it("delays the ohmic drop, while the displacement current carries the rest", () => {
    const { electrodes, probes } = run(slab(`{ type: transient, times: [0, ${relaxation}, ${30 * relaxation}] }`));
    [0, 2 * (1 - Math.exp(-1)), 2].forEach((volts, k) => {
      expect(electrodes.a.potential[k]).toBeCloseTo(volts, 5);
      expect(probes.on.currentDensity[k]).toBeCloseTo(1e-3, 8);
    });
  });
});

describe("a porous region", () => {
  it("follows the closed form for Tafel kinetics and a perfect matrix", () => {
    const { probes } = run(
      layer(
        "conductivity: 1e12, kinetics: { law: tafel, i0: 1e-8, alphaA: 0.5, equilibrium: 1 }",
        `current: ${4 * THERMAL * Math.tan(1)}`,
      ),
    );
    // θ tan θ = I L/(2κb) gives θ = 1, and the front works harder than the back by sec²θ.
    expect(Math.exp((probes.back.potential - probes.front.potential) / (2 * THERMAL))).toBeCloseTo(
      1 / Math.cos(1) ** 2,
      4,
    );
  });

  it.each(["fem", "fd"])("has the resistance of Newman and Tobias, by %s", (method) => {
    const { electrodes } = run(
      layer(`conductivity: 10, kinetics: { law: linear, resistance: ${3.3 / 4} }`, "current: 1", `method: ${method}`),
    );
    expect(electrodes.back.potential).toBeCloseTo(0.592196, 5);
  });

  it("starts with both phases in parallel, and stores the charge that it is given", () => {
    const { electrodes, probes } = run(
      layer(
        "conductivity: 4, capacitance: 2",
        "current: { steps: [[0, 1], [3, 0]] }",
        "study: { type: transient, times: [0, 200] }",
      ),
    );
    expect(electrodes.back.potential[0]).toBeCloseTo(1 / 5, 5);
    expect(probes.back.matrixPotential[1] - probes.back.potential[1]).toBeCloseTo(3 / 6, 5);
  });

  it("resolves a penetration depth of a ten-thousandth of its width with few unknowns", () => {
    // With a perfect matrix, de Levie's Z = (1 − j)/√(2ωκaC) for a thick layer.
    const study = `study: { type: impedance, electrode: back, frequencies: [${1e8 / (2 * Math.PI * 3)}] }`;
    const { impedance, unknowns } = run(layer("conductivity: 1e14, capacitance: 1", "current: 0", study));
    expect(impedance.re[0] * Math.sqrt(2e8)).toBeCloseTo(1, 5);
    expect(impedance.im[0] * Math.sqrt(2e8)).toBeCloseTo(-1, 5);
    expect(unknowns).toBeLessThan(20_000);
  });

  it.each([
    ["kinetics: { law: linear, resistance: 10, equilibrium: 0.02 },", 0.02, 0],
    ["", 0, 0.01],
  ])("starts at its own rest potential, beside one with another: %s", (kinetics, rest, current) => {
    const porous = (laws) => `{ conductivity: 1, porous: { area: 1000, conductivity: 1, ${laws} capacitance: 0.2 } }`;
    const { probes, scales } = run(`
tolerance: 1e-3
geometry:
  regions:
    first: { outline: [[0, 0], { to: [1, 0], name: front }, [1, 1], [0, 1]] }
    second: { outline: [[0, 1], [1, 1], [1, 2], { to: [0, 2], name: back }] }
materials:
  first: ${porous("kinetics: { law: linear, resistance: 10, equilibrium: 0.05 },")}
  second: ${porous(kinetics)}
electrodes: { back: { contact: matrix, current: ${current} }, front: { potential: 0 } }
probes: { first: [0.5, 0.5], second: [0.5, 1.5] }
study: { type: transient, times: [1] }`);
    // Current passes between the phases only within about √(κt/2aC) = 5 cm of each region's ends.
    const drop = ({ matrixPotential, potential }) => matrixPotential[0] - potential[0];
    expect(Math.abs(drop(probes.first) - 0.05)).toBeLessThan(1e-3 * scales.probes.first.potential);
    expect(Math.abs(drop(probes.second) - rest)).toBeLessThan(1e-3 * scales.probes.first.potential);
  });

  it("refuses a matrix contact where there is no matrix", () => {
    expect(refusal(stack("capacitance: 1", "current: 0, contact: matrix"))).toMatch(/touches no porous region/);
  });
});

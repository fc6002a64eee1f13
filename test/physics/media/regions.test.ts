import { describe, expect, test } from "vitest";
import { FARADAY, layers, misfit, SALT, steady, strips, THERMAL_VOLTAGE, transient } from "./cells.ts";

const WIDTHS = { film: 2e-5, bath: 1e-4 };
const SHAPES = [
  { name: "layers", geometry: layers(WIDTHS), at: (x: number) => [x] },
  { name: "a drawing", geometry: strips(WIDTHS), at: (x: number) => [x, 3e-5] },
  { name: "a grid", geometry: layers(WIDTHS), at: (x: number) => [x], method: "fd" },
];
const FILM = { film: { diffusivity: { O: 1e-10 }, partition: { O: 3 }, porosity: 0.5, tortuosity: 2 } };

describe.each(SHAPES)("a film in $name", ({ geometry, at, method }) => {
  test("adds its resistance to a limiting current, and probes read the true concentration", () => {
    const { electrodes, probes } = steady({
      geometry,
      method,
      species: { O: { diffusivity: 1e-9, bulk: 2 } },
      materials: FILM,
      boundaries: { right: { concentration: "bulk" } },
      electrodes: { left: { potential: -1, kinetics: { law: "redox", oxidized: "O" } } },
      probes: { inside: at(1e-5), face: at(2e-5) },
    });
    const inFilm = 2e-5 / (3 * 0.25 * 1e-10);
    const flux = 2 / (inFilm + 1e-4 / 1e-9);
    expect(misfit(electrodes.left.current, -FARADAY * flux)).toBeLessThan(1e-6);
    expect(misfit(probes.face.concentration.O, flux * inFilm)).toBeLessThan(2e-6);
    expect(misfit(probes.inside.concentration.O, 1.5 * flux * inFilm)).toBeLessThan(2e-6);
  });

  test("keeps a confined catalyst, whose reaction runs nowhere else", () => {
    const { boundaries, probes } = steady({
      geometry,
      method,
      species: { O: { diffusivity: 1e-9, bulk: 2 }, E: { diffusivity: 1e-12, bulk: 5, regions: "film" } },
      materials: FILM,
      reactions: [{ reactants: ["O", "E"], products: ["E"], forward: 0.1 }],
      boundaries: { right: { concentration: "bulk" } },
      probes: { inside: at(1e-5), outside: at(5e-5) },
    });
    const depth = Math.sqrt(0.5e-10 / 0.5);
    const uptake = ((3 * 0.25e-10) / depth) * Math.tanh(2e-5 / depth);
    expect(misfit(boundaries.right.flux.O, 2 / (1 / uptake + 1e5))).toBeLessThan(1e-6);
    expect(probes.inside.concentration.E).toBeCloseTo(5, 8);
    expect(probes.outside.concentration.E).toBe(0);
  });
});

describe("initial concentrations", () => {
  const closed = {
    geometry: layers(WIDTHS),
    species: { O: { diffusivity: 1e-9, initial: "6 mM*(x < 20 um)" } },
    materials: FILM,
    probes: { inside: [1e-5], outside: [1e-4] },
    outputs: { held: { integral: "0.5*O", over: "film" }, free: { integral: "O", over: "bath" } },
  };
  const level = (6 * 1e-5) / (3e-5 + 1e-4);

  test("a film releases what it starts with, and the amount is conserved", () => {
    const { outputs, probes } = transient([0, 0.1, 3, 500], closed);
    for (const k of [0, 1, 2, 3]) expect(misfit(outputs.held[k] + outputs.free[k], 6e-5)).toBeLessThan(1e-5);
    expect(probes.inside.concentration.O[0]).toBe(6);
    expect(misfit(probes.inside.concentration.O[3], 3 * level)).toBeLessThan(2e-5);
  });

  test("they decide the steady state of a closed cell", () => {
    expect(misfit(steady(closed).probes.outside.concentration.O, level)).toBeLessThan(1e-6);
  });

  test("a cosine decays at its own rate, which the tortuosity lowers and the porosity does not", () => {
    const cell = {
      geometry: layers({ felt: 1e-4 }),
      species: { O: { diffusivity: 1e-9, bulk: 1, initial: "(1 + cos(pi*x/(100 um)))*1 mM" } },
      materials: { felt: { porosity: 0.25 } },
      probes: { wall: [0] },
    };
    const rate = (0.5e-9 * Math.PI ** 2) / 1e-8;
    expect(transient([2], cell).probes.wall.concentration.O[0]).toBeCloseTo(1 + Math.exp(-2 * rate), 5);
    expect(misfit(steady({ ...cell, study: { type: "modes", count: 2 } }).rates[1], rate)).toBeLessThan(1e-6);
  });

  test("a double layer starts at the rest potential that they give", () => {
    const { electrodes } = transient([0, 1], {
      geometry: layers({ film: 1e-4 }),
      species: { O: { diffusivity: 1e-9, initial: 4 }, R: { diffusivity: 1e-9, bulk: 1 } },
      materials: { film: { partition: { R: 0.5 } } },
      electrodes: {
        left: { current: 0, capacitance: 0.2, kinetics: { law: "redox", oxidized: "O", reduced: "R", k0: 1e-6 } },
      },
    });
    for (const potential of electrodes.left.potential)
      expect(misfit(potential, THERMAL_VOLTAGE * Math.log(8))).toBeLessThan(1e-5);
  });

  test("a buffer that starts as a step keeps its totals in a porous cell", () => {
    const { outputs, probes } = transient([0.5, 400], {
      tolerance: 1e-4,
      geometry: layers({ felt: 5e-5, bath: 5e-5 }),
      species: {
        A: { diffusivity: 1e-9, initial: "4 mM*(x < 50 um)" },
        B: { diffusivity: 2e-9, bulk: 1 },
        AB: { diffusivity: 0.5e-9 },
      },
      materials: { felt: { porosity: 0.5, diffusivity: { AB: 1e-10 } } },
      reactions: [{ reactants: ["A", "B"], products: ["AB"], equilibrium: 2 }],
      probes: { end: [1e-4] },
      outputs: { held: { integral: "0.5*(A + AB)", over: "felt" }, free: { integral: "A + AB", over: "bath" } },
    });
    for (const k of [0, 1]) expect(misfit(outputs.held[k] + outputs.free[k], 1e-4)).toBeLessThan(1e-4);
    const sum = 4 / 3 + 1 + 0.5;
    expect(misfit(probes.end.concentration.AB[1], (sum - Math.sqrt(sum ** 2 - 16 / 3)) / 2)).toBeLessThan(2e-4);
  });
});

describe("porous electrodes", () => {
  test("with no conductivity anywhere, a catalyst layer has Thiele's effectiveness", () => {
    const kinetics = { law: "redox", oxidized: "O", k0: 1e-9, formal: 1 };
    const { electrodes } = steady({
      geometry: layers({ catalyst: 1e-5 }),
      species: { O: { diffusivity: 1e-9, bulk: 1 } },
      materials: { catalyst: { porosity: 0.25, porous: { conductivity: 1e9, area: 1e6, kinetics } } },
      boundaries: { right: { concentration: "bulk" } },
      electrodes: { left: { contact: "matrix", potential: 0.5 } },
    });
    const constant = 1e6 * 1e-9 * Math.exp(0.25 / THERMAL_VOLTAGE);
    const supplied = 1 - 1000 * Math.exp(-0.5 / THERMAL_VOLTAGE);
    const flux = supplied * Math.sqrt(constant * 0.125e-9) * Math.tanh(1e-5 * Math.sqrt(constant / 0.125e-9));
    expect(misfit(electrodes.left.current, -FARADAY * flux)).toBeLessThan(2e-6);
  });

  test("ions migrate through the pores to a matrix that takes one of them", () => {
    // With slow kinetics the reaction is even, so the salt is a parabola in the layer and a line in the bath.
    const kinetics = { law: "tafel", i0: 1e-9, alphaC: 1e-7, produces: { Na: 1 } };
    const { probes, boundaries } = steady({
      geometry: layers({ catalyst: 5e-5, bath: 1e-4 }),
      species: SALT,
      materials: {
        catalyst: { porosity: 0.25, porous: { conductivity: 100, area: 1e6, kinetics: { ...kinetics, i0: 0.1 } } },
      },
      boundaries: { right: { concentration: "bulk" } },
      electrodes: { left: { contact: "matrix", potential: -0.1 }, right: { potential: 0 } },
      probes: { back: [0] },
    });
    const flux = 5 / FARADAY;
    const back = 10 - (flux / 2.6e-9) * (1e-4 + 2.5e-5 / 0.125);
    expect(misfit(boundaries.right.flux.Na, flux)).toBeLessThan(2e-6);
    expect(misfit(probes.back.concentration.Cl, back)).toBeLessThan(5e-6);
    expect(misfit(probes.back.potential, THERMAL_VOLTAGE * Math.log(back / 10))).toBeLessThan(1e-5);
  });
});

test("a flow through a face leaves behind what the next region does not admit", () => {
  const { probes, warnings } = steady({
    geometry: layers({ bath: 1e-4, filter: 1e-4 }),
    species: { P: { diffusivity: 1e-9, bulk: 1, regions: "bath" }, S: { diffusivity: 1e-9, bulk: 1 } },
    materials: { filter: { partition: { S: 0.25 } } },
    flow: { velocity: [1e-5] },
    boundaries: { left: { concentration: "bulk" }, right: { outlet: true } },
    probes: { face: [1e-4] },
  });
  expect(misfit(probes.face.concentration.P, Math.E)).toBeLessThan(2e-6);
  // The flux is v times a quarter of the concentration at the face.
  expect(misfit(probes.face.concentration.S, Math.E / (0.75 + 0.25 * Math.E))).toBeLessThan(2e-6);
  expect(warnings.join()).toMatch(/acts as a filter/);
});

describe("bad input", () => {
  const cell = {
    geometry: layers(WIDTHS),
    species: { O: { diffusivity: 1e-9, bulk: 1, regions: "bath" } },
    boundaries: { right: { concentration: "bulk" } },
  };
  const pair = { A: { diffusivity: 1e-9, bulk: 1 }, B: { diffusivity: 1e-9, bulk: 1 } };
  const equilibrium = [{ reactants: ["A"], products: ["B"], equilibrium: 1 }];
  test.each<[object, RegExp]>([
    [{ materials: { film: { porosity: 1.2 } } }, /must be above 0 and at most 1/],
    [{ materials: { film: { partition: { X: 2 } } } }, /no species "X"/],
    [{ materials: { film: { conductivity: 1 }, bath: { porosity: 0.5 } } }, /"conductivity" is missing/],
    [
      { electrodes: { left: { potential: 0, kinetics: { law: "redox", oxidized: "O" } } } },
      /law needs "O" in the region "film"/,
    ],
    [{ boundaries: { left: { flux: { O: 1 } } } }, /flux needs "O" in the region "film"/],
    [{ boundaries: { left: { concentration: { O: 1 } } } }, /"O" is absent/],
    [{ species: { O: { diffusivity: 1e-9, regions: "moon" } } }, /no region "moon"/],
    [
      { species: pair, reactions: equilibrium, materials: { film: { partition: { A: 2 } } } },
      /does not go with an "equilibrium"/,
    ],
    [{ species: { ...pair, A: { ...pair.A, regions: "bath" } }, reactions: equilibrium }, /live in different regions/],
    [{ species: { ...SALT, Na: { ...SALT.Na, initial: 20 } }, boundaries: {} }, /must start electroneutral/],
    [
      { geometry: layers({ bath: "open" }), species: { O: { diffusivity: 1e-9, initial: 1 } }, boundaries: {} },
      /Far beyond the open/,
    ],
  ])("%j", (change, message) => {
    expect(() => steady({ ...cell, ...change })).toThrow(message);
  });
});

import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { FARADAY, thermalVoltage } from "../../../physics/constants.ts";
import { box, D, L, transient } from "./cells.ts";

const geometry = { layers: [{ name: "bath", thickness: L }] };
const bulk = { concentration: "bulk" };
const WATER = { reactants: [], products: ["H", "OH"], equilibrium: "1e-14 M2" };
const run = (spec, options) => solve({ geometry, probes: { wall: [0], middle: [L / 2] }, ...spec }, options);

/** Each entry is a diffusivity over D, a bulk and a charge. */
function speciesOf(entries, charged = false) {
  return Object.fromEntries(
    Object.entries(entries).map(([name, [ratio, bulk, charge]]) => [
      name,
      { diffusivity: ratio * D, bulk, ...(charged && { charge }) },
    ]),
  );
}

/** The largest difference of two results' concentrations and fluxes, each over its scale. */
function distance(a, b) {
  const walk = (x, y, scale) => {
    if (typeof scale === "number")
      return Math.max(...[x].flat().map((value, k) => Math.abs(value - [y].flat()[k]) / scale));
    return Math.max(0, ...Object.keys(scale ?? {}).map((key) => walk(x[key], y[key], scale[key])));
  };
  return Math.max(walk(a.probes, b.probes, a.scales.probes), walk(a.boundaries, b.boundaries, a.scales.boundaries));
}

test("H and OH keep their relative accuracy from pH 1 to pH 13", () => {
  const probes = Object.fromEntries([0, 0.3, 0.357, 0.358, 0.5, 0.9].map((share) => [share, [share * L]]));
  const species = speciesOf({ H: [9, "0.1 M"], OH: [5, "1e-13 M"] });
  const result = run({
    species,
    reactions: [WATER],
    boundaries: { left: { concentration: { OH: "0.1 M" } }, right: bulk },
    probes,
  });
  for (const [share, { pH, concentration }] of Object.entries(result.probes)) {
    // 9 H − 5 OH is linear in x.
    const excess = (900 - 5e-10) * share - (500 - 9e-10) * (1 - share);
    const root = Math.abs(excess) + Math.sqrt(excess ** 2 + 180e-8);
    const protons = excess > 0 ? root / 18 : 1e-7 / root;
    expect(concentration.H / protons).toBeCloseTo(1, 9);
    expect(concentration.OH * protons * 1e8).toBeCloseTo(1, 9);
    expect(pH).toBeCloseTo(3 - Math.log10(protons), 9);
  }
  expect(result.warnings).toEqual([]);
});

describe("an equilibrium is the limit of fast rates", () => {
  const weak = { HA: [1, 10, 0], A: [0.6, 5, -1], H: [4, 2, 1], Na: [1.3, 3, 1] };
  const reaction = { reactants: ["HA"], products: ["H", "A"] };
  const takes = (j) => ({
    currentDensity: j,
    kinetics: { law: "linear", i0: 10, alphaA: 0.5, alphaC: 0.5, produces: { H: 1 } },
  });
  const acid = { species: speciesOf(weak), boundaries: { right: bulk } };
  const porous = {
    conductivity: 1,
    area: 1e4,
    kinetics: { law: "formula", i: "-(0.03 A/m2)*H/(1 mM) + eta*(1 A/(m2 V))", produces: { H: 1 } },
  };
  test.each([
    [
      "with migration, in time",
      {
        ...acid,
        species: speciesOf(weak, true),
        electrodes: { left: takes(-0.5), right: { potential: 0 } },
        study: transient(30, 300),
      },
    ],
    [
      "with no inert ion",
      {
        ...acid,
        species: speciesOf({ HA: [1, 4], A: [0.6, 2, -1], H: [4, 2, 1] }, true),
        electrodes: { left: takes(-0.5), right: { potential: 0 } },
      },
    ],
    [
      "where an edge holds one species alone",
      { ...acid, boundaries: { left: { concentration: { HA: 3 } }, right: bulk } },
    ],
    [
      "under pulses of one species",
      {
        ...acid,
        boundaries: {
          left: {
            concentration: {
              HA: {
                pulses: [
                  [50, 3],
                  [50, 12],
                ],
              },
            },
          },
          right: bulk,
        },
        study: transient(40, 90),
      },
    ],
    [
      "under a ramp of a flux",
      { ...acid, boundaries: { left: { flux: { HA: "(1e-7 mol/(m2 s2))*t" } }, right: bulk }, study: transient(100) },
    ],
    [
      "where a diffusivity varies",
      {
        species: { ...acid.species, A: { diffusivity: `(${D} m2/s)*(0.3 + x/(1 mm))`, bulk: 5 } },
        boundaries: { left: { flux: { HA: -5e-6 } }, right: bulk },
      },
    ],
    [
      "in a porous electrode",
      {
        ...acid,
        materials: { bath: { conductivity: 1, porous } },
        electrodes: { left: { potential: 0, contact: "matrix" }, right: { potential: 0 } },
      },
    ],
    ["in a closed cell", { ...acid, boundaries: { left: { flux: { HA: -5e-6 } }, right: { flux: { HA: 5e-6 } } } }],
    [
      "in a flow through an outlet",
      {
        ...acid,
        flow: { velocity: [5e-6] },
        boundaries: { left: { outlet: true, flux: { HA: -1e-5 } }, right: { outlet: true } },
      },
    ],
  ])("%s", (_, spec) => {
    const exact = run({ ...spec, tolerance: 1e-3, reactions: [{ ...reaction, equilibrium: 1 }] });
    const fast = run({ ...spec, tolerance: 1e-3, reactions: [{ ...reaction, forward: 1e4, backward: 1e4 }] });
    expect(distance(exact, fast)).toBeLessThan(3e-3);
  });
});

describe("a metal in an excess of its ligand", () => {
  const species = speciesOf({ M: [1, 1e-9], L: [1, 1000], ML: [0.25, 1] });
  const reactions = [{ reactants: ["M", "L"], products: ["ML"], equilibrium: 1e6 }];
  const kinetics = { law: "redox", oxidized: "M", formal: 0 };
  const thermal = thermalVoltage(298.15);
  const plate = (left, more) =>
    run({ species, reactions, boundaries: { right: bulk }, electrodes: { left: { ...left, kinetics } }, ...more });

  test("has the limit of the complex, and a wave that the complex shifts", () => {
    const limit = (FARADAY * 0.25 * D) / L;
    const half = plate({ currentDensity: -limit / 2 });
    expect(half.electrodes.left.potential).toBeCloseTo(thermal * Math.log(0.5 / 1e6 / 1000.125 / 1000), 6);
    expect(() => plate({ currentDensity: -1.1 * limit })).toThrow(/limiting current is -24.12 mA/);
  });

  test("runs out at Sand's time", () => {
    const { stopped } = plate({ currentDensity: -1 }, { study: transient(1, 10), tolerance: 1e-3 });
    expect(stopped.time / ((Math.PI * 0.25 * D * FARADAY ** 2) / 4)).toBeCloseTo(1, 2);
  });

  test("has the Warburg impedance of the complex and the ligand together", () => {
    const study = { type: "impedance", electrode: "left", frequencies: [1 / (2 * Math.PI)] };
    const { impedance, errorEstimate } = plate({ current: 0 }, { study });
    const exact = (thermal / FARADAY / Math.SQRT2) * (1 / Math.sqrt(0.25 * D) + 1e-3 / Math.sqrt(D));
    expect(Math.hypot(impedance.re[0] - exact, impedance.im[0] + exact) / exact).toBeLessThan(2 * errorEstimate + 1e-8);
  });
});

test("a dimer's modes have the diffusivity of its mixture", () => {
  const reactions = [{ reactants: ["A", "A"], products: ["B"], equilibrium: 2 }];
  const result = run({ species: speciesOf({ A: [1, 1], B: [0.1, 2] }), reactions, study: { type: "modes", count: 3 } });
  const slowest = ((D * (1 + 8 * 0.1)) / 9) * (Math.PI / L) ** 2;
  const rates = result.rates.filter((rate) => rate > 0);
  for (const [k, rate] of rates.entries())
    expect(Math.abs(rate / ((k + 1) ** 2 * slowest) - 1)).toBeLessThan(result.errorEstimate);
  expect(rates.length).toBeGreaterThan(1);
});

test("a closed cell keeps what was put in, and comes to equilibrium with it", () => {
  const boundaries = { left: { flux: { OH: { pulses: [[10, 3e-4]], count: 1 } } } };
  const species = speciesOf({ H: [9, 1], OH: [5, 1e-8] });
  const result = run({ species, reactions: [WATER], boundaries, study: transient(1e4), tolerance: 1e-3 });
  expect(result.probes.middle.concentration.OH[0]).toBeCloseTo(2, 5);
});

test("protons that water refills carry any current, at Nernst's potential", () => {
  const species = speciesOf({ H: [9, 1], OH: [5, 1e-8], H2: [4, 0] });
  const left = {
    currentDensity: (-FARADAY * D * 509) / L,
    kinetics: { law: "redox", oxidized: "H", reduced: "H2", formal: 0 },
  };
  const result = run({ species, reactions: [WATER], boundaries: { right: bulk }, electrodes: { left } });
  expect(result.probes.wall.pH).toBeCloseTo(13, 5);
  expect(result.electrodes.left.potential).toBeCloseTo(thermalVoltage(298.15) * Math.log(1e-10 / (509 / 4)), 5);
});

describe("concentrations that are not at equilibrium", () => {
  const reactions = [WATER, { reactants: ["HA"], products: ["H", "A"], equilibrium: "1.75e-5 M" }];
  const atRest = (entries, more = {}) =>
    run({ species: speciesOf(entries, true), reactions, boundaries: { right: bulk }, ...more });

  test("are mixed, so that an acid alone gives its own pH", () => {
    const result = atRest({ HA: [1, 100], A: [1, 0, -1], H: [9, 0, 1], OH: [5, 0, -1] });
    expect(result.bulk.H).toBeCloseTo((Math.sqrt(0.0175 ** 2 + 7) - 0.0175) / 2, 7);
    expect(result.probes.wall.pH).toBeCloseTo(2.8813, 3);
    expect(result.warnings).toEqual([]);
  });

  test("may be rounded to three digits, in the bulk and on an edge", () => {
    const concentration = { HA: 33.3, A: 66.7, H: 0.00874, OH: 1.14e-6, Na: 66.7 };
    const entries = { HA: [1, 100], A: [1, 100, -1], H: [9, 0.0175, 1], OH: [5, 5.71e-7, -1], Na: [1, 100, 1] };
    const result = atRest(entries, { boundaries: { left: { concentration }, right: bulk } });
    expect(result.warnings.filter((warning) => /equilibrium/.test(warning))).toEqual([]);
    expect(result.bulk.Na + result.bulk.H - result.bulk.A - result.bulk.OH).toBeCloseTo(0, 11);
    expect(result.probes.wall.pH).toBeCloseTo(5.0586, 3);
  });

  test("draw a warning if they move further", () => {
    const result = atRest({ HA: [1, 100], A: [1, 100, -1], H: [9, 1e-4, 1], OH: [5, 0, -1], Na: [1, 100, 1] });
    expect(result.warnings[0]).toMatch(/The bulk is not at equilibrium.*"H" from 100 µmol\/m³ to 17.5 mmol\/m³/);
  });
});

test("a flux whose shares vary along an edge is left out, with a warning", () => {
  const concentration = { A: "(1 mM)*(1 + x/(1 mm))", B: "(1 mM)*(1 + x/(1 mm))^2" };
  const reactions = [{ reactants: ["A", "A"], products: ["B"], equilibrium: "1 1/mM" }];
  const spec = {
    geometry: box(),
    species: speciesOf({ A: [1, 1], B: [0.5, 1] }),
    reactions,
    probes: { edge: [L / 2, 0] },
  };
  const result = run({ ...spec, boundaries: { floor: { concentration }, top: bulk } }, { detail: true });
  expect(result.probes.edge.concentration.B).toBeCloseTo(2.25, 3);
  expect(Object.keys(result.boundaries)).toEqual(["top"]);
  expect(result.warnings[0]).toMatch(/fluxes of "A" and "B" through "floor" are left out/);
  const [a, b] = result.detail.frames[0].fields.map(({ values }) => values);
  expect(Math.max(...a.map((value, k) => Math.abs(value ** 2 / b[k] - 1)))).toBeLessThan(1e-12);
});

const acid = { reactants: ["HA"], products: ["H", "A"], equilibrium: 0.01 };
const base = { reactants: ["A"], products: ["HA", "OH"] };
test.each([
  [
    { reactions: [WATER, acid, { ...base, equilibrium: 1.01e-6 }] },
    /"A ⇌ HA \+ OH" follows from "⇌ H \+ OH" and "HA ⇌ H \+ A"/,
  ],
  [{ reactions: [WATER, acid, { ...base, equilibrium: 1e-3 }] }, /contradicts .* 1000 times/],
  [{ reactions: [{ reactants: ["A"], products: ["A"], equilibrium: 1 }] }, /changes nothing/],
  [{ reactions: [{ ...acid, equilibrium: 0 }] }, /must be positive/],
  [{ reactions: [{ ...acid, equilibrium: "1e-5 M2" }] }, /concentration/],
  [{ reactions: [{ ...acid, backward: 1 }] }, /"backward" goes with "forward"/],
  [{ boundaries: { left: { concentration: { H: 0 } } } }, /never let "H" run out/],
  [{ reactions: [acid], boundaries: { left: { concentration: { H: 0, HA: 1 } } } }, /that of "A" infinite/],
  [{ boundaries: { left: { flux: { HA: -1 } }, right: bulk } }, /takes more of "HA"/],
  [
    {
      geometry: box(),
      probes: {},
      boundaries: { floor: { concentration: { H: 1 } }, side: { concentration: { OH: 1 } } },
    },
    /touch at .* the equilibria give them different concentrations/,
  ],
  [{ boundaries: { left: { flux: { HA: 1e-6 } } } }, /no steady state.*"HA"/],
  [{ species: speciesOf({ H: [9, 1, 1], OH: [5, 1, -1] }, true), reactions: [WATER] }, /nothing can vary/],
  [{ species: speciesOf({ H: [9, 1, 1], OH: [5, 1, -2] }, true), reactions: [WATER] }, /does not conserve charge/],
])("%j is refused", (spec, message) => {
  const species = speciesOf({ HA: [1, 1], A: [1, 1], H: [9, 0.01], OH: [5, 1e-6] });
  expect(() => run({ species, reactions: [WATER, acid], ...spec })).toThrow(message);
});

test("a bare equilibrium constant is warned of, and a unit in its exponent is explained", () => {
  const water = (equilibrium) =>
    run({
      species: { H: { diffusivity: "9e-9 m2/s" }, OH: { diffusivity: "5e-9 m2/s" } },
      reactions: [{ ...WATER, equilibrium }],
      boundaries: { right: bulk },
    });
  expect(water(1e-14).warnings).toEqual([expect.stringMatching(/has no unit.*write M\^2/)]);
  expect(water("(10^-14)*(1 M2)").warnings).toEqual([]);
  expect(water("10^-14 M2").probes.wall.pH).toBeCloseTo(7, 9);
  expect(() => water("10^-13.9 M2")).toThrow(/\(10\^-4.76\)\*\(1 M\)/);
});

import { expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { summarise } from "../../../report/summary.ts";
import { D, L, transient } from "./cells.ts";

const geometry = { layers: [{ name: "bath", thickness: L }] };
const A = { diffusivity: D, bulk: 4 };
const B = { diffusivity: 2 * D };

function run(spec) {
  return solve({ geometry, species: { A, B }, probes: { wall: [0] }, ...spec });
}

test("an edge at the bulk holds every species", () => {
  const boundaries = { left: { flux: { A: -D / L, B: D / L } }, right: { concentration: "bulk" } };
  const { concentration } = run({ boundaries }).probes.wall;
  expect(concentration.A).toBeCloseTo(3, 9);
  expect(concentration.B).toBeCloseTo(0.5, 9);
});

test.each([
  ["a half order", { reactants: ["A"], forward: 0.2, orders: { A: 0.5 } }, (2 - 0.1 * 5) ** 2],
  ["two of a species at first order", { reactants: ["A", "A"], forward: "0.1 1/s", orders: { A: 1 } }, 4 / Math.E],
  ["a negative order", { reactants: ["A"], forward: 0.7, orders: { A: -1 } }, 3],
  ["a rate", { reactants: ["A"], rate: "0.05*A^2/(1 mM*1 s)" }, 2],
  ["a rate with a short pulse", { reactants: ["A"], rate: "(100 1/s)*A*(t > 2 s)*(t < 2.01 s)" }, 4 / Math.E],
])("%s follows its exact course in a closed cell", (_, reaction, exact) => {
  const result = run({ reactions: [{ ...reaction, products: ["B"] }], study: transient(5) });
  expect(Math.abs(result.probes.wall.concentration.A[0] - exact)).toBeLessThan(4 * result.errorEstimate);
});

test("the order of a product belongs to the backward rate", () => {
  const reactions = [{ reactants: ["A"], products: ["B"], forward: 1, backward: 1 / 9, orders: { B: 2 } }];
  expect(run({ reactions }).probes.wall.concentration.B).toBeCloseTo(3, 6);
});

test("a rate may vary with position", () => {
  const reactions = [{ reactants: [], products: ["B"], rate: `(1 mM/s)*x/(${L} m)` }];
  const result = run({ reactions, boundaries: { right: { concentration: "bulk" } } });
  expect(Math.abs(result.probes.wall.concentration.B / (L ** 2 / (12 * D)) - 1)).toBeLessThan(1e-9);
});

test.each([
  [{}, /Add "forward" or "rate" or "equilibrium"/],
  [{ forward: 1, rate: 1 }, /exclude each other/],
  [{ rate: 1, orders: { A: 2 } }, /"orders" goes with "forward"/],
  [{ forward: "1 1/s", orders: { A: 2 } }, /m³\/\(mol s\)|m3\/\(mol s\)|mol/],
  [{ forward: 1, orders: { C: 2 } }, /no species "C"/],
  [{ rate: "1 mM" }, /rate per volume/],
  [{ rate: "(1 mM/s2)*t" }, /changes with t/],
  [{ rate: "(1 mM/s)*sqrt(-A/(1 mM))" }, /not a finite number/],
  [{ forward: 1, orders: { A: 0 } }, /This reaction takes more of "A"/],
])("%j is refused", (reaction, message) => {
  const boundaries = { right: { concentration: "bulk" } };
  expect(() => run({ boundaries, reactions: [{ reactants: ["A"], ...reaction }] })).toThrow(message);
});

const water = {
  species: { H: { diffusivity: 9e-9, bulk: "1e-7 M" }, OH: { diffusivity: 5e-9, bulk: "1e-7 M" } },
  reactions: [{ reactants: ["H", "OH"], forward: "1e9 1/(M s)", backward: "1e-5 M/s" }],
  boundaries: { left: { flux: { OH: (5e-9 * 1) / L } }, right: { concentration: "bulk" } },
  probes: { middle: [L / 2] },
};

test("a trace that a fast reaction keeps has relative accuracy, and gives the pH", () => {
  const result = run(water);
  // 5 OH − 9 H is linear in x, and the product of the two is Kw.
  const excess = 2.5 - 4e-4;
  const exact = (2 * 5e-8) / (excess + Math.sqrt(excess ** 2 + 180e-8));
  const { pH, concentration } = result.probes.middle;
  expect(Math.abs(concentration.H / exact - 1)).toBeLessThan(result.errorEstimate);
  expect(result.scales.probes.middle.concentration.H).toBeLessThan(1.01 * exact);
  expect(pH).toBeCloseTo(3 - Math.log10(exact), 3);
  expect(summarise(result)).toMatch(/middle +10\.69/);
});

test("so has one on triangles", () => {
  const center = [0, 0];
  const outer = { to: [0, 2 * L], center, name: "right" };
  const outline = [[L, 0], [2 * L, 0], outer, [0, L], { to: [L, 0], center, clockwise: true, name: "left" }];
  const species = { H: { diffusivity: 9e-9, bulk: 1e-6 }, OH: { diffusivity: 5e-9, bulk: 1e-2 } };
  const probes = { p: [0.74 * L, 1.52 * L] };
  const result = run({ ...water, geometry: { regions: { bath: { outline } } }, species, probes });
  const excess = 5 * Math.log(2 / Math.hypot(0.74, 1.52)) + 0.05 - 9e-6;
  const exact = 1e-7 / (excess + Math.sqrt(excess ** 2 + 180e-8));
  expect(Math.abs(result.probes.p.concentration.H / exact - 1)).toBeLessThan(result.errorEstimate);
});

test("hydroxide that is made in a strong acid turns it alkaline", () => {
  const species = { H: { diffusivity: 9e-9, bulk: 100 }, OH: { diffusivity: 5e-9, bulk: 1e-10 } };
  const boundaries = { ...water.boundaries, left: { flux: { OH: (5e-9 * 300) / L } } };
  const result = run({ ...water, species, boundaries, probes: { p: [L / 5] }, tolerance: 1e-3 });
  const error = result.errorEstimate * result.scales.probes.p.pH;
  expect(Math.abs(result.probes.p.pH - 11 - Math.log10(60))).toBeLessThan(error);
  expect(error).toBeLessThan(0.01);
});

test("where H has run out, its concentration is not negative and the pH is null", () => {
  const boundaries = { left: { concentration: { H: 0 } } };
  const result = run({ species: { H: A }, boundaries, probes: { wall: [0], far: [L] }, study: transient(1, 1e5) });
  expect(result.probes.wall.pH).toEqual([null, null]);
  expect(result.probes.far.pH[0]).toBeCloseTo(3 - Math.log10(4), 4);
  expect(result.probes.far.concentration.H[1]).toBeGreaterThanOrEqual(0);
});

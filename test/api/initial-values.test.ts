import { describe, expect, test } from "vitest";
import { diffusion, field, fixed, integralOf, linearEquation, pointValue, solveProblem } from "../../api/fem.ts";
import { meshRegions } from "../../mesh/index.ts";

const rectangle = (name, from, to) => ({
  name,
  outline: [
    { to: [to, 0] },
    { to: [to, 1], name: to === 1 ? "right" : undefined },
    { to: [from, 1] },
    { to: [from, 0], name: from === 0 ? "left" : undefined },
  ],
});
const square = meshRegions([rectangle("all", 0, 1)]);
const heatOf = (u) => [
  diffusion({ field: u, coefficient: 1 }),
  { ...linearEquation(u, [[1, u]], 0, "everywhere"), timeOrder: 1 },
];
const sum = (term) => Array.from({ length: 600 }, (_, n) => term(n + 1)).reduce((a, b) => a + b);

function expectWithin({ errorEstimate }, values, exact, tolerance = 1e-4) {
  expect(errorEstimate).toBeLessThanOrEqual(tolerance);
  const scale = Math.max(...exact.map(Math.abs));
  for (const [k, value] of exact.entries())
    expect(Math.abs(values[k] - value) / scale).toBeLessThanOrEqual(errorEstimate);
}

describe.each(["fem", "fd"])("initial values that vary with position, by %s", (method) => {
  test.each([false, true])("a wave dies away between held edges; levelled: %s", (levelled) => {
    const u = field("u", { levelled });
    const exact = (x, y, t) =>
      3 + Math.sin(Math.PI * x) * Math.cos(2 * Math.PI * y) * Math.exp(-5 * Math.PI ** 2 * t) + x;
    const terms = [...heatOf(u), fixed({ field: u, on: "left", value: 3 }), fixed({ field: u, on: "right", value: 4 })];
    const times = [0, 0.01, 0.05];
    const result = solveProblem(
      { mesh: square, terms, initial: new Map([[u, (x, y) => exact(x, y, 0)]]) },
      { outputs: { u: pointValue(u, [0.3, 0.1]) }, method, study: { type: "transient", times } },
    );
    expectWithin(
      result,
      result.values.u,
      times.map((t) => exact(0.3, 0.1, t)),
    );
  });

  test("a value for each region, in a field that is continuous between them", () => {
    const u = field("u");
    const mesh = meshRegions([rectangle("hot", 0, 0.25), rectangle("cold", 0.25, 1)]);
    const times = [0.02, 0.2];
    const result = solveProblem(
      { mesh, terms: heatOf(u), start: new Map([[u, (region) => 1 - region]]) },
      { outputs: { u: pointValue(u, [0, 0.5]) }, method, study: { type: "transient", times } },
    );
    const exact = (t) =>
      0.25 + sum((n) => ((2 * Math.sin(n * Math.PI * 0.25)) / (n * Math.PI)) * Math.exp(-((n * Math.PI) ** 2) * t));
    expectWithin(result, result.values.u, times.map(exact));
  });
});

test("a narrow bump that has faded by the first time still leaves all that it held", () => {
  const u = field("u");
  const width = 0.02;
  const bump = (x, y) => Math.exp(-((x - 0.41) ** 2 + (y - 0.63) ** 2) / width ** 2);
  const result = solveProblem(
    { mesh: square, terms: heatOf(u), initial: new Map([[u, bump]]) },
    { outputs: { total: integralOf(u, "everywhere") }, tolerance: 1e-5, study: { type: "transient", times: [3] } },
  );
  expectWithin(result, result.values.total, [Math.PI * width ** 2], 1e-5);
});

import { describe, expect, test } from "vitest";
import { sweep } from "../../api/index.ts";
import { extrapolate, noDerivatives } from "../../solvers/numerics/differences.ts";

/** A block of 1 m² across and of unit conductivity, whose current is 1/length. */
function block(length, parameters, potential = 1) {
  const outline = [[0, 0], { to: [1, 0], name: "a" }, [1, length], { to: [0, length], name: "b" }];
  return {
    parameters,
    geometry: { unit: "m", regions: { s: { outline } } },
    materials: { s: { conductivity: 1 } },
    electrodes: { a: typeof potential === "object" ? potential : { potential }, b: { potential: 0 } },
  };
}

function slopeOf(spec, name, electrode = "a", key = "current") {
  const [run] = sweep(spec, { sensitivities: [name] }).runs;
  const [slope, error] = [run.sensitivities, run.sensitivityErrors].map(
    (all) => all[name].electrodes?.[electrode][key],
  );
  return { slope, error, warnings: run.result.warnings };
}

describe("a sensitivity lies within its own error", () => {
  test.each([
    ["far from any limit", block("p", { p: 2 }), -0.25],
    ["a thirtieth from a limit", block("p - 10", { p: 10.3 }), -1 / 0.09],
    ["a thousandth from a limit", block("p - 10", { p: 10.01 }), -1e4],
    ["at its least value", block("1 + p", { p: { value: 1, min: 1, max: 3 } }), -0.25],
    ["at zero", block("1 + 1e5*p", { p: 0 }), -1e5],
    [
      "where the results turn quickly",
      block("2 + sin(300*p)", { p: 1 }),
      (-300 * Math.cos(300)) / (2 + Math.sin(300)) ** 2,
    ],
    ["in a cell at rest", block(2, { p: 0 }, "p*(1 V)"), 0.5],
  ])("%s", (_, spec, exact) => {
    const { slope, error } = slopeOf(spec, "p");
    expect(Math.abs(slope - exact)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(0.01 * Math.abs(exact));
  });

  test("beside a narrow gap", () => {
    const outline = [
      [0, 0],
      { to: [0, 10], name: "x" },
      { to: [5, 10], name: "w" },
      [5, 0],
      [10, 0],
      [10, "H"],
      { to: [-5, "H"], name: "c" },
      [-5, 0],
    ];
    const spec = {
      ...block(1, { H: "10.3 mm" }),
      geometry: { unit: "mm", regions: { s: { outline } } },
      electrodes: { w: { potential: 1 }, c: { potential: 0 } },
    };
    const { slope, error } = slopeOf(spec, "H", "w");
    expect(slope / -55_566).toBeCloseTo(1, 2);
    expect(error).toBeLessThan(600);
  });
});

test.each([
  ["kink", "1 + abs(p - 1)"],
  ["jump", "1 + floor(p)"],
])("at a %s there is none, and a warning says so", (_, length) => {
  const { slope, warnings } = slopeOf(block(length, { p: 1 }), "p");
  expect([slope, warnings]).toEqual([null, [expect.stringMatching(/sensitivities to "p" are null/)]]);
});

test("the error of an extrapolation counts the errors of its values", () => {
  const noisy = (offset, k) => ({
    offset,
    values: Float64Array.of(Math.exp(offset) + 1e-6 * (-1) ** k),
    errors: Float64Array.of(1e-6),
  });
  const best = noDerivatives(1);
  const levels = [0.01, 0.005].map((step, j) => [noisy(step, j), noisy(-step, j + 1)]);
  extrapolate(best, noisy(0, 0), levels);
  expect(Math.abs(best.values[0] - 1)).toBeGreaterThan(1e-4);
  expect(Math.abs(best.values[0] - 1)).toBeLessThan(best.errors[0]);
});

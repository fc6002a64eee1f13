import { expect, test } from "vitest";
import { normals } from "../../bench/noisy-disk.ts";
import { minimise } from "../../solvers/least-squares/minimise.ts";
import { studentT, uncertainty } from "../../solvers/least-squares/uncertainty.ts";

function solve(residualsAt, start, { lower, upper, accuracy = 0 } = {}) {
  const evaluate = (x) => {
    const residuals = residualsAt(x);
    return (
      residuals && {
        residuals: Float64Array.from(residuals),
        errors: Float64Array.from(residuals, () => accuracy),
        accuracy,
      }
    );
  };
  const problem = { evaluate, lower: lower ?? start.map(() => -Infinity), upper: upper ?? start.map(() => Infinity) };
  const found = minimise(problem, start, evaluate(start), { order: 2, precision: 1e-4, iterations: 200 });
  expect(found.converged).toBe(true);
  return { ...found, ...uncertainty(found.jacobian, found.value) };
}

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const rosenbrock = ([a, b]) => [10 * (b - a * a), 1 - a, 0];
const POINTS = Array.from({ length: 30 }, (_, k) => k / 29);

test("follows Rosenbrock's valley, whatever the size of the residuals", () => {
  for (const size of [1e-12, 1, 1e9]) {
    expect(solve((x) => rosenbrock(x).map((r) => r * size), [-1.2, 1]).x).toEqual(near([1, 1], 7));
  }
});

test("stops on a bound, and never evaluates beyond it", () => {
  const guarded = (x) => {
    expect(x[0]).toBeLessThanOrEqual(0.5);
    return rosenbrock(x);
  };
  expect(solve(guarded, [-1.2, 1], { upper: [0.5, Infinity] }).x).toEqual([0.5, expect.closeTo(0.25, 4)]);
});

test("slides along an edge beyond which the model has no value", () => {
  const edged = ([a, b]) => (a <= 1 ? [a - 2, b - 3 - a, 0] : undefined);
  expect(solve(edged, [0.99, -5]).x).toEqual(near([1, 4], 3));
});

test("converges on a model that jitters, and widens the intervals to match", () => {
  const jittering = ([a, b]) =>
    POINTS.map((t) => Math.exp(a) * Math.exp(-b * t) - 2 * Math.exp(-t) + 1e-4 * Math.sin(1e7 * (a + 2 * b)));
  const { x, halfWidths } = solve(jittering, [2, 3], { accuracy: 1e-4 });
  [Math.LN2, 1].forEach((truth, i) => {
    expect(Math.abs(x[i] - truth)).toBeLessThan(halfWidths[i]);
    expect(halfWidths[i]).toBeLessThan(1e-3);
  });
});

test("finds the unknowns that only matter together, or not at all", () => {
  const found = solve(
    ([a, b, c]) => POINTS.map((t) => Math.exp(a + 2 * b) * t + c - t - 0.01 * Math.sin(99 * t)),
    [1, 0, 0, 0],
  );
  expect(found.unresolved).toEqual([[0, 1], [3]]);
  expect(found.halfWidths.map(Number.isFinite)).toEqual([false, false, true, false]);
  expect(found.correlations[0][1]).toBeCloseTo(-1, 6);
});

test.each([
  ["even noise", () => 1],
  ["noise that the weights misjudge", (t) => 0.1 + 2 * t * t],
])("19 intervals in 20 hold the truth under %s", (_, spread) => {
  const normal = normals(1);
  let held = 0;
  for (let trial = 0; trial < 1500; trial++) {
    const data = POINTS.map((t) => 1 + 2 * t + 0.1 * spread(t) * normal());
    const { x, halfWidths } = solve(([a, b]) => POINTS.map((t, k) => a + b * t - data[k]), [0, 0]);
    held += Math.abs(x[1] - 2) <= halfWidths[1];
  }
  expect(held / 1500).toBeGreaterThan(0.925);
  expect(held / 1500).toBeLessThan(0.975);
});

test("Student's t matches its tables", () => {
  for (const [freedom, t] of [
    [1, 12.706],
    [2, 4.303],
    [3, 3.182],
    [10, 2.228],
    [1e6, 1.96],
  ]) {
    expect(Math.abs(studentT(freedom) / t - 1)).toBeLessThan(2e-3);
  }
});

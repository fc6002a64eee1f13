import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solveGridPlates } from "../../../physics/plates/index.ts";
import { asWaveform } from "../../../studies/waveform.ts";
import { ladder } from "./ladder.ts";

const plate = (tab, x = 2e-2, y = x) => ({ tab, ribs: { x, y }, frame: { x, y } });
const plates = (changes) => ({
  columns: 3,
  rows: 4,
  positive: plate([[0, 0]]),
  negative: plate([[2, 1]]),
  element: (charge, current) => 0.3 + 0.01 * charge + 1e-3 * Math.exp(0.3 * charge + 5 * current),
  current: asWaveform(1),
  times: [0, 100, 300],
  tolerance: 1e-4,
  ...changes,
});
const sum = (map) => map.flat().reduce((total, value) => total + value);
const largest = (values) => Math.max(...values.map(Math.abs));
const between = (min, max) => fc.double({ min, max, noNaN: true });

test("a single row or column is the ladder's closed form", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 30 }),
      between(-8, 0),
      between(-8, 0),
      fc.boolean(),
      fc.boolean(),
      (n, p, m, opposite, upright) => {
        const node = (k) => (upright ? [0, k] : [k, 0]);
        const shape = upright ? { columns: 1, rows: n } : { columns: n, rows: 1 };
        const sides = { positive: plate([node(0)], 10 ** p), negative: plate([node(opposite ? n - 1 : 0)], 10 ** m) };
        const { loss, current } = solveGridPlates(plates({ ...shape, ...sides, element: 0.3, times: [0] }));
        const exact = ladder(n, 10 ** p, 10 ** m, 0.3, opposite);
        expect(loss[0] / exact.resistance).toBeCloseTo(1, 10);
        expect(largest(current[0].flat().map((value, k) => n * value - exact.share(k + 1)))).toBeLessThan(1e-9);
      },
    ),
    { seed: 2, numRuns: 40 },
  );
});

test.each([1e-3, 1e-6])("two fading elements follow their exact solution, within the estimate, at %d", (tolerance) => {
  // (a + bQ₁)·I₁ = (a + r + bQ₂)·I₂ integrates to a·Q₁ + bQ₁²/2 = (a + r)·Q₂ + bQ₂²/2, with Q₁ + Q₂ = t.
  const [a, b, r] = [0.1, 0.02, 0.5];
  const sides = { positive: plate([[0, 0]], r / 2), negative: plate([[0, 0]], r / 2) };
  const times = [1, 10, 30, 100, 1000];
  const result = solveGridPlates(
    plates({ columns: 2, rows: 1, ...sides, element: (q) => a + b * q, times, tolerance }),
  );
  expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
  times.forEach((t, k) => {
    const charge = ((a + r) * t + (b * t * t) / 2) / (2 * a + r + b * t);
    const current = (a + r + b * (t - charge)) / (2 * a + r + b * t);
    expect(Math.abs(result.charge[k][0][0] / charge - 1)).toBeLessThan(result.errorEstimate);
    expect(Math.abs(result.loss[k] / ((a + b * charge) * current) - 1)).toBeLessThan(result.errorEstimate);
  });
});

const pieces = (...rows) => ({ kind: "pieces", pieces: rows.map(([time, value, slope]) => ({ time, value, slope })) });

test.each([
  ["a rest and a charge", pieces([0, 1, 0], [100, 0, 0], [200, -0.5, 0]), 50],
  ["ramps", pieces([0, 0, 0.01], [100, 1, -0.004]), 170],
  ["a sine", { kind: "function", at: (t) => Math.sin(t / 40) }, 40 * (1 - Math.cos(7.5))],
  ["an expression that jumps", { kind: "function", at: (t) => (t < 123 ? 1 : -0.25) }, 123 - 177 / 4],
])("charge and energy are conserved under %s, with ribs that depend on charge and current", (_, current, charge) => {
  const negative = plate([[2, 1]], (q, i) => 0.02 + 1e-3 * q + 2 * i * i);
  const [result, fine] = [1e-3, 1e-7].map((tolerance) => solveGridPlates(plates({ current, negative, tolerance })));
  expect(sum(result.charge[2]) / charge).toBeCloseTo(1, 10);
  result.times.forEach((_, k) => {
    expect(sum(result.current[k])).toBeCloseTo(result.cellCurrent[k], 10);
    expect(sum(fine.heat[k])).toBeCloseTo(fine.loss[k] * fine.cellCurrent[k], 7);
  });
  const exact = fine.current.flat(2);
  expect(largest(result.current.flat(2).map((value, k) => value - exact[k]))).toBeLessThan(
    result.errorEstimate * largest(exact),
  );
});

describe("until", () => {
  const single = { columns: 1, rows: 1, negative: plate([[0, 0]]), element: (q) => 0.1 * Math.exp(Math.abs(q) / 50) };

  test.each([1, -1])("ends at the moment the loss is met, under %d A", (current) => {
    const result = solveGridPlates(
      plates({ ...single, current: asWaveform(current), times: [0, 10, 1e9], untilLoss: current }),
    );
    expect(result.times).toEqual([0, 10, expect.closeTo(50 * Math.LN10, 5)]);
    expect(result.loss[2]).toBeCloseTo(current, 7);
    expect(result.stopped).toBeUndefined();
  });

  test("may be met at once, or by a jump, or never", () => {
    const timesOf = (changes) => solveGridPlates(plates({ ...single, times: [5, 20], ...changes })).times;
    expect(timesOf({ untilLoss: 0.01 })).toEqual([0]);
    expect(timesOf({ untilLoss: 1, current: pieces([0, 1, 0], [10, 20, 0]) })).toEqual([5, 10]);
    expect(timesOf({ untilLoss: 1 })).toEqual([5, 20]);
  });
});

test.each([
  ["turns negative", { element: (q) => 0.3 - 0.01 * q }, /element's resistance turns negative.* node \[\d, \d\]/],
  ["has no value", { element: (q) => 0.1 + Math.sqrt(1 - q / 15) }, /element's resistance has no value/],
  ["has a pole", { element: (q) => 0.3 / (1 - q / 15) }, /t = 180 s.*exhausted/],
  [
    "of a rib has a pole",
    { negative: plate([[2, 1]], (q) => 0.02 / (1 - q / 15)) },
    /negative plate's .* between node/,
  ],
  ["grows without bound", { times: [0, 100, 1e7] }, /exhausted/],
])("the run stops, and keeps what came before, when a law %s", (_, changes, message) => {
  const result = solveGridPlates(plates(changes));
  expect(result.warnings).toEqual([expect.stringMatching(message)]);
  expect(result.times).toEqual([0, 100]);
  expect(result.stopped.time).toBeGreaterThan(100);
  expect(result.errorEstimate).toBeLessThan(1e-4);
});

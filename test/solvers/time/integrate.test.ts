import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SolveError } from "../../../base/errors.ts";
import { jump } from "../../../solvers/time/consistent.ts";
import { integrate, toTolerance } from "../../../solvers/time/index.ts";
import { StageSolver } from "../../../solvers/time/stage.ts";
import { copyState, emptyState, Step } from "../../../solvers/time/step.ts";
import { denseSystem, largest, randles } from "./systems.ts";

const evenly = (last, count) => Array.from({ length: count + 1 }, (_, k) => (last * k) / count);

function compare(system, start, times, exact, options) {
  let error = 0;
  let count = 0;
  const output = (k, { x }) => {
    expect(k).toBe(count++);
    error = Math.max(error, largest(exact(times[k]).map((value, i) => value - x[i])));
  };
  const run = integrate(system, Float64Array.from(start), { times, errorNorm: largest, output, ...options });
  expect(count).toBe(times.length);
  return { ...run, error };
}

// y' = −z, z = y²: y = 1/(1 + t).
const quadratic = denseSystem(
  [1, 0, 0, 0],
  ([y, z]) => [
    [z, z - y * y],
    [0, 1, -2 * y, 1],
  ],
  [1, 1],
);
const hyperbola = (t) => [1 / (1 + t), 1 / (1 + t) ** 2];

test("steps and the states inside them are of order 4, in the algebraic unknown too", () => {
  const [coarse, fine] = [16, 32].map((count) => {
    const stages = new StageSolver(quadratic, largest);
    stages.precision = 1e-14;
    const step = new Step(stages, largest);
    const inside = emptyState(2);
    copyState({ t: 0, x: Float64Array.of(1, 1), rate: Float64Array.of(-1, -2) }, step.start);
    let error = 0;
    for (let k = 0; k < count; k++) {
      step.attempt(1 / count);
      step.within(0.4, inside);
      for (const { t, x } of [inside, step.end]) error = Math.max(error, largest(hyperbola(t).map((v, i) => v - x[i])));
      copyState(step.end, step.start);
    }
    return error;
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(3.8);
});

describe.each([1e-3, 1e-5, 1e-8])("at a tolerance of %d", (tolerance) => {
  function expectHonest(solve) {
    const run = toTolerance(tolerance, solve);
    expect(run.error).toBeLessThanOrEqual(run.errorEstimate);
    expect(run.errorEstimate).toBeLessThanOrEqual(tolerance);
    return run;
  }

  test("a nonlinear system with 2,000 outputs takes few steps", () => {
    const run = expectHonest((tolerance) => compare(quadratic, [1, 7], evenly(10, 2000), hyperbola, { tolerance }));
    expect(run.steps).toBeLessThan(400);
  });

  test.each([1, 30, 1e3, 1e8])("Prothero and Robinson's problem with stiffness %d", (rate) => {
    const system = denseSystem([1], ([y], t) => [[rate * (y - Math.sin(t)) - Math.cos(t)], [rate]]);
    const exact = (t) => [Math.sin(t) + Math.exp(-rate * t)];
    expectHonest((tolerance) => compare(system, [1], evenly(10, 333), exact, { tolerance }));
  });

  test("times over ten decades", () => {
    const rates = Array.from({ length: 11 }, (_, k) => 10 ** k);
    const diagonal = (values) => values.flatMap((value, i) => values.map((_, j) => (i === j ? value : 0)));
    const system = denseSystem(diagonal(rates.map(() => 1)), (x) => [
      rates.map((rate, i) => rate * (x[i] - 1)),
      diagonal(rates),
    ]);
    const times = Array.from({ length: 41 }, (_, k) => 10 ** (k / 4 - 10));
    const exact = (t) => rates.map((rate) => -Math.expm1(-rate * t));
    expectHonest((tolerance) => compare(system, new Array(11).fill(0), times, exact, { tolerance }));
  });

  test("a Tafel electrode decays after an interruption", () => {
    let current = 0;
    const law = (eta) => [Math.exp(40 * eta), 40 * Math.exp(40 * eta)];
    const system = randles({ capacitance: 1, resistance: 1e-4, law, drive: () => current, weights: [40, 40, 0] });
    // u = exp(−40η) obeys u' = 40(1 − current·u).
    const exact = (t) => {
      const u = t < 1 ? 1e-3 + 0.999 * Math.exp(-4e4 * t) : 1e-3 + 40 * (t - 1);
      return [-Math.log(u) / 40 + (t < 1 ? 0.1 : 0), t < 1 ? 0.1 : 0];
    };
    const times = [0, 1e-5, 1e-4, 2e-4, 0.5, 1, 1 + 1e-6, 1.001, 2, 1000];
    const enter = (from) => {
      current = from < 1 ? 1000 : 0;
    };
    const errorNorm = (error) => largest(error.subarray(0, 2));
    expectHonest((tolerance) =>
      compare(system, [0, 0, 0], times, exact, { tolerance, switches: [1], enter, errorNorm }),
    );
  });
});

test("an algebraic unknown follows a drive that the steps need not resolve", () => {
  const system = denseSystem([0], ([y], t) => [[y - Math.sin(40 * t)], [1]]);
  const run = compare(system, [0], evenly(1, 500), (t) => [Math.sin(40 * t)], { tolerance: 1e-6 });
  expect(run.error).toBeLessThan(1e-6);
});

test("the current after a potential step falls without ringing", () => {
  const system = randles({
    capacitance: 1e-6,
    resistance: 1,
    law: (eta) => [eta, 1],
    drive: () => 1,
    control: "potential",
  });
  const currents = [];
  const output = (_, { x }) => currents.push(x[2]);
  integrate(system, new Float64Array(3), { times: evenly(1, 50), tolerance: 1e-4, errorNorm: largest, output });
  expect(currents[0]).toBeCloseTo(1, 5);
  for (const current of currents.slice(1)) expect(current).toBeCloseTo(0.5, 9);
});

test("the state after a switch keeps the double layer's charge, whatever the time scale", () => {
  const decades = (low, high) => fc.double({ min: low, max: high, noNaN: true }).map((power) => 10 ** power);
  fc.assert(
    fc.property(
      decades(-9, 0),
      decades(-1, 1),
      decades(-3, 4),
      fc.constantFrom("current", "potential"),
      (capacitance, resistance, timeScale, control) => {
        const law = (eta) => [Math.sinh(20 * eta), 20 * Math.cosh(20 * eta)];
        const system = randles({ capacitance, resistance, law, drive: () => 2, control, weights: [20, 20, 0] });
        const stages = new StageSolver(system, largest);
        stages.precision = 1e-9;
        const { x, rate } = jump(stages, Float64Array.of(0.3, 0.2, 0), 0, timeScale, {
          tolerance: 1e-6,
          errorNorm: largest,
        });
        const current = control === "current" ? 2 : 1.9 / resistance;
        expect(largest([x[0] - x[1] - 0.1, x[2] - current, x[1] - current * resistance])).toBeLessThan(1e-6);
        expect(capacitance * (rate[0] - rate[1])).toBeCloseTo(current - Math.sinh(2), 4);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test("a capacitor straight across a ramping source jumps, then carries C dE/dt", () => {
  const system = denseSystem([2, 0, 0, 0], ([metal, current], t) => [
    [-current, metal - 1 - 3 * t],
    [0, -1, 1, 0],
  ]);
  expect(compare(system, [0, 0], evenly(1, 4), (t) => [1 + 3 * t, 6], { tolerance: 1e-4 }).error).toBeLessThan(1e-4);
});

describe("endings", () => {
  const options = { times: [0, 1, 1e9], tolerance: 1e-6, errorNorm: largest, output() {} };
  const start = Float64Array.of(1, 1);

  test("an event is located inside a step", () => {
    const { ending, last } = integrate(quadratic, start, { ...options, times: [1e9], event: ({ x }) => 0.04 - x[1] });
    expect(ending).toBe("event");
    expect(last.t).toBeCloseTo(4, 4);
    expect(last.x[1]).toBeCloseTo(0.04, 9);
  });

  test("a jump can meet the event", () => {
    let current = 0;
    const system = randles({ capacitance: 1, resistance: 1, law: () => [0, 0], drive: () => current });
    const enter = (from) => {
      current = from;
    };
    const { last } = integrate(system, new Float64Array(3), {
      ...options,
      switches: [2],
      enter,
      event: ({ x }) => x[0] - 1,
    });
    expect(last.t).toBe(2);
    expect(last.x[0]).toBeCloseTo(2, 6);
  });

  test("a veto stops the run just before the state it refuses", () => {
    const run = integrate(quadratic, start, { ...options, veto: ({ x }) => (x[0] < 0.25 ? "empty" : undefined) });
    expect(run).toMatchObject({ ending: "stopped", reason: "empty" });
    expect(run.last.t).toBeCloseTo(3, 4);
  });

  test("a solution that blows up is an error, unless the caller can explain it", () => {
    const errorNorm = (error, x) => largest(error) / largest(x);
    const run = (extra) =>
      integrate(quadratic, Float64Array.of(-2, 4), { ...options, tolerance: 1e-3, errorNorm, ...extra });
    expect(() => run({})).toThrow(SolveError);
    expect(run({ explainStall: () => "pole" }).last.t).toBeCloseTo(0.5, 3);
  });
});

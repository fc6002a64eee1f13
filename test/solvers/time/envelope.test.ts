import { expect, test } from "vitest";
import { integrate, toTolerance } from "../../../solvers/time/index.ts";
import { trainsOf } from "../../../studies/transient/trains.ts";
import { denseSystem, largest } from "./systems.ts";

const DUTY = 0.25;

/** Each unknown relaxes toward 1 at one rate during a pulse, and toward 0 at another between pulses. */
function follow(rates, times, tolerance, more = {}) {
  const size = rates.length;
  const diagonal = (entry) => rates.flatMap((_, i) => rates.map((_, j) => (i === j ? entry(i) : 0)));
  const system = denseSystem(
    diagonal(() => 1),
    (x, t) => {
      const isOn = t % 1 < DUTY;
      return [
        rates.map(([on, off], i) => (isOn ? on * (x[i] - 1) : off * x[i])),
        diagonal((i) => rates[i][isOn ? 0 : 1]),
      ];
    },
    new Array(size).fill(1),
  );
  const cycles = Math.floor(times.at(-1));
  const switches = Array.from({ length: 2 * cycles + 1 }, (_, k) => (k >> 1) + (k % 2) * DUTY);
  return toTolerance(tolerance, (asked) => {
    let [error, entered] = [0, 0];
    const run = integrate(system, new Float64Array(size), {
      times,
      switches,
      trains: [{ first: 0, length: 2, cycles }],
      tolerance: asked,
      errorNorm: largest,
      enter: () => entered++,
      output(k, { x }) {
        error = Math.max(error, largest(rates.map((pair, i) => x[i] - exact(pair, times[k]))));
      },
      ...more,
    });
    return { ...run, error, cycles: entered / 2 };
  });
}

/** At a time within a pulse. The states at the starts of the cycles are a geometric series. */
function exact([on, off], t) {
  const [cycle, decay] = [Math.floor(t), on * DUTY + off * (1 - DUTY)];
  const gain = -Math.expm1(-on * DUTY) * Math.exp(-off * (1 - DUTY));
  const start = (gain * Math.expm1(-decay * cycle)) / Math.expm1(-decay);
  return 1 + (start - 1) * Math.exp(-on * (t - cycle));
}

const SPREAD = [
  [3, 1],
  [0.02, 0.01],
  [1e-4, 1e-4],
  [1e-6, 0],
];

test.each([1e-3, 1e-6])("50,000 cycles cost a few hundred, at a tolerance of %d", (tolerance) => {
  const run = follow(SPREAD, [30.125, 1000.125, 1001.125, 50_000.125], tolerance);
  expect(run.error).toBeLessThan(run.errorEstimate);
  expect(run.errorEstimate).toBeLessThan(tolerance);
  expect(run.cycles).toBeLessThan(600);
});

test("the Jacobian between pulses may be nothing like that within them", () => {
  const rates = [
    [0.4, 0],
    [4e-3, 0],
  ];
  const run = follow(rates, [500.125, 20_000.125], 1e-4);
  expect(run.error).toBeLessThan(run.errorEstimate);
  expect(run.cycles).toBeLessThan(400);
});

test("a veto stops the run in the very cycle that meets it", () => {
  const pair = [1e-3, 0];
  const level = exact(pair, 3000.125);
  const run = follow([pair], [9000.125], 1e-6, { veto: ({ x }) => (x[0] > level ? "full" : undefined) });
  expect(run.reason).toBe("full");
  expect(run.last.t).toBeCloseTo(3000.125, 1);
});

function trainsIn(...pieces) {
  let time = 0;
  const timed = pieces.flat().map(([length, value]) => {
    time += length;
    return { time: time - length, value, slope: 0 };
  });
  return trainsOf(
    timed.map((piece) => piece.time),
    [{ kind: "pieces", pieces: timed }],
  );
}
const repeat = (count, cycle) => Array.from({ length: count }, (_, k) => cycle(k)).flat();
const pulse = (height) => [
  [1, height],
  [3, 0],
];

test("pulses make a train, also on a ramp, and each cycle begins after the longest piece", () => {
  for (const height of [() => 1, (k) => 1 + 0.1 * k])
    expect(trainsIn(repeat(100, (k) => pulse(height(k))))).toEqual([{ first: 2, length: 2, cycles: 98 }]);
});

test("one pulse that differs is in no train, and heights with no pattern make none", () => {
  const trains = trainsIn(repeat(101, (k) => pulse(k === 50 ? 1.001 : 1)));
  expect(trains).toHaveLength(2);
  for (const { first, length, cycles } of trains) expect(first > 100 || first + length * cycles <= 100).toBe(true);
  expect(trainsIn(repeat(100, (k) => pulse(Math.sin(k * k))))).toEqual([]);
});

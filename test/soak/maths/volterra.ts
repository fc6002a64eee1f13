/** A linear system with one nonlinear rate at its surface, as a Volterra equation, by collocation at Radau's points. */
import { bisect } from "../../../cases/maths/convergence.ts";
import { legendre } from "../../../cases/maths/quadrature.ts";
import { real, solveRows } from "./complex.ts";
import { Convolution, type Step } from "./convolution.ts";
import { type Signal, signalAt, steadyGain, type Transfer } from "./laplace.ts";

export interface Feedback {
  /** The outputs for a unit of the drive, and for a unit of the rate. */
  readonly byDrive: Transfer;
  readonly byRate: Transfer;
  /** The law reads this many of the first outputs. */
  readonly reads: number;
  /** A residual that has the sign of an excess in the rate; then its derivatives by the rate and by what it reads. */
  law(rate: number, read: readonly number[]): number[];
  /** About the largest rate. */
  readonly typical: number;
}

/** Past this many steps the answer is given up, and is not a number. */
const MOST_STEPS = 20_000;

const inner = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, each, k) => sum + each * b[k], 0);
const largest = (values: readonly number[]): number => Math.max(...values.map(Math.abs));
const solved = (rows: number[][]): number[][] =>
  solveRows(rows.map((row) => row.map(real))).map((row) => row.map(({ re }) => re));

function radauPoints(count: number): number[] {
  const f = (x: number): number => inner(legendre(count, 2 * x - 1).slice(-2), [-1, 1]);
  const grid = Array.from({ length: 200 }, (_, k) => k / 200);
  return [...grid.flatMap((x, k) => (k > 0 && f(x) * f(grid[k - 1]) < 0 ? bisect(f, grid[k - 1], x) : [])), 1];
}

/** The rate at which the law holds, where what it reads is `free` + `gains`·rate. */
export function balance({ law, typical }: Feedback, free: readonly number[], gains: readonly number[]): number {
  const rateAt = (u: number): number => 1e-15 * typical * Math.sinh(u - 100);
  const readAt = (u: number): number[] => free.map((value, j) => value + gains[j] * rateAt(u));
  const residual = (u: number): number => law(rateAt(u), readAt(u))[0];
  return residual(20) < 0 && residual(180) > 0 ? rateAt(bisect(residual, 20, 180)) : Number.NaN;
}

/** The rate's coefficients on a step, by Newton's method, if they converge to within `allowed` of themselves. */
function collocate(
  system: Feedback,
  { responses }: Step,
  free: readonly number[][],
  powers: readonly number[][],
  guess: readonly number[],
  allowed: (rates: number[]) => number,
): number[] | undefined {
  let coefficients = [...guess];
  for (let iteration = 0; iteration < 12; iteration++) {
    const rows = powers.map((power, i) => {
      const read = free[i].map((value, j) => value + inner(responses[1][j][i], coefficients));
      const [residual, own, ...slopes] = system.law(inner(power, coefficients), read);
      const entry = (m: number): number => slopes.reduce((sum, slope, j) => sum + slope * responses[1][j][i][m], 0);
      return [...power.map((each, m) => own * each + entry(m)), residual];
    });
    const change = solved(rows).flat();
    coefficients = coefficients.map((each, m) => each - change[m]);
    const valuesOf = (of: number[]): number[] => powers.map((power) => inner(power, of));
    if (largest(valuesOf(change)) <= allowed(valuesOf(coefficients))) return coefficients;
  }
  return undefined;
}

/**
 * Each output at each time, and the most that each reaches on the way, where a spike counts by how long it lasts. A time
 * on a switch is taken as a vanishing time after it. `fine` changes every approximation, which shows their errors.
 */
export function evolve(system: Feedback, signal: Signal, times: readonly number[], fine: boolean) {
  const [order, tolerance, spacing, instant] = fine ? [7, 5e-8, 0.17, 1e-17] : [6, 1e-6, 0.2, 1e-15];
  const span = times[times.length - 1];
  const points = radauPoints(order);
  const powers = points.map((point) => points.map((_, m) => point ** m));
  const inverse = solved(powers.map((row, i) => [...row, ...points.map((_, j) => Number(i === j))]));
  const fitted = (values: number[]): number[] => inverse.map((row) => inner(row, values));
  const convolution = new Convolution([system.byDrive, system.byRate], span, spacing, points, system.reads);

  // The convolution follows the change from the steady state under `before`.
  let start = convolution.outputs();
  let startRate = 0;
  const { before = 0, pieces } = signal;
  if (signal.before !== undefined) {
    const [byDrive, byRate] = [system.byDrive, system.byRate].map((each) => steadyGain(each, span, fine));
    const free = byDrive.map((gain) => gain * before);
    startRate = balance(system, free.slice(0, system.reads), byRate);
    start = free.map((value, j) => value + byRate[j] * startRate);
  }
  const changed: Feedback = { ...system, law: (rate, read) => system.law(startRate + rate, read) };

  const rows: number[][] = [];
  let reached = start.map(() => 0);
  let [steps, mostRate] = [0, 1e-6 * system.typical];
  const mostDrive = largest([...pieces.map(({ value }) => value), signalAt(signal, span), signal.sine?.amplitude ?? 0]);
  for (let k = 0; k < pieces.length && pieces[k].time <= span && steps < MOST_STEPS; k++) {
    // Times are measured from the switch, to keep the digits of the short steps after it.
    const { time, value, slope } = pieces[k];
    const width = (pieces[k + 1]?.time ?? Number.POSITIVE_INFINITY) - time;
    const smooth = { ...signal, pieces: [{ time, value: value - before, slope: 0 }] };
    const firstWait = (times.find((t) => t > time) ?? time + span) - time;
    let [age, length] = [0, span * 2 ** Math.floor(Math.log2((1e-5 * Math.min(firstWait, width)) / span))];
    while (rows.length < times.length && age < width && steps++ < MOST_STEPS) {
      const wanted = times[rows.length] - time;
      const end = Math.min(wanted, width);
      const onSwitch = wanted === 0;
      const lands = end - age < 1.3 * length;
      const taken = onSwitch ? instant * span : lands ? end - age : length;
      const step = convolution.step(taken);
      const drive = fitted(points.map((x) => signalAt(smooth, time + age + x * taken) + slope * (age + x * taken)));
      const free = step.history.map((past, i) =>
        past.map((each, j) => start[j] + each + inner(step.responses[0][j][i], drive)),
      );
      const gains = step.responses[1].map((response) => response[order - 1][0]);
      const level = points.map((_, m) => (m === 0 ? balance(changed, free[order - 1], gains) : 0));
      // An error counts by the share that its step has of the wait to the next time.
      const weight = Math.min(1, taken / (wanted - age));
      const scaleOf = (rates: number[]): number => Math.max(mostRate, largest(rates));
      const allowed = (rates: number[]): number => (0.01 * tolerance * scaleOf(rates)) / Math.sqrt(weight);
      const rate = onSwitch ? level : collocate(changed, step, free, powers, level, allowed);
      const rates = powers.map((power) => inner(power, rate ?? level));
      // The last coefficient in Chebyshev's polynomials measures the error.
      const tail = (of: number[], scale: number): number =>
        (2 * Math.abs(of[order - 1])) / 4 ** (order - 1) / scale || 0;
      const error = rate ? (weight * Math.max(tail(rate, scaleOf(rates)), tail(drive, mostDrive))) / tolerance : 2;
      if (!rate || (error > 1 && !onSwitch)) {
        do length /= 2;
        while (length > 0.7 * taken);
        if (length < instant * span) steps = MOST_STEPS;
        continue;
      }
      step.take([drive, rate]);
      age = lands && !onSwitch ? end : age + taken;
      if (error < 2 ** -order && !lands && length < span / 16) length *= 2;
      const outputs = convolution.outputs().map((output, j) => start[j] + output);
      const lasted = Math.min(1, age / firstWait);
      mostRate = Math.max(mostRate, lasted * largest(rates));
      reached = reached.map((most, j) => Math.max(most, lasted * Math.abs(outputs[j])));
      if (onSwitch || (age === wanted && wanted < width)) rows.push(outputs);
    }
  }
  return { outputs: start.map((_, j) => times.map((_, k) => rows[k]?.[j] ?? Number.NaN)), reached };
}

import { dot } from "../numerics/dot.ts";
import type { Evaluation, Jacobian, LeastSquares } from "./problem.ts";
import { differentiate, directionsOf, gram, norm, secantUpdate } from "./problem.ts";

export interface MinimiseOptions {
  /** Of the differences. The second order costs twice as much, and its Jacobian is good enough for intervals. */
  readonly order: 1 | 2;
  /** Stop once the minimum is nearer than this many standard errors. */
  readonly precision: number;
  readonly iterations: number;
  /** At the start, if it is known. */
  readonly jacobian?: Jacobian;
  /** Updates the Jacobian by Broyden's method, and takes new differences only when a step gains too little. */
  readonly secant?: boolean;
}

export interface Minimum<Value extends Evaluation> {
  readonly x: readonly number[];
  readonly value: Value;
  /** At `x`, or so near it as makes no difference. */
  readonly jacobian: Jacobian;
  readonly converged: boolean;
}

interface Box {
  readonly lower: number[];
  readonly upper: number[];
}

/** The cost near a point is about cost + 2 gradient·step + step·product·step. */
interface Quadratic {
  readonly product: number[][];
  readonly gradient: number[];
  /** Singular values below this are noise, and no step follows their directions. */
  readonly weakest: number;
}

/** A factor of ten in a logarithmic unknown. A longer first step can land where the model no longer depends on it. */
const FIRST_RADIUS = Math.LN10;
const LEAST_RADIUS = 1e-10;
/** A Jacobian serves again after a step shorter than this, over which it changes by about as much. */
const SAME_JACOBIAN = 0.02;

/** The Levenberg–Marquardt step in the unknowns listed, damped until it is no longer than `radius`. */
function dampedStep({ product, weakest }: Quadratic, gradient: number[], free: number[], radius: number): number[] {
  const own = free.map((i) => gradient[i]);
  const directions = directionsOf(free.map((i) => free.map((j) => product[i][j]))).filter(
    ({ strength }) => strength > weakest,
  );
  const lengths = (damping: number): number[] =>
    directions.map(({ strength, vector }) => -dot(vector, own) / (strength ** 2 + damping));
  let damping = 0;
  if (norm(lengths(0)) > radius) {
    damping = norm(own) / radius;
    while (norm(lengths(damping / 1.2)) <= radius) damping /= 1.2;
  }
  const along = lengths(damping);
  return free.map((_, k) => directions.reduce((sum, { vector }, d) => sum + along[d] * vector[k], 0));
}

/** Pins the unknown that first meets the box, and solves again for the others. */
function stepInBox(model: Quadratic, x: readonly number[], box: Box, radius: number): number[] {
  const { product, gradient } = model;
  const next = [...x];
  let free = [...x.keys()].filter((i) => (gradient[i] > 0 ? x[i] > box.lower[i] : x[i] < box.upper[i]));
  while (free.length > 0) {
    const pinned = next.map((value, i) => value - x[i]);
    const slope = gradient.map((value, i) => value + dot(product[i], pinned));
    const step = dampedStep(model, slope, free, radius);
    const ends = free.map((i, k) => (step[k] > 0 ? box.upper[i] : box.lower[i]));
    const shares = free.map((i, k) => (step[k] === 0 ? Infinity : (ends[k] - x[i]) / step[k]));
    const first = shares.indexOf(Math.min(...shares));
    if (!(shares[first] < 1)) {
      for (const [k, i] of free.entries()) next[i] += step[k];
      break;
    }
    next[free[first]] = ends[first];
    free = free.filter((_, k) => k !== first);
  }
  return next;
}

function gainOf({ product, gradient }: Quadratic, step: number[]): number {
  return -step.reduce((sum, value, i) => sum + value * (2 * gradient[i] + dot(product[i], step)), 0);
}

/**
 * A model may have no value beyond a limit that is not among its bounds, as for an exponent above 1. This tightens the
 * bounds of each unknown whose step alone crosses such a limit, so that the others can move. False if none does.
 */
function fenceOff(problem: LeastSquares, x: readonly number[], next: number[], box: Box): boolean {
  const beyond = [...x.keys()].filter((i) => next[i] !== x[i] && !problem.evaluate(x.with(i, next[i])));
  for (const i of beyond) {
    const step = next[i] - x[i];
    (step > 0 ? box.upper : box.lower)[i] = x[i] + (Math.abs(step) > 1e-5 ? step / 3 : 0);
  }
  return beyond.length > 0;
}

/** Levenberg–Marquardt in a trust region (Moré 1978), for a model that is smooth only down to its own error. */
export function minimise<Value extends Evaluation>(
  problem: LeastSquares<Value>,
  start: readonly number[],
  first: Value,
  { order, precision, iterations, jacobian: known, secant }: MinimiseOptions,
): Minimum<Value> {
  let [x, value, radius] = [start, first, FIRST_RADIUS];
  let jacobian = known ?? differentiate(problem, x, value, order);
  let [drift, updated] = [0, false];
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { residuals, errors } = value;
    const cost = dot(residuals, residuals);
    const model: Quadratic = {
      product: gram(jacobian.columns),
      gradient: jacobian.columns.map((column) => dot(column, residuals)),
      weakest: 0.1 * jacobian.floor,
    };
    const negligible = (precision ** 2 * cost) / Math.max(1, residuals.length - x.length) + 1e-4 * dot(errors, errors);
    const jitter = errors.reduce((sum, error, k) => sum + error * (2 * Math.abs(residuals[k]) + error), 0);
    const box: Box = { lower: [...problem.lower], upper: [...problem.upper] };
    for (;;) {
      const next = stepInBox(model, x, box, radius);
      const step = next.map((moved, i) => moved - x[i]);
      const [length, expected] = [norm(step), gainOf(model, step)];
      if (radius < LEAST_RADIUS || (expected >= 0 && expected <= negligible)) {
        return { x, value, jacobian, converged: true };
      }
      const trial = expected > 0 ? problem.evaluate(next) : undefined;
      if (!trial) {
        if (!(expected > 0 && fenceOff(problem, x, next, box))) radius = Math.min(radius, length) / 4;
        continue;
      }
      const gain = cost - dot(trial.residuals, trial.residuals);
      if (updated && gain < expected / 4) {
        if (gain > 0) [x, value] = [next, trial];
        [jacobian, drift, updated] = [differentiate(problem, x, value, order), 0, false];
        break;
      }
      // A gain below the model's own error cannot be seen in the cost, so such a short step is taken on trust.
      const blurred = expected <= jitter && gain > -jitter && gain < expected / 4 && length < SAME_JACOBIAN;
      if (blurred) return { x: next, value: trial, jacobian, converged: true };
      if (gain < expected / 4) radius = length / 3;
      else if (gain > 0.75 * expected) radius = Math.max(radius, Math.min(2 * length, length + FIRST_RADIUS));
      if (gain <= 0) continue;
      updated = Boolean(secant) && gain > expected / 2;
      if (updated) jacobian = secantUpdate(jacobian, step, value, trial);
      [x, value] = [next, trial];
      drift += length;
      if (updated) break;
      if (drift > SAME_JACOBIAN || gain < expected / 2)
        [jacobian, drift] = [differentiate(problem, x, value, order), 0];
      break;
    }
  }
  return { x, value, jacobian, converged: false };
}

import { doubles } from "../../base/pool.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import { unlessSingular } from "../systems/singular.ts";

export interface Equations {
  /** A step's length is max |weight · step|. Over a length of 1, the equations become noticeably nonlinear. */
  readonly weights: Float64Array;
  residual(x: Float64Array, out: Float64Array): void;
  factorise(x: Float64Array): LinearSolver;
}

/** Convergence is quadratic, so the error left after a step this small is rounding. */
const CONVERGED_STEP = 1e-7;
/** A step shorter than this that no longer shrinks is rounding, and ends the iteration. */
const NOISY_STEP = 1e-3;
/** The error that may be left, which is about the product of the last two steps. */
const ERROR_LEFT = 1e-12;
/** A short step proves convergence only if the next is this much shorter, since √c is nonlinear at any scale. */
const CONTRACTION = 0.02;
/** The part of a step that is tried, to tell a true Newton step from rounding. */
const TRIAL_PART = 1 / 256;
/** The longest first step. A later one may be three times as long as the one before. */
const FIRST_REACH = 16;

export function weightedNorm(weights: Float64Array, x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(weights[i] * x[i]));
  return largest;
}

/**
 * Damped Newton iteration, in place. A step is accepted when the correction that would follow it, with the same
 * Jacobian, is no larger (Deuflhard's natural monotonicity test). This needs no scaling of the equations, and on an
 * exponential it cuts the step to about the logarithm of the linear one, which is the right length.
 *
 * Returns the last factorisation, or null if the iteration failed.
 */
export function newton(equations: Equations, x: Float64Array, maxIterations = 200): LinearSolver | null {
  const { weights } = equations;
  const n = x.length;
  const residual = doubles(n);
  const step = doubles(n);
  const next = doubles(n);
  const trial = doubles(n);
  const correctionAfter = (damping: number, solver: LinearSolver): number => {
    for (let i = 0; i < n; i++) trial[i] = x[i] - damping * step[i];
    equations.residual(trial, residual);
    next.set(residual);
    solver.solve(next);
    return weightedNorm(weights, next);
  };
  let reach = FIRST_REACH;
  equations.residual(x, residual);
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const solver = unlessSingular(() => equations.factorise(x));
    if (!solver) return null;
    step.set(residual);
    solver.solve(step);
    const length = weightedNorm(weights, step);
    if (!Number.isFinite(length)) return null;

    // A small part ε of a true Newton step shrinks the next correction by the factor 1 − ε. Rounding does not.
    const isNoise = (): boolean =>
      length < ERROR_LEFT ||
      !(Math.abs(correctionAfter(TRIAL_PART, solver) / length - 1 + TRIAL_PART) < TRIAL_PART / 4);
    let damping = Math.min(1, reach / length);
    let following: number;
    for (let cuts = 0; ; cuts++) {
      following = correctionAfter(damping, solver);
      if (following <= (1 - damping / 8 + 1e-9) * length) break;
      if (length < NOISY_STEP && following < NOISY_STEP && (cuts > 10 || isNoise())) return solver;
      if (cuts === 40) return null;
      damping /= 2;
    }
    x.set(trial);
    const isClose = damping === 1 && length < NOISY_STEP && following < Math.max(CONTRACTION * length, ERROR_LEFT);
    if (isClose && (length < CONVERGED_STEP || following < CONVERGED_STEP ** 2)) return solver;
    // Close to the root, one more step with the same Jacobian spares a factorisation.
    if (isClose && following * length < ERROR_LEFT) {
      for (let i = 0; i < n; i++) x[i] -= next[i];
      return solver;
    }
    reach = Math.max(FIRST_REACH, 3 * damping * length);
  }
  return null;
}

import { doubles } from "../../base/pool.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import { unlessSingular } from "../systems/singular.ts";

export interface Equations {
  /** A step's length is max |weight · step|. Over a length of 1, the equations become noticeably nonlinear. */
  readonly weights: Float64Array;
  /** A factorisation costs as much as several residuals, and the caller refines the result, so it may be less exact. */
  readonly isDear?: boolean;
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
/** The chord method goes on while each correction is below this part of the one before. */
const CHORD_CONTRACTION = 0.1;
/** The part of a step that is tried, to tell a true Newton step from rounding. */
const TRIAL_PART = 1 / 256;
/** The longest first step. A later one may be three times as long as the one before. */
const FIRST_REACH = 16;
/** Equations that bend less than this along a step are taken to be linear, and it is lengthened by up to the second value. */
const STRAIGHT = 0.05;
const MOST_GROWTH = 30;
/** A smaller part of a step than this is lost in its rounding, and shows nothing of how the equations bend. */
const LEAST_DAMPING = 1e-12;
/** Steps have exploded when they are this many times as long as the first. */
const EXPLOSION = 1e3;
/** The iteration is stuck at a singular Jacobian when so many steps in a row are each halved so many times. */
const STUCK = { steps: 4, cuts: 10 };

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
 * Returns the last factorisation, or null if the iteration failed. A caller with a fallback gives `maxCuts`, the halvings that
 * all steps may take together, and the iteration then also gives up as soon as its steps explode.
 */
export function newton(
  equations: Equations,
  x: Float64Array,
  maxIterations = 200,
  maxCuts = Number.POSITIVE_INFINITY,
): LinearSolver | null {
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
  let allCuts = 0;
  let stuckSteps = 0;
  let firstLength = Number.POSITIVE_INFINITY;
  equations.residual(x, residual);
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const solver = unlessSingular(() => equations.factorise(x));
    if (!solver) return null;
    step.set(residual);
    solver.solve(step);
    const length = weightedNorm(weights, step);
    if (!Number.isFinite(length) || (Number.isFinite(maxCuts) && length > EXPLOSION * firstLength)) return null;
    if (iteration === 0) firstLength = Math.max(1, length);

    // A small part ε of a true Newton step shrinks the next correction by the factor 1 − ε. Rounding does not.
    const isNoise = (): boolean =>
      length < ERROR_LEFT ||
      !(Math.abs(correctionAfter(TRIAL_PART, solver) / length - 1 + TRIAL_PART) < TRIAL_PART / 4);
    // How far the correction after a part of the step is from what is left of the step, as a part of the distance gone.
    const bend = (part: number): number => {
      let most = 0;
      for (let i = 0; i < n; i++) most = Math.max(most, Math.abs(weights[i] * (next[i] - (1 - part) * step[i])));
      return most / (part * length);
    };
    let damping = Math.min(1, reach / length);
    let isCapped = damping > LEAST_DAMPING;
    let following: number;
    let cuts = 0;
    for (; ; cuts++) {
      following = correctionAfter(damping, solver);
      if (following <= (1 - damping / 8 + 1e-9) * length) break;
      if (length < NOISY_STEP && following < NOISY_STEP && (cuts > 10 || isNoise())) return solver;
      if (cuts === 40 || ++allCuts > maxCuts) return null;
      damping /= 2;
      isCapped = false;
    }
    stuckSteps = cuts >= STUCK.cuts ? stuckSteps + 1 : 0;
    if (stuckSteps === STUCK.steps) return null;
    // A trace species may have to move by thousands of its scale. While the equations prove linear, the step grows at once.
    while (isCapped && damping < 1 && bend(damping) < STRAIGHT) {
      const longer = Math.min(1, damping * Math.min(MOST_GROWTH, Math.max(3, Math.sqrt(STRAIGHT / bend(damping)))));
      const after = correctionAfter(longer, solver);
      isCapped = bend(longer) < 0.5;
      if (isCapped) [damping, following] = [longer, after];
      else following = correctionAfter(damping, solver);
    }
    x.set(trial);
    const isClose = damping === 1 && length < NOISY_STEP && following < Math.max(CONTRACTION * length, ERROR_LEFT);
    if (isClose && (length < CONVERGED_STEP || following < CONVERGED_STEP ** 2)) return solver;
    // Close to the root, one more step with the same Jacobian spares a factorisation.
    if (isClose && following * length < ERROR_LEFT) {
      for (let i = 0; i < n; i++) x[i] -= next[i];
      return solver;
    }
    // Where a factorisation is dear, the same one serves for as long as it converges fast (the chord method).
    for (let last = length; equations.isDear && damping === 1 && following < CHORD_CONTRACTION * last; ) {
      step.set(next);
      last = following;
      if (last < CONVERGED_STEP) {
        for (let i = 0; i < n; i++) x[i] -= step[i];
        return solver;
      }
      following = correctionAfter(1, solver);
      if (following < last) x.set(trial);
      else equations.residual(x, residual);
    }
    reach = Math.max(FIRST_REACH, 3 * damping * length);
  }
  return null;
}

import { doubles } from "../../base/pool.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import { SingularMatrixError } from "../systems/singular.ts";

export interface Equations {
  /** Steps are measured as max |weight · step|, in which 1 is where the equations begin to bend. */
  readonly weights: Float64Array;
  residual(x: Float64Array, out: Float64Array): void;
  factorise(x: Float64Array): LinearSolver;
}

/** Convergence is quadratic, so the error left after a step this small is rounding. */
const CONVERGED = 1e-7;
/** A step this small that no longer shrinks is noise. */
const NOISE = 1e-3;
/** The error that may be left, which is about the product of the last two steps. */
const LEFT = 1e-12;
/** The test of a small step holds only where steps shrink this fast. A law may bend far within its scale, as √c does. */
const CONTRACTION = 0.02;
const SLIVER = 1 / 256;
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
    let solver: LinearSolver;
    try {
      solver = equations.factorise(x);
    } catch (error) {
      if (error instanceof SingularMatrixError) return null;
      throw error;
    }
    step.set(residual);
    solver.solve(step);
    const length = weightedNorm(weights, step);
    if (!Number.isFinite(length)) return null;

    // Along a very short part of a true step the correction shrinks in proportion, and along noise it does not.
    const isNoise = (): boolean =>
      length < LEFT || !(Math.abs(correctionAfter(SLIVER, solver) / length - 1 + SLIVER) < SLIVER / 4);
    let damping = Math.min(1, reach / length);
    let following: number;
    for (let cuts = 0; ; cuts++) {
      following = correctionAfter(damping, solver);
      if (following <= (1 - damping / 8 + 1e-9) * length) break;
      if (length < NOISE && following < NOISE && (cuts > 10 || isNoise())) return solver;
      if (cuts === 40) return null;
      damping /= 2;
    }
    x.set(trial);
    const isClose = damping === 1 && length < NOISE && following < Math.max(CONTRACTION * length, LEFT);
    if (isClose && (length < CONVERGED || following < CONVERGED ** 2)) return solver;
    // Close to the root, one more step with the same Jacobian spares a factorisation.
    if (isClose && following * length < LEFT) {
      for (let i = 0; i < n; i++) x[i] -= next[i];
      return solver;
    }
    reach = Math.max(FIRST_REACH, 3 * damping * length);
  }
  return null;
}

import { SolveError, unlessInvalid } from "../../base/errors.ts";
import { type Minimum, minimise } from "../../solvers/least-squares/minimise.ts";
import { type LeastSquares, norm } from "../../solvers/least-squares/problem.ts";
import type { Comparison } from "./comparison.ts";
import type { Evaluate, Value } from "./trials.ts";
import type { Unknown } from "./unknowns.ts";

/** A search whose relative misfit is below this has found the basin of the best fit. */
const GOOD_MISFIT = 0.003;
/** Residuals with more roughness than this are taken to be noise. See `Comparison.roughness`. */
const NOISE_ROUGHNESS = 0.6;

export function problemOf(evaluate: Evaluate, unknowns: readonly Unknown[]): LeastSquares<Value> {
  return {
    lower: unknowns.map(({ lower }) => lower),
    upper: unknowns.map(({ upper }) => upper),
    // A trial value may make the geometry cross itself, or the solve fail. The search then turns back.
    evaluate: (x) => unlessInvalid(() => evaluate(x), SolveError),
  };
}

/** Finds, for each unknown that starts at zero, the size of step that changes the curve by about a tenth. */
function findScales(evaluate: Evaluate, unknowns: readonly Unknown[], { residuals }: Value): void {
  for (const [i, unknown] of unknowns.entries()) {
    for (let tries = 0; unknown.unscaled && tries < 12; tries++) {
      const step = unknown.upper > 0 ? Math.min(0.1, unknown.upper) : Math.max(-0.1, unknown.lower);
      const there = problemOf(evaluate, unknowns).evaluate(unknowns.map((_, k) => (k === i ? step : 0)));
      const change = there ? norm(there.residuals.map((value, k) => value - residuals[k])) : Infinity;
      const share = change / Math.sqrt(residuals.length);
      if ((share > 0.02 && share < 0.3) || (share < 0.3 && Math.abs(step) < 0.1)) break;
      unknown.scale *= share < 0.3 ? Math.min(100, 0.1 / share) : 0.02;
    }
  }
}

/** The start, and then the start with all parameters, and each on its own, 10 and then 100 times larger and smaller. */
function startsOf({ lower, upper }: LeastSquares, unknowns: readonly Unknown[]): number[][] {
  const names = [...new Set(unknowns.map(({ name }) => name))];
  const shifts = [
    lower.map(() => 1),
    ...(names.length > 1 ? names.map((own) => unknowns.map(({ name }) => +(name === own))) : []),
  ];
  const moved = (shift: number[], by: number): number[] =>
    shift.map((share, i) => Math.max(lower[i], Math.min(upper[i], share * by)));
  const around = (by: number): number[][] => shifts.flatMap((shift) => [moved(shift, by), moved(shift, -by)]);
  return [moved(shifts[0], 0), ...around(Math.LN10), ...around(2 * Math.LN10)];
}

/** Each measurement counts by its share of the residuals. */
function isNoise({ parts }: Value, comparisons: readonly Comparison[]): boolean {
  const shares = parts.map(({ residuals }) => norm(residuals) ** 2 / residuals.length);
  return shares.reduce((sum, share, k) => sum + share * (comparisons[k].roughness(parts[k]) - NOISE_ROUGHNESS), 0) > 0;
}

/**
 * Finds the valley of the best fit. If the first search ends on a plateau or leaves a pattern in the residuals, others
 * start elsewhere, until three end equally low.
 */
export function search(
  evaluate: Evaluate,
  unknowns: readonly Unknown[],
  comparisons: readonly Comparison[],
): readonly number[] {
  const origin = unknowns.map(() => 0);
  let first: Value | undefined;
  let failure: unknown;
  try {
    first = evaluate(origin);
    findScales(evaluate, unknowns, first);
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    failure = new SolveError(`The case cannot be solved at the start of the fit. ${error.message}`, error.reached);
  }
  const problem = problemOf(evaluate, unknowns);
  let best: { found: Minimum<Value>; misfit: number } | undefined;
  let agreeing = 0;
  for (const [k, start] of startsOf(problem, unknowns).entries()) {
    const value = k === 0 ? first : problem.evaluate(start);
    if (!value) continue;
    // A Jacobian costs a solve for each unknown and measurement, so a joint fit first tries secant updates of it.
    const secant = k === 0 && comparisons.length > 1;
    const options = { order: 1, precision: 0.3, iterations: 30 } as const;
    let found = minimise(problem, start, value, { ...options, secant });
    if (secant && !isNoise(found.value, comparisons)) found = minimise(problem, found.x, found.value, options);
    const root = Math.sqrt(value.residuals.length);
    const misfit = norm(found.value.residuals) / root;
    if (best && misfit < 0.9 * best.misfit) agreeing = 0;
    if (!best || misfit < 1.1 * best.misfit) agreeing++;
    // A later search must be clearly better to win, since equal misfits may lie anywhere along a flat valley.
    if (!best || misfit < 0.97 * best.misfit) best = { found, misfit };
    const allHaveEffect = best.found.jacobian.columns.every(
      (column) => norm(column) / root > Math.min(GOOD_MISFIT, misfit),
    );
    const explained = best.misfit < GOOD_MISFIT || (best.misfit < 0.05 && isNoise(best.found.value, comparisons));
    // Searches also agree on a plateau, where some unknown has no effect, so there agreement does not end a poor fit.
    if ((allHaveEffect && explained) || (agreeing >= 3 && (allHaveEffect || explained))) break;
  }
  if (best) return best.found.x;
  throw failure;
}

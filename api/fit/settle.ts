import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { type Minimum, minimise } from "../../solvers/least-squares/minimise.ts";
import { firstOrderSuffices, norm, scaleRows } from "../../solvers/least-squares/problem.ts";
import { noiseOf, type Uncertainty, uncertainty } from "../../solvers/least-squares/uncertainty.ts";
import type { Comparison } from "./comparison.ts";
import { problemOf } from "./search.ts";
import { joined, type Part, type Value } from "./trials.ts";
import type { Unknown } from "./unknowns.ts";

const MOST_ITERATIONS = 60;
/** The weights have settled once none changes by more than this share. The intervals hold whether or not they have. */
const WEIGHT_TOLERANCE = 0.03;
const MOST_REWEIGHTINGS = 12;
/**
 * No measurement is taken to be more than this many times as precise as another, relative to their sizes. Otherwise the
 * solver's error in the precise one would hide what only the noisy one can tell.
 */
const MOST_CONTRAST = 100;

function rootMeanSquare(values: ArrayLike<number>): number {
  return norm(values) / Math.sqrt(values.length);
}

/** Divides each measurement's residuals by its noise, which puts all kinds and units on one scale. */
function weightsFor(
  comparisons: readonly Comparison[],
  parts: readonly Part[],
  noise: readonly number[],
): Float64Array {
  const sizes = comparisons.map(({ weighted }) => rootMeanSquare(weighted));
  const relative = parts.map(({ errors }, k) => Math.max(noise[k], rootMeanSquare(errors)) / sizes[k]);
  const least = Math.max(1e-12, Math.max(...relative) / MOST_CONTRAST);
  return Float64Array.from(
    comparisons.flatMap((comparison, k) =>
      comparison.unbiasing(parts[k]).map((factor) => factor / (sizes[k] * Math.max(relative[k], least))),
    ),
  );
}

/**
 * Finds the minimum from near it, with its intervals. For several measurements this is iteratively reweighted least
 * squares: each fit gives the noise of each measurement, and so the weights of the next. `order` is that of the
 * differences to try first.
 */
export function settle(
  evaluate: (x: readonly number[]) => Part[],
  comparisons: readonly Comparison[],
  unknowns: readonly Unknown[],
  start: readonly number[],
  order: 1 | 2,
): Minimum<Value> & Uncertainty {
  const counts = comparisons.map(({ count }) => count);
  const descend = (weights: Float64Array, from: Pick<Minimum<Value>, "x" | "value"> & Partial<Minimum<Value>>) => {
    const problem = problemOf((x) => joined(evaluate(x), weights), unknowns);
    const options = { order, precision: 0.01, iterations: MOST_ITERATIONS, jacobian: from.jacobian } as const;
    const found = minimise(problem, from.x, from.value, options);
    if (found.converged) return found;
    const reached = unknowns.map(
      (unknown, i) => `${unknown.label} = ${formatQuantity(unknown.valueAt(found.x[i]), unknown.parameter.unit)}`,
    );
    throw new SolveError(
      `The fit had not settled after ${MOST_ITERATIONS} steps, at ${reached.join(", ")}. Start nearer, give bounds, or free fewer parameters.`,
    );
  };

  const first = evaluate(start);
  const joint = comparisons.length > 1;
  const misfits = first.map(({ residuals }) => rootMeanSquare(residuals));
  let weights = joint ? weightsFor(comparisons, first, misfits) : new Float64Array(counts[0]).fill(1);
  let found = descend(weights, { x: start, value: joined(first, weights) });
  for (let round = 0; joint && round < MOST_REWEIGHTINGS; round++) {
    const { parts } = found.value;
    const unbiased = Float64Array.from(comparisons.flatMap((comparison, k) => comparison.unbiasing(parts[k])));
    const next = weightsFor(comparisons, parts, noiseOf(found.jacobian, joined(parts, unbiased), counts));
    const changes = next.map((weight, k) => weight / weights[k]);
    if (changes.every((change) => Math.abs(change - 1) < WEIGHT_TOLERANCE) && round > 0) break;
    weights = next;
    const value = joined(parts, weights);
    found = descend(weights, { x: found.x, value, jacobian: scaleRows(found.jacobian, changes, value) });
  }
  if (order === 1 && !firstOrderSuffices(found.jacobian)) return settle(evaluate, comparisons, unknowns, found.x, 2);
  return { ...found, ...uncertainty(found.jacobian, found.value, counts) };
}

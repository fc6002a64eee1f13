// A coarse mesh or a low order gives no sound estimate of its own error: it may miss a layer altogether, and at order 1
// there are no higher degrees to extrapolate from. So the result on a fixed mesh is set beside an adaptive solve.

import { SolveError } from "../base/errors.ts";

/** What a solve of any kind says of itself. */
interface Solved {
  readonly unknowns: number;
  readonly errorEstimate: number;
}

/** The first adaptive solve has this tolerance, which is enough for most coarse meshes. */
const FIRST_TOLERANCE = 1e-3;
/** If that is out of reach, this is tried, and then the case's own. */
const LOOSEST_TOLERANCE = 0.1;
/** Rounding forbids much less. */
const LEAST_TOLERANCE = 1e-11;
/** The difference counts this many times, since a user may measure it on a scale that differs a little from ours. */
const SAFETY = 2;
/** Once the estimate is within the tolerance, it is sharpened only by solves of up to these unknowns, or the mesh's own. */
const CHEAP_UNKNOWNS = 5000;

export const NOT_ESTIMATED =
  "The error of the fixed mesh could not be estimated, because no adaptive solve of this case succeeded. It is given as 1. Halve the size to see how far the results move.";

/** The result of a solve, or undefined if it fails. */
export function unlessFailed<Result>(solve: () => Result): Result | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}

/**
 * The error of a result on a fixed mesh, by the triangle inequality: its difference from an adaptive solve, plus the error
 * of that solve. The tolerance of that is tightened until the difference outweighs it. Undefined if no adaptive solve succeeds.
 */
export function errorOnFixedMesh<Result extends Solved>(
  fixed: Result,
  tolerance: number,
  solveTo: (tolerance: number) => Result,
  differenceFrom: (reference: Result) => number,
): number | undefined {
  let asked = FIRST_TOLERANCE;
  let reference: Result | undefined;
  for (const each of new Set([asked, LOOSEST_TOLERANCE, tolerance])) reference ??= unlessFailed(() => solveTo(each));
  let error: number | undefined;
  while (reference) {
    const difference = differenceFrom(reference);
    const doubt = reference.errorEstimate;
    error = Math.max(fixed.errorEstimate, SAFETY * difference + doubt);
    const isDear = error <= tolerance && reference.unknowns > Math.max(CHEAP_UNKNOWNS, fixed.unknowns);
    const isSharp = doubt <= Math.max(difference, fixed.errorEstimate, LEAST_TOLERANCE);
    if (isSharp || isDear || doubt > asked) break;
    asked = Math.max(difference / 2, fixed.errorEstimate, doubt / 1000, LEAST_TOLERANCE);
    reference = unlessFailed(() => solveTo(asked));
  }
  return error;
}

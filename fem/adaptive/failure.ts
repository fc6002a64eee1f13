import { SolveError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { CENTROID, framesOf } from "../element/geometry.ts";
import type { Space } from "../space.ts";
import type { Estimate } from "./estimate.ts";

const CAUSES = {
  size: "it would take more unknowns than the limit allows",
  rounding: "rounding errors are larger",
  slow: "the error falls too slowly",
  stall: "refinement no longer reduces the error",
};

/** A result with a larger error than this is of no use, so a looser tolerance is no cure. */
const USELESS = 0.1;

/** The last mesh that was solved, with its errors. */
export interface Attempt {
  readonly space: Space;
  readonly found: Estimate;
}

/** Returns the sentences that say where the error is largest, and what is likely to cause it there. */
function culprit({ space, found: { share, rough } }: Attempt, isUseless: boolean): string[] {
  const element = share.reduce((worst, part, k) => (part > share[worst] ? k : worst), 0);
  const [x, y] = framesOf(space.elements, element, CENTROID);
  const where = `The error is largest ${space.elements.isOuter(element) ? "beyond the open edge" : `near ${formatPoint(x, y)}`}`;
  if (rough || (isUseless && space.layout.problem.varies)) {
    return [
      `${where}. Where a property jumps inside a region or has a thin film, draw the jump as an edge between two regions, or the film as a region.`,
    ];
  }
  if (!isUseless) return [];
  return [
    `${where}, where a layer or a front may be too thin to follow. Draw an edge along it, or ease what drives it.`,
  ];
}

/** The failure to reach a tolerance, with its cause and what to do. */
export function missed(tolerance: number, reached: number, cause: keyof typeof CAUSES, last?: Attempt): SolveError {
  const what = `The tolerance of ${tolerance.toExponential()} cannot be reached: ${CAUSES[cause]}.`;
  if (!last) return new SolveError(`${what} Simplify the geometry.`);
  const isUseless = !(reached <= USELESS);
  const cancels =
    "The result is the small difference of far larger terms. Look for a drive at its limit, or a rate or a conductivity many orders of magnitude from the others.";
  const sentences = [
    what,
    ...(Number.isFinite(reached) ? [`The best error estimate was ${reached.toExponential(1)}.`] : []),
    ...(isUseless
      ? []
      : [`Ask for a tolerance of ${(10 ** Math.ceil(Math.log10(reached))).toExponential(0)} or more.`]),
    ...(cause !== "rounding" ? culprit(last, isUseless) : isUseless ? [cancels] : []),
  ];
  return new SolveError(sentences.join(" "), Number.isFinite(reached) ? reached : undefined);
}

import { OVERFLOWED, SolveError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Outputs, PilotPass } from "../../forms/discretisation.ts";
import * as tuned from "./tuning.ts";

/** The errors of one pass, each relative to the scale of the worst output. */
export interface Assessment {
  readonly outputs: Outputs;
  /** The error in space as it was estimated, and after the comparison with the pass before. */
  readonly estimated: number;
  readonly spatial: number;
  /** The errors that a finer mesh does not cure: rounding and time steps. */
  readonly other: number;
  /** What is compared with the tolerance, and reported. */
  readonly total: number;
}

function largestChange(before: Outputs, { values, scales }: Outputs): number {
  let change = 0;
  for (let k = 0; k < values.length; k++) {
    // The last estimate was relative to the last scale, which a coarse mesh may have made far too large.
    const scale = Math.max(scales[k], Number.isFinite(before.scales[k]) ? before.scales[k] : 0);
    change = Math.max(change, Math.abs(values[k] - before.values[k]) / scale || 0);
  }
  return change;
}

/** Adds up the errors of a pass. If the outputs moved by more than an `earlier` estimate allowed, this one is raised. */
export function assess(
  { outputs, otherError }: PilotPass,
  estimated: number,
  earlier: readonly Assessment[],
): Assessment {
  if (Number.isNaN(estimated + otherError)) throw new SolveError(OVERFLOWED);
  const other = otherError + tuned.LEAST_ERROR;
  const { scaleFall, change, error } = tuned.UNSETTLED;
  let [spatial, least] = [estimated, 0];
  for (const before of earlier) {
    const moved = Math.max(0, largestChange(before.outputs, outputs) - before.other - other);
    const shortfall = moved / before.estimated;
    const raised = shortfall > 1 ? Math.min(moved, tuned.SHORTFALL_SAFETY * estimated * shortfall) : estimated;
    spatial = Math.max(spatial, shortfall > tuned.MOST_SHORTFALL ? moved : raised);
    // While a scale is still falling from mesh to mesh, an error relative to it means little.
    const fell = before.outputs.scales.some((old, k) => Number.isFinite(old) && old > scaleFall * outputs.scales[k]);
    if (fell && moved > change) least = error;
  }
  return { outputs, estimated, spatial, other, total: Math.max(spatial, least) + other };
}

/** Follows the error from pass to pass, to tell when more refinement is of no use. */
export class Convergence {
  /** The least error so far. */
  best = Number.POSITIVE_INFINITY;
  private readonly passes: { size: number; error: number }[] = [];
  private lastHalved = Number.POSITIVE_INFINITY;
  private idle = 0;

  /** Takes in a pass that was not accepted. Its error counts as reached only if it is `credible`. */
  add(size: number, error: number, credible: boolean): void {
    if (credible) this.best = Math.min(this.best, error);
    this.passes.push({ size, error: this.best });
    if (error < this.lastHalved / 2) [this.lastHalved, this.idle] = [error, 0];
    else this.idle++;
  }

  get hasStalled(): boolean {
    return this.idle >= tuned.MOST_IDLE_PASSES || this.passes.length >= tuned.MOST_PASSES;
  }

  /** Fits error ∝ size^(−rate) to the last eightfold growth, and asks if even a higher rate would pass the size limit. */
  isTooSlow(tolerance: number, hasRoughData: boolean): boolean {
    const { passes } = this;
    const now = passes[passes.length - 1];
    if (passes.length > 3 && Number.isFinite(now.error) && now.error > tuned.DIVERGED_ERROR) return true;
    const then = passes.slice(1, -2).findLast(({ size }) => 8 * size <= now.size);
    if (!then || now.size < tuned.MOST_UNKNOWNS_TO_CONFIRM) return false;
    // Along a jump in the data the orders are high, and their blocks fill the memory before the unknowns do.
    const limit = hasRoughData ? LIMITS.unknowns / 5 : LIMITS.unknowns;
    const quickening = tuned.QUICKENING[hasRoughData ? "rough" : "smooth"];
    const rate = (quickening * Math.log(then.error / now.error)) / Math.log(now.size / then.size);
    return now.error * (now.size / limit) ** rate > tolerance;
  }
}

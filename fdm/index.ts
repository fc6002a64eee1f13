import { OVERFLOWED, SolveError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { checkMemory } from "../base/memory.ts";
import type { Accuracy, Converged, Pass } from "../forms/discretisation.ts";
import type { Problem } from "../forms/terms.ts";
import { leastOrder } from "./corners.ts";
import { FiniteVolumes } from "./finite-volumes.ts";
import { BYTES_PER_UNKNOWN, cellCount, growthOf } from "./grid.ts";
import { Plan } from "./plan.ts";
import { NOISE, outOfReach, Richardson } from "./richardson.ts";

/** No smooth problem gains more than this from one halving, which tells early that a tolerance is out of reach. */
const BEST_GAIN = 20;
/** Beyond this, a grid with storage or nonlinear terms takes minutes and gigabytes. */
const WORTHWHILE_UNKNOWNS = LIMITS.unknowns / 2;
/** A failure on fewer unknowns than this is tried again on the next grid. */
const FEWEST_UNKNOWNS_TO_FAIL = 1000;

export interface Extrapolated<Result> extends Converged<Result> {
  /** The power of the cell size with which the grids were seen to converge. NaN if they agree to rounding. */
  readonly order: number;
}

/** A grid that is too coarse for a diffusion layer has too low a limiting current, so a study may fail on it alone. */
function unlessTooCoarse<Result>(
  study: (grid: FiniteVolumes) => Pass<Result>,
  grid: FiniteVolumes,
): Pass<Result> | null {
  try {
    return study(grid);
  } catch (error) {
    if (error instanceof SolveError && grid.size < FEWEST_UNKNOWNS_TO_FAIL) return null;
    throw error;
  }
}

/** The finite-difference method: runs a study on a series of halved grids, and extrapolates its outputs. */
export function extrapolate<Result>(
  problem: Problem,
  study: (grid: FiniteVolumes) => Pass<Result>,
  accuracy: Accuracy,
): Extrapolated<Result> {
  const { tolerance, asked = tolerance, onProgress } = accuracy;
  const plan = new Plan(problem);
  const newSeries = (): Richardson => new Richardson(() => leastOrder(plan.layout, plan.exponents));
  let series = newSeries();
  // Three grids give an order and a fourth confirms it. Pixels start fine enough to do with two.
  const fewest = plan.layout.pixels ? 2 : 4;
  const halvingsLeft = (halvings: number, size: number): number => {
    const most = halvings + 1 < fewest ? LIMITS.unknowns : WORTHWHILE_UNKNOWNS;
    return Math.floor(
      Math.log2(Math.min(LIMITS.gridCells / cellCount(plan.spacing, halvings), most / size)) /
        Math.log2(growthOf(plan.spacing)),
    );
  };
  let lastOrder = Number.NaN;
  let grid: FiniteVolumes | undefined;
  let [estimate, best] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let halvings = 0; ; halvings++) {
    if (grid) checkMemory(4 * BYTES_PER_UNKNOWN * grid.size, 4 * grid.size);
    grid = new FiniteVolumes(plan, halvings, grid);
    const left = halvingsLeft(halvings, grid.size);
    if (halvings + Math.max(0, left) + 1 < fewest)
      throw outOfReach(asked, best, "the grids that check it would be too large");
    onProgress?.({
      pass: halvings + 1,
      unknowns: grid.size,
      ...(estimate < Number.POSITIVE_INFINITY && { errorEstimate: estimate }),
    });
    const pass = unlessTooCoarse(study, grid);
    if (!pass) {
      series = newSeries();
      continue;
    }
    const { outputs, report, otherError, incomplete } = pass;
    if (incomplete && left > 0) continue;
    const { values, error, order } = series.add(outputs.values, outputs.scales);
    // The extrapolation weighs the last two grids by 4/3 and 1/3.
    estimate = error + (5 / 3) * otherError;
    if (Number.isNaN(estimate)) throw new SolveError(OVERFLOWED);
    const slowest = Math.max(order, lastOrder);
    lastOrder = order;
    if (series.grids < fewest && left > 0) continue;
    if (estimate <= tolerance && series.grids >= fewest)
      return { result: report(values), unknowns: grid.size, errorEstimate: estimate, order };
    best = Math.min(best, estimate);
    if (error <= Math.max(otherError, NOISE) && (5 / 3) * otherError + NOISE > tolerance) {
      throw outOfReach(asked, best, "a finer grid does not cure what is left");
    }
    if (slowest < 1 && grid.size > 1e4 && error > tolerance * 4 ** left) {
      throw outOfReach(asked, best, "a corner is so singular that halving the cells gains too little");
    }
    if (left < 1 || (error > tolerance * BEST_GAIN ** left && grid.size > 1e5)) {
      throw outOfReach(asked, best, "the grid would have more cells than the limit allows");
    }
  }
}

import { lagrangeWeights } from "../../solvers/numerics/lagrange.ts";

/** A peak must stand out from what follows and precedes it by this many times the error. */
export const PROMINENCE = 5;
/** The top is read from a polynomial through at most this many points on each side of the highest. */
const REACH = 4;

/** The top of a curve that is known at some times. */
export interface Top {
  readonly time: number;
  readonly height: number;
  /** What interpolating adds to the error of the height. */
  readonly error: number;
  /** The known times on either side of the highest. */
  readonly between: readonly [number, number];
}

/** The indices of the maxima that rise above the valleys on both sides by more than `noise`. */
export function localMaxima(heights: readonly number[], noise: number): number[] {
  const found: number[] = [];
  let [valley, top] = [heights[0], -1];
  heights.forEach((height, k) => {
    if (top < 0 ? height > valley + noise : height > heights[top]) top = k;
    else if (top < 0) valley = Math.min(valley, height);
    else if (height < heights[top] - noise) {
      found.push(top);
      [valley, top] = [height, -1];
    }
  });
  return found;
}

/** Finds the top near the k-th point by golden sections. A polynomial through two points fewer shows its error. */
export function topNear(times: readonly number[], heights: readonly number[], k: number): Top {
  const through = (reach: number): ((t: number) => number) => {
    const nodes = times.slice(k - reach, k + reach + 1);
    return (t) => lagrangeWeights(t, nodes).reduce((sum, weight, j) => sum + weight * heights[k - reach + j], 0);
  };
  const reach = Math.min(REACH, k, times.length - 1 - k);
  const [fine, rough] = [through(reach), through(reach - 1)];
  const between = [times[k - 1], times[k + 1]] as const;
  let [low, high] = between;
  for (let round = 0; round < 40; round++) {
    const cut = 0.382 * (high - low);
    if (fine(low + cut) < fine(high - cut)) low += cut;
    else high -= cut;
  }
  const midpoints = between.map((t) => (t + times[k]) / 2);
  const error = Math.max(...midpoints.map((t) => Math.abs(fine(t) - rough(t))));
  return { time: low, height: fine(low), error, between };
}

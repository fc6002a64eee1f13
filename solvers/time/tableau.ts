import { luFactor } from "../dense/lu.ts";

// The implicit half of ARK4(3)6L[2]SA (Kennedy and Carpenter, 2003): order 4, stage order 2, L-stable and stiffly
// accurate. All its stages lie inside the step, so the drive is never read beyond a switch.

export const STAGES = 6;
export const DIAGONAL = 1 / 4;
export const NODES: readonly number[] = [0, 1 / 2, 83 / 250, 31 / 50, 17 / 20, 1];

/** The rows below the diagonal. */
export const COUPLING: readonly (readonly number[])[] = [
  [],
  [1 / 4],
  [8611 / 62500, -1743 / 31250],
  [5012029 / 34652500, -654441 / 2922500, 174375 / 388108],
  [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912],
  [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211],
];

const EMBEDDED = [
  4586570599 / 29645900160,
  0,
  178811875 / 945068544,
  814220225 / 1159782912,
  -3700637 / 11593932,
  61727 / 225920,
];

/** The weights less those of the embedded method of order 3. */
export const ERROR_WEIGHTS: readonly number[] = [...COUPLING[STAGES - 1], DIAGONAL].map((b, i) => b - EMBEDDED[i]);

/**
 * Row k holds the coefficients of θ^(k+1) in the weights that give order 4 at the fraction θ of a step. Stage order 2
 * leaves five conditions; the sixth leaves out the second stage, as the method itself does.
 */
export function denseWeights(): Float64Array[] {
  const conditions = Float64Array.from([
    ...[0, 1, 2, 3].flatMap((power) => NODES.map((node) => node ** power)),
    ...COUPLING.map((row, i) => row.reduce((sum, a, j) => sum + a * NODES[j] ** 2, DIAGONAL * NODES[i] ** 2)),
    ...NODES.map((_, i) => (i === 1 ? 1 : 0)),
  ]);
  const solver = luFactor(conditions, STAGES);
  return [0, 1, 2, 3].map((power) => {
    const weights = new Float64Array(STAGES);
    weights[power] = 1 / (power + 1);
    if (power === 3) weights[4] = 1 / 12;
    solver.solve(weights);
    return weights;
  });
}

import { dot } from "../numerics/dot.ts";
import { directionsOf, type Evaluation, gram, type Jacobian, norm } from "./problem.ts";

export interface Uncertainty {
  /** Of each unknown's 95 % interval. Infinite where the residuals do not fix it. */
  readonly halfWidths: number[];
  readonly correlations: number[][];
  /** Sets of unknowns that can change together and leave the residuals as they are. */
  readonly unresolved: number[][];
}

/** The pooled variance counts for this many residuals, which steadies an unknown that rests on only a few. */
const POOLED_WEIGHT = 3;
/** An unknown with a smaller share of a null direction owes it to the error of the differences. */
const LEAST_SHARE = 0.03;

/** The 97.5 % point of Student's t, to 0.2 %, by the series of Abramowitz and Stegun, 26.7.5. */
export function studentT(freedom: number): number {
  if (freedom < 3) return freedom < 2 ? 12.706205 : 4.302653;
  return [1.588953, 2.555849, 2.822499, 2.372271, 1.959964].reduce((sum, term) => sum / freedom + term, 0);
}

/** Sets that share no unknown, from the projector onto the null directions. */
function groupsOf(projector: number[][]): number[][] {
  let groups: number[][] = [];
  for (const [i, row] of projector.entries()) {
    if (row[i] < LEAST_SHARE ** 2) continue;
    const linked = (j: number): boolean => Math.abs(row[j]) > LEAST_SHARE * Math.sqrt(row[i] * projector[j][j]);
    const joined = groups.filter((group) => group.some(linked));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), i]];
  }
  return groups;
}

interface Linearised {
  /** The pseudo-inverse of JᵀJ, and the projector onto the directions that it leaves out. */
  readonly inverse: number[][];
  readonly projector: number[][];
  /** How far each residual moves each unknown. */
  readonly influences: Float64Array[];
  /** One less each residual's leverage: the share of its noise that the fit leaves in it. */
  readonly left: Float64Array;
}

function linearise({ columns, floor }: Jacobian): Linearised {
  const directions = directionsOf(gram(columns));
  const combine = (weight: (strength: number) => number): number[][] =>
    columns.map((_, i) =>
      columns.map((_, j) => directions.reduce((sum, d) => sum + weight(d.strength) * d.vector[i] * d.vector[j], 0)),
    );
  const inverse = combine((strength) => (strength > floor ? strength ** -2 : 0));
  const influences = inverse.map((row) =>
    columns[0].map((_, k) => columns.reduce((sum, column, j) => sum + row[j] * column[k], 0)),
  );
  const left = columns[0].map((_, k) => columns.reduce((rest, column, i) => rest - column[k] * influences[i][k], 1));
  return { inverse, projector: combine((strength) => (strength > floor ? 0 : 1)), influences, left };
}

/** A run of residuals that share a level of noise. */
interface Block {
  readonly from: number;
  readonly to: number;
  readonly freedom: number;
  readonly variance: number;
}

function blocksOf({ left }: Linearised, residuals: Float64Array, counts: readonly number[]): Block[] {
  let to = 0;
  return counts.map((count) => {
    const from = to;
    to += count;
    const spare = left.subarray(from, to).reduce((sum, share) => sum + share, 0);
    // Rounding must not take a whole number of degrees of freedom for the one below it.
    const freedom = Math.max(1, Number(spare.toFixed(3)));
    return { from, to, freedom, variance: norm(residuals.subarray(from, to)) ** 2 / freedom };
  });
}

/** The standard deviation of the noise in each run of residuals. `counts` are the runs' lengths. */
export function noiseOf(jacobian: Jacobian, { residuals }: Evaluation, counts: readonly number[]): number[] {
  return blocksOf(linearise(jacobian), residuals, counts).map(({ variance }) => Math.sqrt(variance));
}

/** Half the 95 % interval that noise gives an unknown, from its influences and the variance of each residual. */
function noiseWidth(influence: Float64Array, variances: Float64Array, blocks: readonly Block[]): number {
  const squares = influence.map((value) => value * value);
  const pooled = blocks.map(({ from, to, variance }) => variance * norm(influence.subarray(from, to)) ** 2);
  const total = pooled.reduce((sum, part) => sum + part, 0);
  if (total === 0) return 0;
  // Satterthwaite's degrees of freedom, and Meier's (1953) allowance for weights that were estimated from the same data.
  let [perFreedom, allowance, perCount] = [0, 1, 0];
  for (const [b, { from, to, freedom, variance }] of blocks.entries()) {
    const share = pooled[b] / total;
    perFreedom += share ** 2 / freedom;
    allowance += (4 * share * (1 - share)) / freedom;
    perCount += ((norm(squares.subarray(from, to)) * variance) / total) ** 2;
  }
  // The unknown rests on about this many residuals.
  const count = 1 / perCount;
  const variance = (count * dot(squares, variances) + POOLED_WEIGHT * total) / (count + POOLED_WEIGHT);
  return studentT(Math.min(1 / perFreedom + 1e-9, count + 2 * POOLED_WEIGHT)) * Math.sqrt(allowance * variance);
}

/**
 * Linearised intervals at a minimum. Each residual's own size stands for its variance (the HC2 estimate of MacKinnon
 * and White), so they hold even if the weights misjudge the noise. The model's numerical error is added, as though it
 * all pushed one way. `counts` cuts the residuals into runs that each have a noise, and a weight, of their own.
 */
export function uncertainty(
  jacobian: Jacobian,
  { residuals, errors }: Evaluation,
  counts: readonly number[] = [residuals.length],
): Uncertainty {
  const linearised = linearise(jacobian);
  const { inverse, projector, influences, left } = linearised;
  const unresolved = groupsOf(projector);
  const lost = new Set(unresolved.flat());
  const blocks = blocksOf(linearised, residuals, counts);
  const variances = new Float64Array(residuals.length);
  for (const { from, to, variance } of blocks) {
    for (let k = from; k < to; k++) variances[k] = left[k] > 0.01 ? residuals[k] ** 2 / left[k] : variance;
  }
  const halfWidths = influences.map((influence, i) =>
    lost.has(i) ? Infinity : Math.hypot(noiseWidth(influence, variances, blocks), dot(influence.map(Math.abs), errors)),
  );
  const correlations = inverse.map((_, i) =>
    inverse.map((_, j) => {
      if (i === j) return 1;
      if (lost.has(i) !== lost.has(j)) return 0;
      const matrix = lost.has(i) ? projector : inverse;
      return Math.max(-1, Math.min(1, matrix[i][j] / Math.sqrt(matrix[i][i] * matrix[j][j])));
    }),
  );
  return { halfWidths, correlations, unresolved };
}

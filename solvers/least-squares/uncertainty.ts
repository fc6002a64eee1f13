import { dot } from "../dot.ts";
import { directionsOf, type Evaluation, gram, type Jacobian } from "./problem.ts";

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

/**
 * Linearised intervals at a minimum. Each residual's own size stands for its variance (the HC2 estimate of MacKinnon
 * and White, with Satterthwaite's degrees of freedom), so they hold even if the weights misjudge the noise. The
 * model's numerical error is added, as though it all pushed one way.
 */
export function uncertainty({ columns, floor }: Jacobian, { residuals, errors }: Evaluation): Uncertainty {
  const directions = directionsOf(gram(columns));
  const combine = (weight: (strength: number) => number): number[][] =>
    columns.map((_, i) =>
      columns.map((_, j) => directions.reduce((sum, d) => sum + weight(d.strength) * d.vector[i] * d.vector[j], 0)),
    );
  const inverse = combine((strength) => (strength > floor ? strength ** -2 : 0));
  const projector = combine((strength) => (strength > floor ? 0 : 1));
  const unresolved = groupsOf(projector);
  const lost = new Set(unresolved.flat());

  // How far each residual moves each unknown.
  const influences = inverse.map((row) =>
    residuals.map((_, k) => columns.reduce((sum, column, j) => sum + row[j] * column[k], 0)),
  );
  const freedom = residuals.length - directions.filter(({ strength }) => strength > floor).length;
  const pooled = dot(residuals, residuals) / freedom;
  const variances = residuals.map((residual, k) => {
    const left = columns.reduce((rest, column, i) => rest - column[k] * influences[i][k], 1);
    return left > 0.01 ? residual ** 2 / left : pooled;
  });
  const halfWidths = influences.map((influence, i) => {
    if (lost.has(i) || freedom < 1) return Infinity;
    const squares = influence.map((value) => value * value);
    const count = inverse[i][i] ** 2 / dot(squares, squares);
    const variance =
      (count * dot(squares, variances) + POOLED_WEIGHT * pooled * inverse[i][i]) / (count + POOLED_WEIGHT);
    const statistical = studentT(Math.min(freedom, count + 2 * POOLED_WEIGHT)) * Math.sqrt(variance);
    return Math.hypot(statistical, dot(influence.map(Math.abs), errors));
  });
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

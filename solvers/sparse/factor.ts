import type { Elimination } from "./analyse.ts";
import { multifrontal } from "./multifrontal.ts";

export interface SparseFactor {
  /** keep × keep, full, row-major. */
  readonly schur: Float64Array;
  /** Forward sweep in place on a vector of length size: afterwards b[keep[i]] holds the condensed right-hand side. */
  condense(b: Float64Array, transposed?: boolean): void;
  /** Back sweep in place: given the solution at b[keep[i]] and the rest as `condense` left it, completes the solution. */
  expand(b: Float64Array, transposed?: boolean): void;
}

export interface FactorOptions {
  /** The rows and columns of eliminated unknowns are symmetric. Entries between kept unknowns need not be. */
  readonly symmetric: boolean;
}

// Both sweeps gather a front's part of the vector, so that their inner loops run over consecutive entries, and take
// two pivot rows at a time, which halves the traffic to that part.

function forward({ rows, pivots }: Elimination, lower: Float64Array, b: Float64Array, x: Float64Array): void {
  const { start, item } = rows;
  let at = 0;
  for (let front = 0; front < pivots.length; front++) {
    const first = start[front];
    const side = start[front + 1] - first;
    const count = pivots[front];
    for (let i = 0; i < side; i++) x[i] = b[item[first + i]];
    let p = 0;
    for (; p + 1 < count; p += 2) {
      const row = at - p;
      const next = row + side - p - 1;
      const factor = x[p] / lower[row + p];
      x[p + 1] -= factor * lower[row + p + 1];
      const nextFactor = x[p + 1] / lower[next + p + 1];
      at = next + side;
      if (factor === 0 && nextFactor === 0) continue;
      for (let j = p + 2; j < side; j++) x[j] -= factor * lower[row + j] + nextFactor * lower[next + j];
    }
    if (p < count) {
      const row = at - p;
      const factor = x[p] / lower[at];
      for (let j = p + 1; j < side; j++) x[j] -= factor * lower[row + j];
      at = row + side;
    }
    for (let i = 0; i < side; i++) b[item[first + i]] = x[i];
  }
}

function backward({ rows, pivots }: Elimination, upper: Float64Array, b: Float64Array, x: Float64Array): void {
  const { start, item } = rows;
  let at = upper.length;
  for (let front = pivots.length - 1; front >= 0; front--) {
    const first = start[front];
    const side = start[front + 1] - first;
    const count = pivots[front];
    for (let i = 0; i < side; i++) x[i] = b[item[first + i]];
    let p = count - 1;
    for (; p > 0; p -= 2) {
      const row = at - side;
      const previous = row + p - side;
      let sum = x[p];
      let previousSum = x[p - 1];
      for (let j = p + 1; j < side; j++) {
        sum -= upper[row + j] * x[j];
        previousSum -= upper[previous + j] * x[j];
      }
      at = previous + p - 1;
      x[p] = sum / upper[row + p];
      x[p - 1] = (previousSum - upper[previous + p] * x[p]) / upper[at];
    }
    if (p === 0) {
      at -= side;
      let sum = x[0];
      for (let j = 1; j < side; j++) sum -= upper[at + j] * x[j];
      x[0] = sum / upper[at];
    }
    for (let i = 0; i < count; i++) b[item[first + i]] = x[i];
  }
}

/**
 * LDLᵀ or LU without pivoting, so the scaling of rows and columns does not matter, but unknowns with a zero diagonal
 * (multipliers) belong in `keep`. `values` holds the blocks' full square matrices, row-major, one after another.
 */
export function factorise(elimination: Elimination, values: Float64Array, options: FactorOptions): SparseFactor {
  const { planes, schur } = multifrontal(elimination, [values], options.symmetric);
  const upper = planes[0];
  const lower = planes[planes.length - 1];
  const scratch = new Float64Array(elimination.widest);
  return {
    schur: schur[0],
    condense: (b, transposed = false) => forward(elimination, transposed ? upper : lower, b, scratch),
    expand: (b, transposed = false) => backward(elimination, transposed ? lower : upper, b, scratch),
  };
}

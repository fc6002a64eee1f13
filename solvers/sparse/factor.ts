import type { Int } from "../../base/wasm.ts";
import type { Elimination } from "./analyse.ts";
import { type BlockSupply, multifrontal } from "./multifrontal.ts";
import type { Placed } from "./storage.ts";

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
  readonly supply?: BlockSupply;
}

// Both sweeps gather a front's part of the vector, so that their inner loops run over consecutive entries, and take
// four pivot rows at a time, which quarters the traffic to that part. Entry j of a row r lies at data[r + j].

/** @wasm in placed.arena */
function forward({ rows, pivots, widest }: Elimination, placed: Placed, begin: Int, b: Float64Array): void {
  const { start, item } = rows;
  const { data } = placed;
  const x = new Float64Array(widest);
  for (let front = 0, r0 = begin; front < pivots.length; front++) {
    const first = start[front];
    const side = start[front + 1] - first;
    const count = pivots[front];
    for (let i = 0; i < side; i++) x[i] = b[item[first + i]];
    let p = 0;
    for (; p + 3 < count; p += 4) {
      const r1 = r0 + side - p - 1;
      const r2 = r1 + side - p - 2;
      const r3 = r2 + side - p - 3;
      const f0 = x[p] * (1 / data[r0 + p]);
      const x1 = x[p + 1] - f0 * data[r0 + p + 1];
      const f1 = x1 * (1 / data[r1 + p + 1]);
      const x2 = x[p + 2] - f0 * data[r0 + p + 2] - f1 * data[r1 + p + 2];
      const f2 = x2 * (1 / data[r2 + p + 2]);
      const x3 = x[p + 3] - f0 * data[r0 + p + 3] - f1 * data[r1 + p + 3] - f2 * data[r2 + p + 3];
      const f3 = x3 * (1 / data[r3 + p + 3]);
      if (f0 !== 0 || f1 !== 0 || f2 !== 0 || f3 !== 0) {
        x[p + 1] = x1;
        x[p + 2] = x2;
        x[p + 3] = x3;
        // @lanes
        for (let j = p + 4; j < side; j++)
          x[j] -= f0 * data[r0 + j] + f1 * data[r1 + j] + (f2 * data[r2 + j] + f3 * data[r3 + j]);
      }
      r0 = r3 + side - p - 4;
    }
    for (; p < count; p++) {
      const factor = x[p] / data[r0 + p];
      // @lanes
      for (let j = p + 1; j < side; j++) x[j] -= factor * data[r0 + j];
      r0 += side - p - 1;
    }
    r0 += count;
    for (let i = 0; i < side; i++) b[item[first + i]] = x[i];
  }
}

/** @wasm in placed.arena */
function backward({ rows, pivots, widest }: Elimination, placed: Placed, end: Int, b: Float64Array): void {
  const { start, item } = rows;
  const { data } = placed;
  const x = new Float64Array(widest);
  for (let front = pivots.length - 1, at = end; front >= 0; front--) {
    const first = start[front];
    const side = start[front + 1] - first;
    const count = pivots[front];
    for (let i = 0; i < side; i++) x[i] = b[item[first + i]];
    for (let p = count - 1; p >= (count & -4); p--) {
      const row = at - side;
      let sum = x[p];
      // @lanes
      for (let j = p + 1; j < side; j++) sum -= data[row + j] * x[j];
      at = row + p;
      x[p] = sum / data[at];
    }
    for (let p = (count & -4) - 4; p >= 0; p -= 4) {
      const r3 = at - side;
      const r2 = r3 + p + 3 - side;
      const r1 = r2 + p + 2 - side;
      const r0 = r1 + p + 1 - side;
      let x0 = x[p];
      let x1 = x[p + 1];
      let x2 = x[p + 2];
      let x3 = x[p + 3];
      // @lanes
      for (let j = p + 4; j < side; j++) {
        const known = x[j];
        x0 -= data[r0 + j] * known;
        x1 -= data[r1 + j] * known;
        x2 -= data[r2 + j] * known;
        x3 -= data[r3 + j] * known;
      }
      at = r0 + p;
      x3 *= 1 / data[r3 + p + 3];
      x2 = (x2 - data[r2 + p + 3] * x3) * (1 / data[r2 + p + 2]);
      x1 = (x1 - data[r1 + p + 3] * x3 - data[r1 + p + 2] * x2) * (1 / data[r1 + p + 1]);
      x[p] = (x0 - data[at + 3] * x3 - data[at + 2] * x2 - data[at + 1] * x1) * (1 / data[at]);
      x[p + 1] = x1;
      x[p + 2] = x2;
      x[p + 3] = x3;
    }
    for (let i = 0; i < count; i++) b[item[first + i]] = x[i];
  }
}

/**
 * LDLᵀ or LU without pivoting, so the scaling of rows and columns does not matter, but unknowns with a zero diagonal
 * (multipliers) belong in `keep`. `values` holds the blocks' full square matrices, row-major, one after another.
 */
export function factorise(elimination: Elimination, values: Float64Array, options: FactorOptions): SparseFactor {
  const { storage, schur } = multifrontal(elimination, [values], options.symmetric, options.supply);
  const { entries } = elimination;
  const lower = options.symmetric ? 0 : entries;
  return {
    schur,
    condense: (b, transposed = false) => forward(elimination, storage.open(), transposed ? 0 : lower, b),
    expand: (b, transposed = false) => backward(elimination, storage.open(), (transposed ? lower : 0) + entries, b),
  };
}

import { copyOf, doubles, integers } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import { isUsablePivot, SingularMatrixError } from "../systems/singular.ts";
import { type LuFactors, reciprocalPowerOfTwo } from "./blocked-lu.ts";

function equilibrate(a: Float64Array, n: Int, rowScale: Float64Array, columnScale: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let largest = 0;
    for (let k = i * n; k < (i + 1) * n; k++) if (Math.abs(a[k]) > largest) largest = Math.abs(a[k]);
    const scale = reciprocalPowerOfTwo(largest);
    rowScale[i] = scale;
    for (let j = 0; j < n; j++) {
      a[i * n + j] *= scale;
      if (Math.abs(a[i * n + j]) > columnScale[j]) columnScale[j] = Math.abs(a[i * n + j]);
    }
  }
  for (let j = 0; j < n; j++) columnScale[j] = reciprocalPowerOfTwo(columnScale[j]);
  for (let i = 0; i < n; i++) {
    // @lanes
    for (let j = 0; j < n; j++) a[i * n + j] *= columnScale[j];
  }
}

/** So many pivots are eliminated from the rest of a row at once, which spares most of the traffic to it. */
const PANEL = 4;

/** Takes from a row, beyond the column `end`, its multiples of the pivot rows from `first` up to `last`. */
function subtractPivotRows(a: Float64Array, n: Int, row: Int, first: Int, last: Int, end: Int): void {
  if (last - first < PANEL) {
    for (let p = first; p < last; p++) {
      const factor = a[row + p];
      if (factor === 0) continue;
      // @lanes
      for (let j = end; j < n; j++) a[row + j] -= factor * a[p * n + j];
    }
    return;
  }
  const f0 = a[row + first];
  const f1 = a[row + first + 1];
  const f2 = a[row + first + 2];
  const f3 = a[row + first + 3];
  if (f0 === 0 && f1 === 0 && f2 === 0 && f3 === 0) return;
  const r0 = first * n;
  const r1 = r0 + n;
  const r2 = r1 + n;
  const r3 = r2 + n;
  // The order is that of one pivot after another, so that equal rows still cancel exactly.
  // @lanes
  for (let j = end; j < n; j++)
    a[row + j] = a[row + j] - f0 * a[r0 + j] - f1 * a[r1 + j] - f2 * a[r2 + j] - f3 * a[r3 + j];
}

/** Returns the first column that has no usable pivot, or −1. @wasm */
function eliminate(a: Float64Array, n: Int, swaps: Int32Array, rowScale: Float64Array, columnScale: Float64Array): Int {
  equilibrate(a, n, rowScale, columnScale);
  for (let first = 0; first < n; first += PANEL) {
    const end = Math.min(n, first + PANEL);
    for (let p = first; p < end; p++) {
      let best = p;
      for (let i = p + 1; i < n && Math.abs(a[best * n + p]) >= 0; i++) {
        if (!(Math.abs(a[i * n + p]) <= Math.abs(a[best * n + p]))) best = i;
      }
      const pivot = a[best * n + p];
      if (!isUsablePivot(pivot)) return p;
      swaps[p] = best;
      if (best !== p) {
        // @lanes
        for (let j = 0; j < n; j++) {
          const held = a[p * n + j];
          a[p * n + j] = a[best * n + j];
          a[best * n + j] = held;
        }
      }
      subtractPivotRows(a, n, p * n, first, p, end);
      // Rows that have a zero are passed over, so they would not carry a NaN in this one on to a later pivot.
      let size = 0;
      // @lanes
      for (let j = p; j < n; j++) size += Math.abs(a[p * n + j]);
      if (!isUsablePivot(size)) return p;
      for (let row = (p + 1) * n; row < n * n; row += n) {
        if (a[row + p] === 0) continue;
        const factor = a[row + p] / pivot;
        a[row + p] = factor;
        for (let j = p + 1; j < end; j++) a[row + j] -= factor * a[p * n + j];
      }
    }
    for (let row = end * n; row < n * n; row += n) subtractPivotRows(a, n, row, first, end, end);
  }
  return -1;
}

/** As `blockedLu`, for a real matrix so small that blocks would cost more than they save. */
export function smallLu(matrix: Float64Array, n: number): LuFactors {
  const lu = copyOf(matrix.length === n * n ? matrix : matrix.subarray(0, n * n));
  const factors = { parts: [lu], swaps: integers(n), rowScale: doubles(n), columnScale: doubles(n) };
  const failed = eliminate(lu, n, factors.swaps, factors.rowScale, factors.columnScale);
  if (failed >= 0) throw new SingularMatrixError(failed);
  return factors;
}

import { type Arena, arenaOf, type Int } from "../../base/wasm.ts";

/** Compressed rows: row i holds `value[k]` in `column[k]` for k in start[i]..start[i+1]. */
export interface Rows {
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
}

/** Rows of weights, for which single precision is enough. */
export interface Weights {
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly value: Float32Array;
}

/** The diagonal, and the rows of the strictly lower triangle. Half the entries are half the memory traffic. */
export interface SymmetricMatrix extends Rows {
  /** Holds the matrix, and all that multigrid makes of it. */
  readonly arena: Arena;
  readonly diagonal: Float64Array;
}

const MOST_BYTES = 4e9;
const ROWS_AT_ONCE = 8192;

/** Room for a matrix with so many rows and entries, and for its levels. Only the pages that are used take memory. */
export function arenaFor(size: number, entries: number): Arena {
  return arenaOf(Math.min(MOST_BYTES, 2 ** 16 + 300 * size + 150 * entries));
}

export function zeroMatrix(size: number, entries: number, arena = arenaFor(size, entries)): SymmetricMatrix {
  return {
    arena,
    start: arena.take(Int32Array, size + 1),
    column: arena.take(Int32Array, entries),
    value: arena.take(Float64Array, entries),
    diagonal: arena.take(Float64Array, size),
  };
}

/** Splits a long loop into several calls, because engines switch to optimised WebAssembly only at a call. */
export function inPieces(count: number, run: (from: Int, to: Int) => unknown): void {
  for (let from = 0; from < count; from += ROWS_AT_ONCE) run(from, Math.min(count, from + ROWS_AT_ONCE));
}

/**
 * Sets y = A x and returns xᵀy: conjugate gradients needs both, so one pass serves. y must not alias x.
 * @wasm in a.arena
 */
export function multiplyAndDot(a: SymmetricMatrix, x: Float64Array, y: Float64Array): number {
  const { start, column, value, diagonal } = a;
  let product = 0;
  for (let i = 0, k = 0; i < diagonal.length; i++) {
    const own = x[i];
    let sum = 0;
    for (const end = start[i + 1]; k < end; k++) {
      const j = column[k];
      const entry = value[k];
      sum += entry * x[j];
      y[j] += entry * own;
    }
    const lower = sum + diagonal[i] * own;
    y[i] = lower;
    product += own * (lower + sum);
  }
  return product;
}

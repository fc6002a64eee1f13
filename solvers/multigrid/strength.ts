import type { Arena, Int } from "../../base/wasm.ts";
import { accumulate } from "../sparse/pattern.ts";
import { inPieces, type SymmetricMatrix, type Weights } from "./matrix.ts";

/** The *pull* of j on i is −a(i, j). It is strong if it is at least this part of the strongest pull on i. */
const STRENGTH = 0.25;
/** An unknown whose neighbours hold less than this share of its diagonal is solved by smoothing alone. */
const DOMINATED = 0.05;

/**
 * For each unknown, the neighbours on which it depends strongly, with their pulls over its diagonal. A pull is
 * positive where the dependence is mutual, and negative where it is not.
 */
export interface Dependence extends Weights {
  readonly arena: Arena;
  /** The sum of each row of the matrix, over its diagonal. */
  readonly excess: Float32Array;
}

/**
 * Finds the least entry and the sum of each row.
 * @wasm in a.arena
 */
function survey(a: SymmetricMatrix, least: Float64Array, sums: Float64Array, from: Int, to: Int): void {
  const { start, column, value, diagonal } = a;
  for (let i = from; i < to; i++) {
    let lowest = 0;
    let sum = diagonal[i];
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      const entry = value[k];
      lowest = Math.min(lowest, entry);
      least[j] = Math.min(least[j], entry);
      sum += entry;
      sums[j] += entry;
    }
    least[i] = lowest;
    sums[i] = sum;
  }
}

/**
 * Turns the least entries into limits, so that i depends strongly on j where a(i, j) ≤ limit[i], and counts those j.
 * @wasm in a.arena
 */
function count(
  a: SymmetricMatrix,
  limit: Float64Array,
  sums: Float64Array,
  excess: Float32Array,
  counts: Int32Array,
  from: Int,
  to: Int,
): void {
  const { start, column, value, diagonal } = a;
  for (let i = from; i < to; i++) {
    excess[i] = sums[i] / diagonal[i];
    const matters = -limit[i] > DOMINATED * Math.abs(diagonal[i]) || (limit[i] < 0 && excess[i] < 1 - DOMINATED);
    const own = matters ? STRENGTH * limit[i] : Number.NEGATIVE_INFINITY;
    limit[i] = own;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      if (value[k] <= own) counts[i]++;
      if (value[k] <= limit[column[k]]) counts[column[k]]++;
    }
  }
}

/** @wasm in a.arena */
function list(a: SymmetricMatrix, limit: Float64Array, next: Int32Array, graph: Weights, from: Int, to: Int): void {
  const { start, column, value, diagonal } = a;
  for (let i = from; i < to; i++) {
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      const entry = value[k];
      const pull = entry <= limit[i] && entry <= limit[j] ? -entry : entry;
      if (entry <= limit[i]) {
        graph.column[next[i]] = j;
        graph.value[next[i]++] = pull / diagonal[i];
      }
      if (entry <= limit[j]) {
        graph.column[next[j]] = i;
        graph.value[next[j]++] = pull / diagonal[j];
      }
    }
  }
}

/** Its arrays are borrowed from the matrix's arena. */
export function dependenceIn(matrix: SymmetricMatrix): Dependence {
  const { arena } = matrix;
  const size = matrix.diagonal.length;
  const limit = arena.borrow(Float64Array, size);
  const excess = arena.borrow(Float32Array, size);
  // Counted two places to the right, so that filling moves each start to its own place.
  const next = arena.borrow(Int32Array, size + 2).fill(0);
  arena.lend(() => {
    const sums = arena.borrow(Float64Array, size);
    inPieces(size, (from, to) => survey(matrix, limit, sums, from, to));
    inPieces(size, (from, to) => count(matrix, limit, sums, excess, next.subarray(2), from, to));
  });
  accumulate(next);
  const [column, value] = [arena.borrow(Int32Array, next[size + 1]), arena.borrow(Float32Array, next[size + 1])];
  const graph = { arena, start: next.subarray(0, size + 1), column, value, excess };
  inPieces(size, (from, to) => list(matrix, limit, next.subarray(1), graph, from, to));
  return graph;
}

import { doubles } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import { addRows } from "../dense/rows.ts";

/** @wasm */
function largestOf(vector: Float64Array, weights: Float64Array): Int {
  let at = 0;
  let most = 0;
  for (let i = 0; i < vector.length; i++) {
    const size = Math.abs(weights[i] * vector[i]);
    if (!(size > most)) continue;
    most = size;
    at = i;
  }
  return at;
}

/** Makes the last row a multiple of a vector that is 1 at the pivot, and the other rows 0 there. @wasm */
function eliminate(rows: Float64Array, vector: Float64Array, pivot: Int): void {
  const n = vector.length;
  const last = rows.length - n;
  const divisor = vector[pivot];
  for (let i = 0; i < n; i++) rows[last + i] = vector[i] / divisor;
  for (let row = 0; row < last; row += n) {
    const factor = rows[row + pivot];
    // @lanes
    for (let i = 0; i < n; i++) rows[row + i] -= factor * rows[last + i];
  }
}

/**
 * A basis in which each vector is 1 at an entry of its own, its *pivot*, and 0 at the pivots of the others. The
 * coordinates of a combination are then some of its entries. Pivots are chosen greedily, as in the discrete empirical
 * interpolation of Chaturantabut and Sorensen (2010), so the largest coordinate is about the largest entry.
 */
export class InterpolatoryBasis {
  readonly pivots: number[] = [];
  /** The vectors, one after another. */
  rows: Float64Array = new Float64Array(0);
  private room = this.rows;

  /** The size of a vector is its largest entry, each times its weight. */
  constructor(private readonly weights: Float64Array) {}

  get vectors(): Float64Array[] {
    const { length } = this.weights;
    return this.pivots.map((_, k) => this.rows.subarray(k * length, (k + 1) * length));
  }

  sizeOf(vector: Float64Array): number {
    const at = largestOf(vector, this.weights);
    return Math.abs(this.weights[at] * vector[at]);
  }

  /** Leaves in a vector what the basis lacks of it. That joins the basis, if its size exceeds `least`. */
  absorb(vector: Float64Array, least: number): boolean {
    return this.absorbAll([vector], least).length > 0;
  }

  /** Absorbs vectors, at each turn the one that it lacks most of. Returns those that joined it, as they were left. */
  absorbAll(vectors: readonly Float64Array[], least: number): Float64Array[] {
    const joined: Float64Array[] = [];
    for (let waiting = vectors; waiting.length > 0; ) {
      const sizes = waiting.map((vector) => this.sizeOf(this.deflated(vector)));
      const most = Math.max(...sizes);
      if (!(most > least)) break;
      const next = waiting[sizes.indexOf(most)];
      this.add(next, largestOf(next, this.weights));
      joined.push(next);
      waiting = waiting.filter((vector, k) => vector !== next && sizes[k] > least / 2);
    }
    return joined;
  }

  /** Adds a vector that is zero at all the pivots so far. */
  add(vector: Float64Array, pivot: number): void {
    const length = this.rows.length + vector.length;
    if (length > this.room.length) {
      this.room = new Float64Array(2 * length);
      this.room.set(this.rows);
    }
    this.rows = this.room.subarray(0, length);
    eliminate(this.rows, vector, pivot);
    this.pivots.push(pivot);
  }

  /** Takes from a vector its interpolant. */
  deflated(vector: Float64Array): Float64Array {
    const factors = doubles(this.pivots.length);
    for (let k = 0; k < factors.length; k++) factors[k] = -vector[this.pivots[k]];
    addRows(this.rows, factors, vector);
    return vector;
  }
}

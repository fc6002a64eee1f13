import type { Int } from "../../base/wasm.ts";
import { accumulate } from "../sparse/pattern.ts";
import { inPieces, type Rows, type SymmetricMatrix, zeroMatrix } from "./matrix.ts";

const RED = -1;

/** True for a matrix about as sparse as the five-point one, half of whose unknowns have no neighbour among them. */
export function isFivePoint({ start, diagonal }: SymmetricMatrix): boolean {
  return start[diagonal.length] <= 2.1 * diagonal.length;
}

/** Numbers the black unknowns, and returns their count. An unknown is red unless one before it among its neighbours is. */
function colour({ start, column }: SymmetricMatrix, place: Int32Array): Int {
  let size = 0;
  for (let i = 0; i < place.length; i++) {
    let k = start[i];
    while (k < start[i + 1] && place[column[k]] !== RED) k++;
    place[i] = k < start[i + 1] ? size++ : RED;
  }
  return size;
}

/** @wasm in a.arena */
function mirror(a: SymmetricMatrix, next: Int32Array, whole: Rows, from: Int, to: Int): void {
  const { start, column, value } = a;
  for (let i = from; i < to; i++) {
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      whole.column[next[j]] = i;
      whole.value[next[j]++] = value[k];
      whole.column[next[i]] = j;
      whole.value[next[i]++] = value[k];
    }
  }
}

/** Both triangles, in borrowed arrays. */
function wholeRows(matrix: SymmetricMatrix): Rows {
  const { arena, start, column } = matrix;
  const size = matrix.diagonal.length;
  // Counted two places to the right, so that filling moves each start to its own place.
  const next = arena.borrow(Int32Array, size + 2).fill(0);
  for (let i = 0; i < size; i++) next[i + 2] = start[i + 1] - start[i];
  for (let k = 0, end = start[size]; k < end; k++) next[column[k] + 2]++;
  accumulate(next);
  const entries = next[size + 1];
  const whole = { start: next, column: arena.borrow(Int32Array, entries), value: arena.borrow(Float64Array, entries) };
  inPieces(size, (from, to) => mirror(matrix, next.subarray(1), whole, from, to));
  return whole;
}

function complement(matrix: SymmetricMatrix, place: Int32Array, size: Int): SymmetricMatrix {
  const whole = wholeRows(matrix);
  let most = 0;
  for (let i = 0; i < place.length; i++) most += (whole.start[i + 1] - whole.start[i]) ** (place[i] === RED ? 2 : 1);
  const reduced = zeroMatrix(size, Math.ceil(most / 2), matrix.arena);
  const slot = matrix.arena.borrow(Int32Array, size).fill(-1);
  inPieces(place.length, (from, to) => writeComplement(matrix, whole, place, slot, reduced, from, to));
  return reduced;
}

/** @wasm in matrix.arena */
function writeComplement(
  matrix: SymmetricMatrix,
  { start, column, value }: Rows,
  place: Int32Array,
  slot: Int32Array,
  reduced: SymmetricMatrix,
  first: Int,
  stop: Int,
): void {
  const { column: outColumn, value: outValue } = reduced;
  for (let i = first; i < stop; i++) {
    const row = place[i];
    if (row === RED) continue;
    const base = reduced.start[row];
    let used = base;
    let own = matrix.diagonal[i];
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      // A black neighbour gives its own entry; a red one passes on all of its row.
      const red = place[j] === RED;
      const factor = red ? -value[k] / matrix.diagonal[j] : 1;
      for (let m = red ? start[j] : k, last = red ? start[j + 1] : k + 1; m < last; m++) {
        const to = place[column[m]];
        if (to > row) continue;
        if (to === row) own += factor * value[m];
        else if (slot[to] >= base) outValue[slot[to]] += factor * value[m];
        else {
          slot[to] = used;
          outColumn[used] = to;
          outValue[used++] = factor * value[m];
        }
      }
    }
    reduced.diagonal[row] = own;
    reduced.start[row + 1] = used;
  }
}

/** Eliminates every other unknown of a grid exactly, which replaces the finest and dearest level of multigrid. */
export class RedBlack {
  readonly reduced: SymmetricMatrix;
  private readonly place: Int32Array;
  /** The load on the black unknowns after `condense`, and their solution before `expand`. */
  readonly black: Float64Array;

  constructor(private readonly matrix: SymmetricMatrix) {
    const { arena } = matrix;
    this.place = arena.take(Int32Array, matrix.diagonal.length);
    const size = colour(matrix, this.place);
    this.reduced = arena.lend(() => complement(matrix, this.place, size));
    this.black = arena.take(Float64Array, size);
  }

  /** @wasm in this.matrix.arena */
  condense(b: Float64Array): void {
    const { place, black } = this;
    const { start, column, value, diagonal } = this.matrix;
    for (let i = 0; i < b.length; i++) {
      if (place[i] !== RED) black[place[i]] = b[i];
      for (let k = start[i]; k < start[i + 1]; k++) {
        const j = column[k];
        if (place[i] === RED) black[place[j]] -= (value[k] * b[i]) / diagonal[i];
        else if (place[j] === RED) black[place[i]] -= (value[k] * b[j]) / diagonal[j];
      }
    }
  }

  /**
   * Turns the load into the solution.
   * @wasm in this.matrix.arena
   */
  expand(b: Float64Array): void {
    const { place, black } = this;
    const { start, column, value, diagonal } = this.matrix;
    for (let i = b.length - 1; i >= 0; i--) {
      for (let k = start[i]; k < start[i + 1]; k++) {
        const j = column[k];
        if (place[i] === RED) b[i] -= value[k] * black[place[j]];
        else if (place[j] === RED) b[j] -= value[k] * black[place[i]];
      }
      b[i] = place[i] === RED ? b[i] / diagonal[i] : black[place[i]];
    }
  }
}

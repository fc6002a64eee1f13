import type { Arena, Int } from "../../base/wasm.ts";
import { accumulate } from "../sparse/pattern.ts";
import { inPieces, type Rows, type SymmetricMatrix, type Weights, zeroMatrix } from "./matrix.ts";

const COARSE_ROWS_AT_ONCE = 1024;

/** Takes a vector on the coarse unknowns to one on all of them. */
export interface Prolongation extends Weights {
  readonly coarseSize: Int;
}

/** A coarser level. The restriction serves both ways, since its long rows make for fewer missed branches. */
export interface Coarsening {
  readonly restriction: Weights;
  readonly coarse: SymmetricMatrix;
}

/** Keeps the unknowns that are not `dropped`, as they are. */
export function injection(arena: Arena, dropped: Uint8Array): Prolongation {
  const start = arena.take(Int32Array, dropped.length + 1);
  for (let i = 0; i < dropped.length; i++) start[i + 1] = start[i] + (dropped[i] ? 0 : 1);
  const coarseSize = start[dropped.length];
  const column = arena.take(Int32Array, coarseSize);
  for (let k = 0; k < coarseSize; k++) column[k] = k;
  return { start, column, value: arena.take(Float32Array, coarseSize).fill(1), coarseSize };
}

/** The product PᵀAP. With L the lower triangle, it is C + Cᵀ for C = Pᵀ(L + D/2)P, so A is never held whole. */
class Galerkin {
  readonly restriction: Weights;
  private readonly arena: Arena;
  /** The row of C that last touched each fine unknown, and its entry of Pᵀ(L + D/2) there. */
  private readonly seen: Int32Array;
  private readonly sums: Float64Array;
  /** Where each coarse column was last written. */
  private readonly slot: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly matrix: SymmetricMatrix,
    private readonly p: Prolongation,
  ) {
    const { arena } = matrix;
    const size = matrix.diagonal.length;
    const entries = p.start[size];
    this.arena = arena;
    this.seen = arena.borrow(Int32Array, size).fill(-1);
    this.sums = arena.borrow(Float64Array, size);
    this.slot = arena.borrow(Int32Array, p.coarseSize);
    this.next = arena.borrow(Int32Array, p.coarseSize + 2).fill(0);
    this.restriction = {
      start: this.next.subarray(0, p.coarseSize + 1),
      column: arena.borrow(Int32Array, entries),
      value: arena.borrow(Float32Array, entries),
    };
    for (let k = 0; k < entries; k++) this.next[p.column[k] + 2]++;
    accumulate(this.next);
    inPieces(size, (from, to) => this.transpose(from, to));
  }

  /** Writes PᵀAP to a part of the arena that outlives the scratch arrays. */
  product(): SymmetricMatrix {
    const { arena, slot } = this;
    const { coarseSize } = this.p;
    const start = arena.borrow(Int32Array, coarseSize + 1).fill(0);
    const room = (entries: number): Rows => {
      return { start, column: arena.borrow(Int32Array, entries), value: arena.borrow(Float64Array, entries) };
    };
    const touched = arena.borrow(Int32Array, this.seen.length);
    let half = room(16 * coarseSize);
    slot.fill(-1);
    for (let row = 0; row < coarseSize; ) {
      if (start[row] + coarseSize > half.column.length) {
        const { column, value } = half;
        half = room(2 * column.length);
        half.column.set(column);
        half.value.set(value);
      }
      row = this.multiply(half, touched, row, Math.min(coarseSize, row + COARSE_ROWS_AT_ONCE));
    }
    const coarse = zeroMatrix(coarseSize, start[coarseSize], arena);
    const waiting = touched.fill(-1, 0, coarseSize);
    const link = arena.borrow(Int32Array, start[coarseSize]);
    slot.fill(-1);
    inPieces(coarseSize, (from, to) => fold(half, waiting, link, slot, coarse, from, to));
    return coarse;
  }

  /** @wasm in this.arena */
  private transpose(from: Int, to: Int): void {
    const { p, next, restriction } = this;
    for (let i = from, k = p.start[from]; i < to; i++) {
      for (const end = p.start[i + 1]; k < end; k++) {
        const at = next[p.column[k] + 1]++;
        restriction.column[at] = i;
        restriction.value[at] = p.value[k];
      }
    }
  }

  /**
   * Writes rows of C while there is room, and returns the first that it has not.
   * @wasm in this.arena
   */
  private multiply(half: Rows, touched: Int32Array, from: Int, to: Int): Int {
    const { p, restriction: r, seen, sums, slot } = this;
    const { start, column, value, diagonal } = this.matrix;
    let row = from;
    for (let used = half.start[from]; row < to && used + slot.length <= half.column.length; half.start[++row] = used) {
      let count = 0;
      // Rows of Pᵀ ascend, so no earlier one has touched i.
      for (let m = r.start[row], last = r.start[row + 1]; m < last; m++) {
        const i = r.column[m];
        const weight = r.value[m];
        seen[i] = row;
        touched[count++] = i;
        sums[i] = 0.5 * weight * diagonal[i];
        for (let k = start[i], end = start[i + 1]; k < end; k++) {
          const j = column[k];
          if (seen[j] === row) sums[j] += weight * value[k];
          else {
            seen[j] = row;
            touched[count++] = j;
            sums[j] = weight * value[k];
          }
        }
      }
      const base = used;
      for (let t = 0; t < count; t++) {
        const j = touched[t];
        const sum = sums[j];
        for (let k = p.start[j], end = p.start[j + 1]; k < end; k++) {
          const other = p.column[k];
          if (slot[other] >= base) half.value[slot[other]] += sum * p.value[k];
          else {
            slot[other] = used;
            half.column[used] = other;
            half.value[used++] = sum * p.value[k];
          }
        }
      }
    }
    return row;
  }
}

/**
 * Writes C + Cᵀ, and spoils C. Once its row is done, an entry above the diagonal waits for the row of its column, in
 * a list whose head is in `waiting`.
 * @wasm in sum.arena
 */
function fold(
  half: Rows,
  waiting: Int32Array,
  link: Int32Array,
  slot: Int32Array,
  sum: SymmetricMatrix,
  from: Int,
  to: Int,
): void {
  const { start, column, value } = half;
  for (let row = from, used = sum.start[from]; row < to; sum.start[++row] = used) {
    const base = used;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const other = column[k];
      if (other === row) sum.diagonal[row] = 2 * value[k];
      else if (other > row) {
        column[k] = row;
        link[k] = waiting[other];
        waiting[other] = k;
      } else {
        slot[other] = used;
        sum.column[used] = other;
        sum.value[used++] = value[k];
      }
    }
    for (let k = waiting[row]; k >= 0; k = link[k]) {
      const other = column[k];
      if (slot[other] >= base) sum.value[slot[other]] += value[k];
      else {
        sum.column[used] = other;
        sum.value[used++] = value[k];
      }
    }
  }
}

/** Uses up the prolongation, whose arrays then hold its transpose. */
export function coarsen(matrix: SymmetricMatrix, p: Prolongation): Coarsening {
  return matrix.arena.lend(() => {
    const galerkin = new Galerkin(matrix, p);
    const coarse = galerkin.product();
    const { start, column, value } = galerkin.restriction;
    p.start.set(start);
    p.column.set(column);
    p.value.set(value);
    return { coarse, restriction: { ...p, start: p.start.subarray(0, start.length) } };
  });
}

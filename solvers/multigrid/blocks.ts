import { accumulate } from "../sparse/pattern.ts";
import type { SymmetricMatrix } from "./matrix.ts";

interface Blocks {
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/** The matrix [A B; Bᵀ D], with A large and sparse, and few columns in B. */
export interface BorderedMatrix {
  readonly inner: SymmetricMatrix;
  /** B, by column; null where it is zero. */
  readonly columns: (Float64Array | null)[];
  /** D, row by row. It need not be symmetric. */
  readonly corner: Float64Array;
}

/** Where each unknown stands: its row of A, or −1 − its row of D. */
export function placeUnknowns(size: number, border: Int32Array): Int32Array {
  const place = new Int32Array(size);
  for (let k = 0; k < border.length; k++) place[border[k]] = -1 - k;
  for (let i = 0, row = 0; i < size; i++) if (place[i] === 0) place[i] = row++;
  return place;
}

/** Counts each pair of inner unknowns that share a block in `next`, at the greater one, and lists the lesser. */
function listPairs({ start, index }: Blocks, place: Int32Array, next: Int32Array, list: Int32Array | null): void {
  for (let b = 0; b + 1 < start.length; b++) {
    for (let p = start[b] + 1, end = start[b + 1]; p < end; p++) {
      const i = index[p] < 0 ? -1 : place[index[p]];
      if (i < 0) continue;
      for (let q = start[b]; q < p; q++) {
        const j = index[q] < 0 ? -1 : place[index[q]];
        if (j < 0 || j === i) continue;
        const at = next[Math.max(i, j)]++;
        if (list) list[at] = Math.min(i, j);
      }
    }
  }
}

/** A zero matrix with room for the blocks of all the parts. */
export function borderedMatrix(parts: readonly Blocks[], place: Int32Array, borderSize: number): BorderedMatrix {
  const size = place.length - borderSize;
  const next = new Int32Array(size + 2);
  for (const part of parts) listPairs(part, place, next.subarray(2), null);
  accumulate(next);
  const list = new Int32Array(next[size + 1]);
  for (const part of parts) listPairs(part, place, next.subarray(1), list);
  const seen = new Int32Array(size).fill(-1);
  let used = 0;
  for (let i = 0, k = 0; i < size; i++) {
    for (const end = next[i + 1]; k < end; k++) {
      if (seen[list[k]] === i) continue;
      seen[list[k]] = i;
      list[used++] = list[k];
    }
    next[i + 1] = used;
  }
  const pattern = { start: next.subarray(0, size + 1), column: list.slice(0, used) };
  return {
    inner: { ...pattern, value: new Float64Array(used), diagonal: new Float64Array(size) },
    columns: new Array(borderSize).fill(null),
    corner: new Float64Array(borderSize ** 2),
  };
}

export function copyOf({ inner, columns, corner }: BorderedMatrix): BorderedMatrix {
  return {
    inner: { ...inner, value: inner.value.slice(), diagonal: inner.diagonal.slice() },
    columns: columns.map((column) => column?.slice() ?? null),
    corner: corner.slice(),
  };
}

/** Adds the blocks, whose values are laid out as a `Part` writes them. */
export function addBlocks(
  { inner, columns, corner }: BorderedMatrix,
  place: Int32Array,
  { start, index }: Blocks,
  values: Float64Array,
): void {
  const { start: rowStart, column, value, diagonal } = inner;
  let offset = 0;
  for (let b = 0; b + 1 < start.length; b++) {
    const end = start[b + 1];
    for (let p = start[b]; p < end; p++) {
      for (let q = start[b]; q < end; q++) {
        const entry = values[offset++];
        if (entry === 0 || index[p] < 0 || index[q] < 0) continue;
        const i = place[index[p]];
        const j = place[index[q]];
        if (i < 0) {
          if (j < 0) corner[(-1 - i) * columns.length - 1 - j] += entry;
        } else if (j < 0) {
          const coupling = columns[-1 - j] ?? new Float64Array(diagonal.length);
          columns[-1 - j] = coupling;
          coupling[i] += entry;
        } else if (j === i) diagonal[i] += entry;
        else if (j < i) {
          let k = rowStart[i];
          while (column[k] !== j) k++;
          value[k] += entry;
        }
      }
    }
  }
}

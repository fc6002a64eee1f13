import { COARSE } from "./coarsen.ts";
import { type RowBuffer, type Rows, type SymmetricMatrix, transposeRows } from "./matrix.ts";

/** Takes a vector on the coarse unknowns to one on all of them. */
export interface Prolongation extends Rows {
  readonly coarseSize: number;
}

/** Keeps the unknowns that are not `dropped`, as they are. */
export function injection(dropped: Uint8Array): Prolongation {
  const start = new Int32Array(dropped.length + 1);
  for (let i = 0; i < dropped.length; i++) start[i + 1] = start[i] + (dropped[i] ? 0 : 1);
  const coarseSize = start[dropped.length];
  const column = new Int32Array(coarseSize).map((_, k) => k);
  return { start, column, value: new Float64Array(coarseSize).fill(1), coarseSize };
}

/**
 * Classical interpolation: a fine unknown solves its own equation, with each strong fine neighbour replaced by its mean
 * over the coarse unknowns that the two share, and each weak neighbour by the unknown itself.
 */
export function interpolation(
  rows: Rows,
  diagonal: Float64Array,
  limit: Float64Array,
  kind: Uint8Array,
  scratch: Int32Array,
): Prolongation {
  const { start, column, value } = rows;
  const size = kind.length;
  const coarseIndex = scratch.subarray(0, size);
  const coarseSize = numberCoarse(kind, coarseIndex);
  const slot = scratch.subarray(size, 2 * size).fill(-1);
  const sharing = scratch.subarray(2 * size);
  const first = new Int32Array(size + 1);
  // Far more room than is used, which takes no memory and saves counting.
  const source = new Int32Array(size + start[size]);
  const weight = new Float64Array(source.length);
  for (let i = 0, at = 0; i < size; first[++i] = at) {
    if (kind[i] === COARSE) {
      source[at] = coarseIndex[i];
      weight[at++] = 1;
      continue;
    }
    const base = at;
    const end = start[i + 1];
    const strong = limit[i];
    for (let k = start[i]; k < end; k++) {
      const j = column[k];
      if (kind[j] !== COARSE || value[k] > strong) continue;
      slot[j] = at;
      source[at] = coarseIndex[j];
      weight[at++] = value[k];
    }
    let own = diagonal[i];
    for (let k = start[i]; k < end; k++) {
      const j = column[k];
      if (slot[j] >= base) continue;
      let shared = 0;
      let count = 0;
      if (value[k] <= strong) {
        if (limit[j] === Number.NEGATIVE_INFINITY) continue;
        for (let m = start[j], last = start[j + 1]; m < last; m++) {
          if (slot[column[m]] < base || value[m] >= 0) continue;
          shared += value[m];
          sharing[count++] = m;
        }
      }
      if (count === 0) own += value[k];
      const share = value[k] / shared;
      for (let s = 0; s < count; s++) weight[slot[column[sharing[s]]]] += share * value[sharing[s]];
    }
    let pull = 0;
    for (let k = base; k < at; k++) pull -= weight[k];
    // Positive entries can leave a row sum negative; the weights must still not add up to more than 1.
    const factor = -1 / Math.max(own, pull);
    for (let k = base; k < at; k++) weight[k] *= factor;
  }
  return { start: first, column: source, value: weight, coarseSize };
}

function numberCoarse(kind: Uint8Array, index: Int32Array): number {
  let count = 0;
  for (let i = 0; i < kind.length; i++) if (kind[i] === COARSE) index[i] = count++;
  return count;
}

export interface GalerkinRoom {
  readonly transposed: RowBuffer;
  /** As long as the fine level. */
  readonly sums: Float64Array;
  /** Three times as long. */
  readonly scratch: Int32Array;
}

/** PᵀAP, a row at a time, so that neither PᵀA nor AP is ever held. */
export function galerkin(
  { start, column, value }: Rows,
  diagonal: Float64Array,
  p: Prolongation,
  result: RowBuffer,
  { transposed, sums, scratch }: GalerkinRoom,
): SymmetricMatrix {
  const size = diagonal.length;
  const { coarseSize, start: pStart, column: pColumn, value: pValue } = p;
  const { start: rStart, column: rColumn, value: rValue } = transposeRows(p, coarseSize, transposed);
  const seen = scratch.subarray(0, size).fill(-1);
  const touched = scratch.subarray(size, 2 * size);
  const slot = scratch.subarray(2 * size, 2 * size + coarseSize).fill(-1);
  const first = new Int32Array(coarseSize + 1);
  const coarseDiagonal = new Float64Array(coarseSize);
  let used = 0;
  for (let row = 0; row < coarseSize; row++) {
    let count = 0;
    const rEnd = rStart[row + 1];
    for (let r = rStart[row]; r < rEnd; r++) {
      const i = rColumn[r];
      seen[i] = row;
      touched[count++] = i;
      sums[i] = rValue[r] * diagonal[i];
    }
    for (let r = rStart[row]; r < rEnd; r++) {
      const weight = rValue[r];
      for (let k = start[rColumn[r]], end = start[rColumn[r] + 1]; k < end; k++) {
        const j = column[k];
        if (seen[j] === row) sums[j] += weight * value[k];
        else {
          seen[j] = row;
          touched[count++] = j;
          sums[j] = weight * value[k];
        }
      }
    }
    result.reserve(used + row, used);
    const { column: outColumn, value: outValue } = result;
    const base = used;
    let own = 0;
    for (let t = 0; t < count; t++) {
      const j = touched[t];
      const sum = sums[j];
      for (let k = pStart[j], end = pStart[j + 1]; k < end; k++) {
        const to = pColumn[k];
        if (to > row) continue;
        if (to === row) own += sum * pValue[k];
        else if (slot[to] >= base) outValue[slot[to]] += sum * pValue[k];
        else {
          slot[to] = used;
          outColumn[used] = to;
          outValue[used++] = sum * pValue[k];
        }
      }
    }
    coarseDiagonal[row] = own;
    first[row + 1] = used;
  }
  const kept = { column: result.column.subarray(0, used), value: result.value.subarray(0, used) };
  return { start: first, ...kept, diagonal: coarseDiagonal };
}

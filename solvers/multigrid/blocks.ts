import type { Arena, Int } from "../../base/wasm.ts";
import { accumulate, type Blocks } from "../sparse/pattern.ts";
import { type Part, valueCount } from "../systems/assembly.ts";
import { arenaFor, inPieces, type SymmetricMatrix, zeroMatrix } from "./matrix.ts";

/** The matrix [A B; Bᵀ D], with A large and sparse, and few columns in B. */
export interface BorderedMatrix {
  readonly inner: SymmetricMatrix;
  /** Where each unknown stands: its row of A, or −1 − its row of D. */
  readonly place: Int32Array;
  /** B, by column; null where it is zero. */
  readonly columns: (Float64Array | null)[];
  /** D, row by row. It need not be symmetric. */
  readonly corner: Float64Array;
}

/** So many blocks are handled in one call, so that their indices and matrices stay in the cache. */
const BLOCKS_AT_ONCE = 1024;

/** Blocks whose `index` begins with the first block's, wherever `start` says that is. */
function piece({ start, index }: Blocks, from: number, to: number): Blocks {
  return { start: start.subarray(from, to + 1), index: index.subarray(start[from], start[to]) };
}

function forEachPiece(blocks: Blocks, visit: (piece: Blocks, first: number) => void): void {
  const count = blocks.start.length - 1;
  for (let from = 0; from < count; from += BLOCKS_AT_ONCE)
    visit(piece(blocks, from, Math.min(count, from + BLOCKS_AT_ONCE)), from);
}

/** The pairs of coupled unknowns, while the matrix's pattern is being built. */
interface Pairs {
  readonly arena: Arena;
  readonly place: Int32Array;
  readonly next: Int32Array;
  readonly list: Int32Array;
}

/**
 * Counts each pair of inner unknowns that share a block in `next`, at the greater one, and may list the lesser.
 * @wasm in pairs.arena
 */
function listPairs({ start, index }: Blocks, pairs: Pairs, listing: boolean): void {
  const { place, next, list } = pairs;
  for (let b = 0; b + 1 < start.length; b++) {
    const first = start[b] - start[0];
    for (let p = first + 1, end = start[b + 1] - start[0]; p < end; p++) {
      const i = index[p] < 0 ? -1 : place[index[p]];
      if (i < 0) continue;
      for (let q = first; q < p; q++) {
        const j = index[q] < 0 ? -1 : place[index[q]];
        if (j < 0 || j === i) continue;
        const at = next[Math.max(i, j)]++;
        if (listing) list[at] = Math.min(i, j);
      }
    }
  }
}

/** @wasm in a.arena */
function dropRepeats({ next, list }: Pairs, seen: Int32Array, a: SymmetricMatrix, from: Int, to: Int): void {
  for (let i = from, used = a.start[from]; i < to; a.start[++i] = used) {
    for (let k = next[i], end = next[i + 1]; k < end; k++) {
      const j = list[k];
      a.column[used] = j;
      used += seen[j] === i ? 0 : 1;
      seen[j] = i;
    }
  }
}

/** A zero matrix with room for the blocks of all the parts. */
export function borderedMatrix(parts: readonly Blocks[], unknowns: number, border: Int32Array): BorderedMatrix {
  const size = unknowns - border.length;
  const most = parts.reduce((sum, part) => sum + (valueCount(part) - part.start[part.start.length - 1]) / 2, 0);
  const inner = zeroMatrix(size, most + 1, arenaFor(unknowns, most));
  const { arena } = inner;
  const place = arena.take(Int32Array, unknowns);
  for (let k = 0; k < border.length; k++) place[border[k]] = -1 - k;
  for (let i = 0, row = 0; i < unknowns; i++) if (place[i] === 0) place[i] = row++;
  arena.lend(() => {
    // Counted two places to the right, so that listing moves each start to its own place.
    const next = arena.borrow(Int32Array, size + 2).fill(0);
    const pairs = { arena, place, next, list: arena.borrow(Int32Array, most) };
    for (const listing of [false, true]) {
      const shifted = { ...pairs, next: next.subarray(listing ? 1 : 2) };
      for (const part of parts) forEachPiece(part, (blocks) => listPairs(blocks, shifted, listing));
      if (!listing) accumulate(next);
    }
    const seen = arena.borrow(Int32Array, size).fill(-1);
    inPieces(size, (from, to) => dropRepeats(pairs, seen, inner, from, to));
  });
  return { inner, place, columns: new Array(border.length).fill(null), corner: new Float64Array(border.length ** 2) };
}

export function copyOf({ inner, place, columns, corner }: BorderedMatrix): BorderedMatrix {
  const entries = inner.start[inner.diagonal.length];
  const copy = zeroMatrix(inner.diagonal.length, entries, arenaFor(place.length, entries));
  copy.start.set(inner.start);
  copy.column.set(inner.column.subarray(0, entries));
  copy.value.set(inner.value.subarray(0, entries));
  copy.diagonal.set(inner.diagonal);
  const ownPlace = copy.arena.take(Int32Array, place.length);
  ownPlace.set(place);
  return {
    inner: copy,
    place: ownPlace,
    columns: columns.map((column) => column?.slice() ?? null),
    corner: corner.slice(),
  };
}

/**
 * Adds to A. Returns true if some block holds an unknown of the border.
 * @wasm in inner.arena
 */
function addInner({ inner, place }: BorderedMatrix, { start, index }: Blocks, values: Float64Array): boolean {
  const { start: rowStart, column, value, diagonal } = inner;
  let bordering = false;
  for (let b = 0, row = 0; b + 1 < start.length; b++) {
    const first = start[b] - start[0];
    const n = start[b + 1] - start[b];
    for (let p = 0; p < n; p++, row += n) {
      if (index[first + p] < 0) continue;
      const i = place[index[first + p]];
      if (i < 0) {
        bordering = true;
        continue;
      }
      diagonal[i] += values[row + p];
      for (let q = 0; q < p; q++) {
        const j = index[first + q] < 0 ? -1 : place[index[first + q]];
        if (j < 0) continue;
        if (j === i) {
          diagonal[i] += 2 * values[row + q];
          continue;
        }
        const lesser = Math.min(i, j);
        let k = rowStart[Math.max(i, j)];
        while (column[k] !== lesser) k++;
        value[k] += values[row + q];
      }
    }
  }
  return bordering;
}

/** Adds to B and D. */
function addBorder(
  { inner, place, columns, corner }: BorderedMatrix,
  { start, index }: Blocks,
  values: Float64Array,
): void {
  for (let b = 0, offset = 0; b + 1 < start.length; b++) {
    const first = start[b] - start[0];
    const n = start[b + 1] - start[b];
    for (let q = 0; q < n; q++) {
      if (index[first + q] < 0 || place[index[first + q]] >= 0) continue;
      const k = -1 - place[index[first + q]];
      for (let p = 0; p < n; p++) {
        const entry = values[offset + p * n + q];
        if (entry === 0 || index[first + p] < 0) continue;
        const i = place[index[first + p]];
        if (i < 0) corner[(-1 - i) * columns.length + k] += entry;
        else {
          const coupling = columns[k] ?? new Float64Array(inner.diagonal.length);
          columns[k] = coupling;
          coupling[i] += entry;
        }
      }
    }
    offset += n * n;
  }
}

/** Adds a part's Jacobian at x and t. Outside the border it must be symmetric. */
export function addPart(matrix: BorderedMatrix, part: Part, x: Float64Array, t: number): void {
  let values = new Float64Array(part.writeBlocks ? 0 : valueCount(part));
  if (!part.writeBlocks) part.writeMatrices(x, t, values);
  let offset = 0;
  forEachPiece(part, (blocks, first) => {
    const count = valueCount(blocks);
    if (part.writeBlocks) {
      if (values.length < count) values = new Float64Array(count);
      part.writeBlocks(first, first + blocks.start.length - 1, values);
    }
    const own = values.subarray(offset, offset + count);
    if (addInner(matrix, blocks, own)) addBorder(matrix, blocks, own);
    if (!part.writeBlocks) offset += count;
  });
}

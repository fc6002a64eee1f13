import type { Int } from "../../base/wasm.ts";
import { accumulate, type BlockPattern, type Lists, roomForLists, trimmed, writeGroups } from "./pattern.ts";

/** A pattern in terms of supervariables: sets of unknowns that lie in the same blocks, and are all kept or all not. */
export interface CompressedPattern {
  readonly count: number;
  readonly unknowns: Lists;
  readonly kept: Uint8Array;
  /** The supervariables of each block. Empty for a block with nothing to eliminate. */
  readonly variablesOf: Lists;
  readonly blocksOf: Lists;
}

/** The classes of unknowns that no block has touched yet. */
const UNTOUCHED = 0;
const UNTOUCHED_KEPT = 1;

/** Partition refinement: each block splits every class into the part inside it and the part outside. */
function classify({ size, start, index }: BlockPattern, keptAt: Int32Array, classOf: Int32Array): void {
  for (let i = 0; i < size; i++) classOf[i] = keptAt[i] < 0 ? UNTOUCHED : UNTOUCHED_KEPT;
  // Emptied classes are reused, so there are never more than unknowns, besides the first two and one being made.
  const members = new Int32Array(size + 3);
  const splitBy = new Int32Array(size + 3);
  splitBy.fill(-1);
  const inside = new Int32Array(size + 3);
  let classes = 2;
  let free = -1;
  for (let block = 0; block + 1 < start.length; block++) {
    for (let k = start[block], end = start[block + 1]; k < end; k++) {
      const unknown = index[k];
      if (unknown === -1) continue;
      if (!(unknown >= 0 && unknown < size))
        throw new RangeError(`Block ${block} names unknown ${unknown} of ${size}.`);
      const old = classOf[unknown];
      if (splitBy[old] !== block) {
        const fresh = free < 0 ? classes++ : free;
        if (free >= 0) free = inside[free];
        splitBy[old] = block;
        splitBy[fresh] = block;
        inside[old] = fresh;
        inside[fresh] = fresh;
      }
      classOf[unknown] = inside[old];
      members[inside[old]]++;
      if (old > UNTOUCHED_KEPT && --members[old] === 0) {
        inside[old] = free;
        free = old;
      }
    }
  }
}

/** Renumbers the classes from zero, in place, and returns their count. Unknowns in no block each stand alone. */
function renumber(classOf: Int32Array): number {
  const number = new Int32Array(classOf.length + 3);
  number.fill(-1);
  let count = 0;
  for (let i = 0; i < classOf.length; i++) {
    const old = classOf[i];
    if (old <= UNTOUCHED_KEPT || number[old] < 0) number[old] = count++;
    classOf[i] = number[old];
  }
  return count;
}

function compressBlocks(
  { start, index }: BlockPattern,
  variableOf: Int32Array,
  kept: Uint8Array,
  { start: listStart, item }: Lists,
): void {
  const seenIn = new Int32Array(kept.length);
  seenIn.fill(-1);
  for (let block = 0; block + 1 < start.length; block++) {
    let next = listStart[block];
    let allKept = 1;
    for (let k = start[block], end = start[block + 1]; k < end; k++) {
      if (index[k] < 0) continue;
      const variable = variableOf[index[k]];
      if (seenIn[variable] === block) continue;
      seenIn[variable] = block;
      item[next++] = variable;
      allKept &= kept[variable];
    }
    listStart[block + 1] = allKept ? listStart[block] : next;
  }
}

function transpose({ start, item }: Lists, count: Int, into: Lists): void {
  for (let k = start[start.length - 1] - 1; k >= 0; k--) into.start[item[k]]++;
  accumulate(into.start.subarray(0, count + 1));
  for (let list = start.length - 2; list >= 0; list--) {
    for (let k = start[list]; k < start[list + 1]; k++) into.item[--into.start[item[k]]] = list;
  }
}

/** @wasm */
function writeCompressed(pattern: BlockPattern, keptAt: Int32Array, room: CompressedPattern): Int {
  const { unknowns, kept, variablesOf, blocksOf } = room;
  const variableOf = new Int32Array(pattern.size);
  classify(pattern, keptAt, variableOf);
  const count = renumber(variableOf);
  writeGroups(variableOf, count, unknowns);
  for (let v = 0; v < count; v++) kept[v] = keptAt[unknowns.item[unknowns.start[v]]] < 0 ? 0 : 1;
  compressBlocks(pattern, variableOf, kept.subarray(0, count), variablesOf);
  transpose(variablesOf, count, blocksOf);
  return count;
}

/** `keptAt` is negative for the unknowns to eliminate. */
export function compress(pattern: BlockPattern, keptAt: Int32Array): CompressedPattern {
  const { size, start, index } = pattern;
  const room = {
    count: size,
    unknowns: roomForLists(size, size),
    kept: new Uint8Array(size),
    variablesOf: roomForLists(start.length - 1, index.length),
    blocksOf: roomForLists(size, index.length),
  };
  const count = writeCompressed(pattern, keptAt, room);
  return {
    count,
    unknowns: trimmed(room.unknowns, count),
    kept: room.kept.subarray(0, count),
    variablesOf: trimmed(room.variablesOf, start.length - 1),
    blocksOf: trimmed(room.blocksOf, count),
  };
}

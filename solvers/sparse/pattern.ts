import type { Int } from "../../base/wasm.ts";

/**
 * A matrix as a sum of small dense blocks (element matrices). Block b couples unknowns index[start[b]..start[b+1]).
 * An index of -1 drops that row and column; an index repeated within a block sums. Blocks may be empty.
 */
export interface Blocks {
  readonly start: Int32Array;
  readonly index: Int32Array;
}

export interface BlockPattern extends Blocks {
  readonly size: Int;
}

/** Lists packed end to end: list i is item[start[i]..start[i+1]). */
export interface Lists {
  readonly start: Int32Array;
  readonly item: Int32Array;
}

/** Turns counts into the ends of lists, or into their starts if they are held one place to the right. */
export function accumulate(start: Int32Array): void {
  for (let i = 1; i < start.length; i++) start[i] += start[i - 1];
}

/** Writes, for each of `count` keys, the ascending indices that have it. Negative keys are left out. */
export function writeGroups(key: Int32Array, count: Int, { start, item }: Lists): void {
  for (let i = 0; i < key.length; i++) if (key[i] >= 0) start[key[i]]++;
  accumulate(start.subarray(0, count + 1));
  for (let i = key.length - 1; i >= 0; i--) if (key[i] >= 0) item[--start[key[i]]] = i;
}

/** Zeros, with room for so many lists and items. */
export function roomForLists(lists: number, items: number): Lists {
  return { start: new Int32Array(lists + 1), item: new Int32Array(items) };
}

/** The first `count` lists, without the room that was left over. */
export function trimmed({ start, item }: Lists, count: number): Lists {
  return { start: start.subarray(0, count + 1), item: item.subarray(0, start[count]) };
}

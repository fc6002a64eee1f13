/**
 * A matrix as a sum of small dense blocks (element matrices). Block b couples unknowns index[start[b]..start[b+1]).
 * An index of -1 drops that row and column; an index repeated within a block sums. Blocks may be empty.
 */
export interface BlockPattern {
  readonly size: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/** Lists packed end to end: list i is item[start[i]..start[i+1]). */
export interface Lists {
  readonly start: Int32Array;
  readonly item: Int32Array;
}

/** Turns counts, held one place to the right, into the starts of lists. */
export function accumulate(start: Int32Array): void {
  for (let i = 1; i < start.length; i++) start[i] += start[i - 1];
}

/** For each of `count` keys, the ascending indices that have it. Negative keys are left out. */
export function groupByKey(key: Int32Array, count: number): Lists {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < key.length; i++) if (key[i] >= 0) start[key[i] + 1]++;
  accumulate(start);
  const next = start.slice();
  const item = new Int32Array(start[count]);
  for (let i = 0; i < key.length; i++) if (key[i] >= 0) item[next[key[i]]++] = i;
  return { start, item };
}

/** For each of `count` items, the ascending lists that hold it. */
export function transpose(lists: Lists, count: number): Lists {
  const start = new Int32Array(count + 1);
  for (let k = 0; k < lists.item.length; k++) start[lists.item[k] + 1]++;
  accumulate(start);
  const next = start.slice();
  const item = new Int32Array(start[count]);
  for (let list = 0; list + 1 < lists.start.length; list++) {
    for (let k = lists.start[list]; k < lists.start[list + 1]; k++) item[next[lists.item[k]]++] = list;
  }
  return { start, item };
}

import type { Int } from "../../base/wasm.ts";
import { amalgamate } from "./amalgamate.ts";
import { type AssemblyTree, minimumDegreeTree } from "./minimum-degree.ts";
import { accumulate, type BlockPattern, groupByKey, type Lists } from "./pattern.ts";
import { type CompressedPattern, compress } from "./supervariables.ts";

/** The symbolic factorisation: all that follows from the pattern, whatever the values. Fronts are in postorder. */
export interface Elimination {
  readonly size: Int;
  readonly keep: Int32Array;
  /** Additions and multiplications in a real symmetric factorisation. */
  readonly flops: number;
  /** Doubles in a real symmetric factor. */
  readonly entries: Int;

  readonly pattern: BlockPattern;
  /** Where each block's values begin, and where the last block's end. */
  readonly valueStart: Float64Array;
  /** The place of each unknown in `keep`, or -1. */
  readonly keptAt: Int32Array;
  /** The blocks that hold a kept unknown. */
  readonly keptBlocks: Int32Array;

  readonly parent: Int32Array;
  readonly children: Lists;
  /** The blocks that each front assembles. */
  readonly blocks: Lists;
  /** Each front's unknowns in order of elimination: its pivots, then its boundary, with the kept ones last. */
  readonly rows: Lists;
  readonly pivots: Int32Array;
  /** Rows in the largest front. */
  readonly widest: Int;
  /** Doubles in the updates that wait for their parents at any one time, at most. */
  readonly stackPeak: number;
}

/** Entries on and above the diagonal in the first `rows` rows of a square matrix. */
export function trapezoid(rows: Int, side: Int): Int {
  return rows * side - (rows >> 1) * ((rows - 1) | 1);
}

function placesInKeep(size: number, keep: Int32Array): Int32Array {
  const keptAt = new Int32Array(size).fill(-1);
  for (let i = 0; i < keep.length; i++) {
    if (keptAt[keep[i]] !== -1) throw new RangeError(`Kept unknown ${keep[i]} is repeated or not among the ${size}.`);
    keptAt[keep[i]] = i;
  }
  return keptAt;
}

/**
 * A variable lies in the fronts on the way up from its blocks to the front that eliminates it. Walks those paths for
 * the variables in `order`, moving `next[front]` on by each one's unknowns, and writing these into `rows` if given.
 */
function walkRowSubtrees(
  { unknowns, blocksOf }: CompressedPattern,
  { parent, frontOfBlock, frontOfVariable }: AssemblyTree,
  order: Int32Array,
  next: Int32Array,
  rows: Int32Array | null,
): void {
  const seenBy = new Int32Array(parent.length).fill(-1);
  for (let n = 0; n < order.length; n++) {
    const v = order[n];
    const home = frontOfVariable[v];
    const first = unknowns.start[v];
    const weight = unknowns.start[v + 1] - first;
    // The walk starts at the variable's own front, which ends all later paths and serves a variable in no block.
    for (let k = blocksOf.start[v] - 1, own = k; k < blocksOf.start[v + 1]; k++) {
      let front = k === own ? home : frontOfBlock[blocksOf.item[k]];
      while (front >= 0 && seenBy[front] !== v) {
        seenBy[front] = v;
        if (rows !== null) for (let i = 0; i < weight; i++) rows[next[front] + i] = unknowns.item[first + i];
        next[front] += weight;
        if (front !== home) front = parent[front];
      }
    }
  }
}

function frontRows(compressed: CompressedPattern, tree: AssemblyTree): { rows: Lists; pivots: Int32Array } {
  const fronts = tree.parent.length;
  const pivots = new Int32Array(fronts);
  const stage = tree.frontOfVariable.slice();
  for (let v = 0; v < stage.length; v++) {
    if (stage[v] < 0) stage[v] = fronts;
    else pivots[stage[v]] += compressed.unknowns.start[v + 1] - compressed.unknowns.start[v];
  }
  const order = groupByKey(stage, fronts + 1).item;
  const start = new Int32Array(fronts + 1);
  walkRowSubtrees(compressed, tree, order, start.subarray(1), null);
  accumulate(start);
  const item = new Int32Array(start[fronts]);
  walkRowSubtrees(compressed, tree, order, start.slice(), item);
  return { rows: { start, item }, pivots };
}

function sumOfSquares(n: number): number {
  return (n * (n + 1) * (2 * n + 1)) / 6;
}

function measure(
  parent: Int32Array,
  rows: Lists,
  pivots: Int32Array,
): Pick<Elimination, "flops" | "entries" | "widest" | "stackPeak"> {
  const waiting = new Float64Array(parent.length);
  let flops = 0;
  let entries = 0;
  let widest = 0;
  let stack = 0;
  let stackPeak = 0;
  for (let front = 0; front < parent.length; front++) {
    const side = rows.start[front + 1] - rows.start[front];
    const boundary = side - pivots[front];
    flops += sumOfSquares(side) - sumOfSquares(boundary);
    entries += trapezoid(pivots[front], side);
    widest = Math.max(widest, side);
    stack -= waiting[front];
    if (parent[front] < 0) continue;
    waiting[parent[front]] += trapezoid(boundary, boundary);
    stack += trapezoid(boundary, boundary);
    stackPeak = Math.max(stackPeak, stack);
  }
  return { flops, entries, widest, stackPeak };
}

function surveyBlocks(
  { start, index }: BlockPattern,
  keptAt: Int32Array,
): Pick<Elimination, "valueStart" | "keptBlocks"> {
  const valueStart = new Float64Array(start.length);
  const keptBlocks: number[] = [];
  for (let block = 0; block + 1 < start.length; block++) {
    const end = start[block + 1];
    valueStart[block + 1] = valueStart[block] + (end - start[block]) ** 2;
    let k = start[block];
    while (k < end && (index[k] < 0 || keptAt[index[k]] < 0)) k++;
    if (k < end) keptBlocks.push(block);
  }
  return { valueStart, keptBlocks: Int32Array.from(keptBlocks) };
}

/**
 * Orders and analyses. Unknowns in `keep` are not eliminated: they form the dense Schur complement, in the order given.
 * The result refers to `pattern` and `keep`, which must not change afterwards.
 */
export function analyse(pattern: BlockPattern, keep: Int32Array): Elimination {
  if (pattern.start.length === 0) throw new RangeError("A pattern's `start` has one more entry than it has blocks.");
  const keptAt = placesInKeep(pattern.size, keep);
  const compressed = compress(pattern, keptAt);
  const tree = amalgamate(minimumDegreeTree(compressed));
  const { parent } = tree;
  const { rows, pivots } = frontRows(compressed, tree);
  const { flops, entries, widest, stackPeak } = measure(parent, rows, pivots);
  const { valueStart, keptBlocks } = surveyBlocks(pattern, keptAt);
  return {
    size: pattern.size,
    keep,
    flops,
    entries,
    pattern,
    valueStart,
    keptAt,
    keptBlocks,
    parent,
    children: groupByKey(parent, parent.length),
    blocks: groupByKey(tree.frontOfBlock, parent.length),
    rows,
    pivots,
    widest,
    stackPeak,
  };
}

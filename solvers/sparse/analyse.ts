import type { Int } from "../../base/wasm.ts";
import { amalgamate } from "./amalgamate.ts";
import { type AssemblyTree, minimumDegreeTree } from "./minimum-degree.ts";
import { accumulate, type BlockPattern, type Lists, roomForLists, trimmed, writeGroups } from "./pattern.ts";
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
 * the variables in `order`, moving `next[front]` on by each one's unknowns, and writing these into `rows` unless empty.
 */
function walkRowSubtrees(
  { unknowns, blocksOf }: CompressedPattern,
  { parent, frontOfBlock, frontOfVariable }: AssemblyTree,
  order: Int32Array,
  next: Int32Array,
  rows: Int32Array,
): void {
  const seenBy = new Int32Array(parent.length);
  seenBy.fill(-1);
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
        if (rows.length > 0) for (let i = 0; i < weight; i++) rows[next[front] + i] = unknowns.item[first + i];
        next[front] += weight;
        if (front !== home) front = parent[front];
      }
    }
  }
}

/** What follows from the tree, but for the rows themselves. */
interface Outline {
  /** Of the variables, as they are eliminated. */
  readonly order: Lists;
  readonly rowStart: Int32Array;
  readonly pivots: Int32Array;
  readonly children: Lists;
  readonly blocks: Lists;
  readonly valueStart: Float64Array;
  readonly keptBlocks: Int32Array;
  /** The flops, the entries, the widest front and the peak of the stack. */
  readonly totals: Float64Array;
}

function countRows(compressed: CompressedPattern, tree: AssemblyTree, { order, rowStart, pivots }: Outline): void {
  const { unknowns } = compressed;
  const { frontOfVariable } = tree;
  const fronts = pivots.length;
  const turn = new Int32Array(frontOfVariable.length);
  for (let v = 0; v < turn.length; v++) {
    turn[v] = frontOfVariable[v] < 0 ? fronts : frontOfVariable[v];
    if (turn[v] < fronts) pivots[turn[v]] += unknowns.start[v + 1] - unknowns.start[v];
  }
  writeGroups(turn, fronts + 1, order);
  walkRowSubtrees(compressed, tree, order.item, rowStart.subarray(1), turn.subarray(0, 0));
  accumulate(rowStart);
}

/** @wasm */
function writeRows(compressed: CompressedPattern, tree: AssemblyTree, order: Int32Array, rows: Lists): void {
  const next = new Int32Array(rows.start.length);
  next.set(rows.start);
  walkRowSubtrees(compressed, tree, order, next, rows.item);
}

function sumOfSquares(n: Int): number {
  return (n / 3) * (n + 1) * (n + 0.5);
}

function measure(parent: Int32Array, { rowStart, pivots, totals }: Outline): void {
  const waiting = new Float64Array(parent.length);
  for (let front = 0, stack = 0; front < parent.length; front++) {
    const side = rowStart[front + 1] - rowStart[front];
    const boundary = side - pivots[front];
    totals[0] += Math.floor(sumOfSquares(side) - sumOfSquares(boundary) + 0.5);
    totals[1] += trapezoid(pivots[front], side);
    totals[2] = Math.max(totals[2], side);
    stack -= waiting[front];
    if (parent[front] < 0) continue;
    waiting[parent[front]] += trapezoid(boundary, boundary);
    stack += trapezoid(boundary, boundary);
    totals[3] = Math.max(totals[3], stack);
  }
}

function surveyBlocks({ start, index }: BlockPattern, keptAt: Int32Array, { valueStart, keptBlocks }: Outline): Int {
  let count = 0;
  for (let block = 0; block + 1 < start.length; block++) {
    const end = start[block + 1];
    valueStart[block + 1] = valueStart[block] + (end - start[block]) ** 2;
    let k = start[block];
    while (k < end && (index[k] < 0 || keptAt[index[k]] < 0)) k++;
    if (k < end) keptBlocks[count++] = block;
  }
  return count;
}

/**
 * Returns the number of blocks that hold a kept unknown.
 * @wasm
 */
function writeOutline(
  pattern: BlockPattern,
  keptAt: Int32Array,
  compressed: CompressedPattern,
  tree: AssemblyTree,
  outline: Outline,
): Int {
  countRows(compressed, tree, outline);
  measure(tree.parent, outline);
  writeGroups(tree.parent, tree.parent.length, outline.children);
  writeGroups(tree.frontOfBlock, tree.parent.length, outline.blocks);
  return surveyBlocks(pattern, keptAt, outline);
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
  const fronts = tree.parent.length;
  const outline: Outline = {
    order: roomForLists(fronts + 1, compressed.count),
    rowStart: new Int32Array(fronts + 1),
    pivots: new Int32Array(fronts),
    children: roomForLists(fronts, fronts),
    blocks: roomForLists(fronts, tree.frontOfBlock.length),
    valueStart: new Float64Array(pattern.start.length),
    keptBlocks: new Int32Array(tree.frontOfBlock.length),
    totals: new Float64Array(4),
  };
  const keptCount = writeOutline(pattern, keptAt, compressed, tree, outline);
  const rows = { start: outline.rowStart, item: new Int32Array(outline.rowStart[fronts]) };
  writeRows(compressed, tree, outline.order.item, rows);
  const [flops, entries, widest, stackPeak] = outline.totals;
  return {
    size: pattern.size,
    keep,
    flops,
    entries,
    pattern,
    valueStart: outline.valueStart,
    keptAt,
    keptBlocks: outline.keptBlocks.slice(0, keptCount),
    parent: tree.parent,
    children: trimmed(outline.children, fronts),
    blocks: trimmed(outline.blocks, fronts),
    rows,
    pivots: outline.pivots,
    widest,
    stackPeak,
  };
}

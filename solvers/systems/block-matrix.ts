import { Arena, type Int, standingArena } from "../../base/wasm.ts";
import type { Blocks } from "../sparse/pattern.ts";

/** With fewer entries than this, copying them for each product costs less than an arena. */
const FEW = 10_000;

interface PlacedBlocks extends Blocks {
  readonly arena: Arena;
  readonly values: Float64Array;
  readonly widest: Int;
}

/** Four rows at a time, since one sum alone waits on each addition. @wasm in blocks.arena */
function multiply(blocks: PlacedBlocks, x: Float64Array, out: Float64Array): void {
  const { start, index, values, widest } = blocks;
  const local = new Float64Array(widest);
  const sums = new Float64Array(widest);
  out.fill(0);
  for (let b = 0, row = 0; b + 1 < start.length; b++) {
    const first = start[b];
    const n = start[b + 1] - first;
    for (let j = 0; j < n; j++) local[j] = index[first + j] < 0 ? 0 : x[index[first + j]];
    let i = 0;
    for (; i + 3 < n; i += 4, row += 4 * n) {
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      // @lanes
      for (let j = 0; j < n; j++) {
        const value = local[j];
        s0 += values[row + j] * value;
        s1 += values[row + n + j] * value;
        s2 += values[row + 2 * n + j] * value;
        s3 += values[row + 3 * n + j] * value;
      }
      sums[i] = s0;
      sums[i + 1] = s1;
      sums[i + 2] = s2;
      sums[i + 3] = s3;
    }
    for (; i < n; i++, row += n) {
      let sum = 0;
      // @lanes
      for (let j = 0; j < n; j++) sum += values[row + j] * local[j];
      sums[i] = sum;
    }
    for (let j = 0; j < n; j++) if (index[first + j] >= 0) out[index[first + j]] += sums[j];
  }
}

/** A matrix that is multiplied block by block. Blocks of high order are so large that this beats compressed rows. */
export class BlockMatrix {
  private readonly blocks: PlacedBlocks;

  constructor(size: number, { start, index }: Blocks, values: Float64Array) {
    let widest = 0;
    for (let b = 0; b + 1 < start.length; b++) widest = Math.max(widest, start[b + 1] - start[b]);
    if (values.length < FEW) {
      this.blocks = { arena: standingArena(), start, index, values, widest };
      return;
    }
    const arena = new Arena(8 * values.length + 4 * (start.length + index.length) + 64, 16 * size + 64);
    const placed = <Kind extends Int32Array | Float64Array>(to: Kind, from: Kind): Kind => {
      to.set(from);
      return to;
    };
    this.blocks = {
      arena,
      start: placed(arena.take(Int32Array, start.length), start),
      index: placed(arena.take(Int32Array, index.length), index),
      values: placed(arena.take(Float64Array, values.length), values),
      widest,
    };
  }

  /** Sets out to the matrix times x. */
  multiply(x: Float64Array, out: Float64Array): void {
    multiply(this.blocks, x, out);
  }
}

import { checkMemory } from "../../base/memory.ts";
import { type Int, MOST_COPIED } from "../../base/wasm.ts";
import { Front } from "../dense/front.ts";
import { type Kernels, padded } from "../kernels/kernels.ts";
import { workspace } from "../kernels/workspace.ts";
import { SingularMatrixError } from "../systems/singular.ts";
import { type Elimination, trapezoid } from "./analyse.ts";
import { FactorStorage } from "./storage.ts";

export interface NumericFactor {
  /** For each plane of `Front` in turn, the pivot rows of all fronts from the diagonal on, one after another. */
  readonly storage: FactorStorage;
  /** The Schur complement of each part in turn. */
  readonly schur: Float64Array;
}

/** Duff and Reid's multifrontal method. The heap holds a map of rows, the current front, then the stack of updates. */
class Multifrontal {
  readonly schur: Float64Array;
  private readonly elimination: Elimination;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array | null;
  private readonly parts: Int;
  private readonly planes: Int;
  private readonly stackBase: Int;
  private readonly kernels: Kernels;
  private readonly front: Front;

  constructor(elimination: Elimination, values: readonly Float64Array[], sides: number) {
    const mapRoom = padded(elimination.widest);
    this.elimination = elimination;
    this.real = values[0];
    this.imaginary = values[1] ?? null;
    this.parts = values.length;
    this.planes = sides * values.length;
    this.schur = new Float64Array(values.length * elimination.keep.length ** 2);
    this.stackBase = mapRoom + this.planes * Front.room(elimination.widest);
    this.kernels = workspace(this.stackBase + this.planes * elimination.stackPeak);
    this.front = new Front(this.kernels, mapRoom, sides, values.length);
  }

  /**
   * Returns the unknown whose pivot failed, or −1.
   * @wasm in this.kernels.arena
   */
  run(factor: Float64Array): Int {
    const { rows, pivots, blocks, children, parent, size, entries, keptBlocks } = this.elimination;
    const { front, kernels, planes } = this;
    // The row of each unknown in the current front.
    const rowOf = new Int32Array(size);
    for (let k = 0; k < keptBlocks.length; k++) this.addKeptEntries(keptBlocks[k]);
    for (let node = 0, top = this.stackBase, stored = 0; node < parent.length; node++) {
      const first = rows.start[node];
      const side = rows.start[node + 1] - first;
      const stride = padded(side);
      const count = pivots[node];
      for (let i = 0; i < side; i++) rowOf[rows.item[first + i]] = i;
      front.clear(stride);
      for (let k = blocks.start[node]; k < blocks.start[node + 1]; k++) this.addBlock(blocks.item[k], rowOf, stride);
      for (let k = children.start[node + 1] - 1; k >= children.start[node]; k--)
        top = this.popUpdate(children.item[k], rowOf, stride, top);
      const failed = front.eliminate(stride, count);
      if (failed >= 0) return rows.item[first + failed];
      if (parent[node] < 0) this.addToSchur(first, count, side);
      const length = trapezoid(count, side);
      for (let plane = 0, rest = side - count; plane < planes; plane++) {
        const at = front.plane(plane, stride);
        if (parent[node] >= 0) {
          kernels.copyTrapezoid(top, at + count * (stride + 1), stride, rest, rest);
          top += trapezoid(rest, rest);
        }
        kernels.copyTrapezoid(at, at, stride, count, side);
        factor.set(kernels.heap.subarray(at, at + length), plane * entries + stored);
      }
      stored += length;
    }
    return -1;
  }

  /** Where a block's matrix begins in the values. */
  protected valuesOf(block: Int): Int {
    const start: Int = this.elimination.valueStart[block];
    return start;
  }

  /** A block's entries between kept unknowns bypass the fronts, so they need not be symmetric. */
  private addKeptEntries(block: Int): void {
    const { pattern, keep, keptAt } = this.elimination;
    const { start, index } = pattern;
    const first = start[block];
    const n = start[block + 1] - first;
    const base = this.valuesOf(block);
    for (let part = 0; part < this.parts; part++) {
      const values = (part === 0 ? this.real : this.imaginary) as Float64Array;
      for (let i = 0; i < n; i++) {
        if (index[first + i] < 0 || keptAt[index[first + i]] < 0) continue;
        const row = (part * keep.length + keptAt[index[first + i]]) * keep.length;
        for (let j = 0; j < n; j++) {
          const column = index[first + j] < 0 ? -1 : keptAt[index[first + j]];
          if (column >= 0) this.schur[row + column] += values[base + i * n + j];
        }
      }
    }
  }

  private addBlock(block: Int, rowOf: Int32Array, stride: Int): void {
    const { pattern, keptAt } = this.elimination;
    const { start, index } = pattern;
    const { heap } = this.kernels;
    const first = start[block];
    const n = start[block + 1] - first;
    const base = this.valuesOf(block);
    for (let plane = 0; plane < this.planes; plane++) {
      const values = (plane % this.parts === 0 ? this.real : this.imaginary) as Float64Array;
      const rowStep = plane < this.parts ? n : 1;
      const columnStep = plane < this.parts ? 1 : n;
      for (let i = 0; i < n; i++) {
        const unknown = index[first + i];
        if (unknown < 0 || keptAt[unknown] >= 0) continue;
        const row = this.front.plane(plane, stride) + rowOf[unknown] * stride;
        for (let j = first, end = first + n, from = base + i * rowStep; j < end; j++, from += columnStep) {
          const other = index[j];
          if (other >= 0) heap[row + rowOf[other]] += values[from];
        }
      }
    }
  }

  /** Returns the new top of the stack. */
  private popUpdate(child: Int, rowOf: Int32Array, stride: Int, top: Int): Int {
    const { rows, pivots } = this.elimination;
    const { front, kernels, planes } = this;
    const { integers } = kernels;
    const first = rows.start[child] + pivots[child];
    const size = rows.start[child + 1] - first;
    const length = trapezoid(size, size);
    for (let i = 0; i < size; i++) integers[i] = rowOf[rows.item[first + i]];
    for (let plane = 0; plane < planes; plane++)
      kernels.extendAdd(front.plane(plane, stride), stride, top - (planes - plane) * length, 0, size);
    return top - planes * length;
  }

  private addToSchur(first: Int, pivots: Int, side: Int): void {
    const { rows, keep, keptAt } = this.elimination;
    const { front, parts, schur } = this;
    const { heap, integers } = this.kernels;
    const kept = keep.length;
    const stride = padded(side);
    for (let i = pivots; i < side; i++) integers[i] = keptAt[rows.item[first + i]];
    for (let part = 0, base = 0; part < parts; part++, base += kept * kept) {
      for (let i = pivots; i < side; i++) {
        const upper = front.plane(part, stride) + i * stride;
        const lower = front.plane(this.planes - parts + part, stride) + i * stride;
        const row = integers[i];
        schur[base + row * kept + row] += heap[upper + i];
        for (let j = i + 1; j < side; j++) {
          schur[base + row * kept + integers[j]] += heap[upper + j];
          schur[base + integers[j] * kept + row] += heap[lower + j];
        }
      }
    }
  }
}

/**
 * Writes a block's matrix into the values if it is not there yet, and returns where it begins. It must not use the kernels'
 * workspace, which holds the fronts.
 */
export type BlockSupply = (block: number) => number;

/** Compiled code cannot call the supply, so this needs values that are too many to be copied to such code. */
class SuppliedMultifrontal extends Multifrontal {
  constructor(
    elimination: Elimination,
    values: readonly Float64Array[],
    sides: number,
    private readonly supply: BlockSupply,
  ) {
    super(elimination, values, sides);
    if (values[0].byteLength <= MOST_COPIED) throw new RangeError("So few values must all be written beforehand.");
  }

  protected override valuesOf(block: Int): Int {
    return this.supply(block);
  }
}

/** Factorises without pivoting. `values` holds the real part and, for a complex matrix, the imaginary part. */
export function multifrontal(
  elimination: Elimination,
  values: readonly Float64Array[],
  symmetric: boolean,
  supply?: BlockSupply,
): NumericFactor {
  const needed = elimination.valueStart[elimination.valueStart.length - 1];
  for (const part of values) {
    if (part.length < needed) throw new RangeError(`The blocks hold ${needed} values, but ${part.length} were given.`);
  }
  const sides = symmetric ? 1 : 2;
  const { entries, stackPeak, keep, size } = elimination;
  // Newton's method still holds one factor while it makes the next.
  checkMemory(8 * values.length * (needed + sides * (2 * entries + stackPeak) + 2 * keep.length ** 2), size);
  const method = supply
    ? new SuppliedMultifrontal(elimination, values, sides, supply)
    : new Multifrontal(elimination, values, sides);
  const storage = new FactorStorage(sides * values.length * entries, (factor) => {
    const failed = method.run(factor);
    if (failed >= 0) throw new SingularMatrixError(failed);
  });
  return { storage, schur: method.schur };
}

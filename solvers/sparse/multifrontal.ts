import { Front } from "../dense/front.ts";
import { type Kernels, padded } from "../kernels/kernels.ts";
import { workspace } from "../kernels/workspace.ts";
import { SingularMatrixError } from "../singular.ts";
import { type Elimination, trapezoid } from "./analyse.ts";

export interface NumericFactor {
  /** For each plane of `Front`, the pivot rows of all fronts from the diagonal on, one after another. */
  readonly planes: readonly Float64Array[];
  /** The Schur complement of each part. */
  readonly schur: readonly Float64Array[];
}

/** The blocks' entries between kept unknowns bypass the fronts, so they need not be symmetric. */
function keptEntries(
  { pattern, keep, keptAt, keptBlocks, valueStart }: Elimination,
  values: Float64Array,
): Float64Array {
  const { start, index } = pattern;
  const schur = new Float64Array(keep.length * keep.length);
  for (const block of keptBlocks) {
    const first = start[block];
    const n = start[block + 1] - first;
    for (let i = 0; i < n; i++) {
      if (index[first + i] < 0 || keptAt[index[first + i]] < 0) continue;
      const row = keptAt[index[first + i]] * keep.length;
      const from = valueStart[block] + i * n;
      for (let j = 0; j < n; j++) {
        const column = index[first + j] < 0 ? -1 : keptAt[index[first + j]];
        if (column >= 0) schur[row + column] += values[from + j];
      }
    }
  }
  return schur;
}

/** Duff and Reid's multifrontal method. The heap holds a map of rows, the current front, then the stack of updates. */
class Multifrontal implements NumericFactor {
  readonly planes: Float64Array[];
  readonly schur: Float64Array[];
  private readonly elimination: Elimination;
  private readonly values: readonly Float64Array[];
  private readonly kernels: Kernels;
  private readonly front: Front;
  /** The row of each unknown in the current front. */
  private readonly rowOf: Int32Array;
  private stackTop: number;
  private stored = 0;

  constructor(elimination: Elimination, values: readonly Float64Array[], sides: number) {
    const planes = sides * values.length;
    const mapRoom = padded(elimination.widest);
    this.elimination = elimination;
    this.values = values;
    this.planes = Array.from({ length: planes }, () => new Float64Array(elimination.entries));
    this.schur = values.map((part) => keptEntries(elimination, part));
    this.stackTop = mapRoom + planes * Front.room(elimination.widest);
    this.kernels = workspace(this.stackTop + planes * elimination.stackPeak);
    this.front = new Front(this.kernels, mapRoom, sides, values.length);
    this.rowOf = new Int32Array(elimination.size);
  }

  process(node: number): void {
    const { rows, pivots, blocks, children, parent } = this.elimination;
    const { front, rowOf } = this;
    const first = rows.start[node];
    const side = rows.start[node + 1] - first;
    for (let i = 0; i < side; i++) rowOf[rows.item[first + i]] = i;
    front.clear(side);
    for (let k = blocks.start[node]; k < blocks.start[node + 1]; k++) this.addBlock(blocks.item[k]);
    for (let k = children.start[node + 1] - 1; k >= children.start[node]; k--) this.popUpdate(children.item[k]);
    const failed = front.eliminate(pivots[node]);
    if (failed >= 0) throw new SingularMatrixError(rows.item[first + failed]);
    if (parent[node] >= 0) this.pushUpdate(pivots[node], side);
    else this.addToSchur(first, pivots[node], side);
    this.storePivotRows(pivots[node], side);
  }

  private addBlock(block: number): void {
    const { pattern, keptAt, valueStart } = this.elimination;
    const { index } = pattern;
    const { front, rowOf } = this;
    const { heap } = this.kernels;
    const first = pattern.start[block];
    const n = pattern.start[block + 1] - first;
    const parts = this.values.length;
    for (let plane = 0; plane < this.planes.length; plane++) {
      const values = this.values[plane % parts];
      const rowStep = plane < parts ? n : 1;
      const columnStep = plane < parts ? 1 : n;
      for (let i = 0; i < n; i++) {
        const unknown = index[first + i];
        if (unknown < 0 || keptAt[unknown] >= 0) continue;
        const row = front.plane(plane) + rowOf[unknown] * front.stride;
        const from = valueStart[block] + i * rowStep;
        for (let j = 0; j < n; j++) {
          if (index[first + j] >= 0) heap[row + rowOf[index[first + j]]] += values[from + j * columnStep];
        }
      }
    }
  }

  private popUpdate(child: number): void {
    const { rows, pivots } = this.elimination;
    const { front, kernels, rowOf } = this;
    const { integers } = kernels;
    const first = rows.start[child] + pivots[child];
    const size = rows.start[child + 1] - first;
    for (let i = 0; i < size; i++) integers[i] = rowOf[rows.item[first + i]];
    for (let plane = this.planes.length - 1; plane >= 0; plane--) {
      this.stackTop -= trapezoid(size, size);
      kernels.extendAdd(front.plane(plane), front.stride, this.stackTop, 0, size);
    }
  }

  private pushUpdate(pivots: number, side: number): void {
    const { front, kernels } = this;
    const size = side - pivots;
    for (let plane = 0; plane < this.planes.length; plane++) {
      kernels.copyTrapezoid(this.stackTop, front.plane(plane) + pivots * (front.stride + 1), front.stride, size, size);
      this.stackTop += trapezoid(size, size);
    }
  }

  private addToSchur(first: number, pivots: number, side: number): void {
    const { rows, keep, keptAt } = this.elimination;
    const { front } = this;
    const { heap, integers } = this.kernels;
    const parts = this.values.length;
    const kept = keep.length;
    for (let i = pivots; i < side; i++) integers[i] = keptAt[rows.item[first + i]];
    for (let part = 0; part < parts; part++) {
      const schur = this.schur[part];
      for (let i = pivots; i < side; i++) {
        const upper = front.plane(part) + i * front.stride;
        const lower = front.plane(this.planes.length - parts + part) + i * front.stride;
        const row = integers[i];
        schur[row * kept + row] += heap[upper + i];
        for (let j = i + 1; j < side; j++) {
          schur[row * kept + integers[j]] += heap[upper + j];
          schur[integers[j] * kept + row] += heap[lower + j];
        }
      }
    }
  }

  private storePivotRows(pivots: number, side: number): void {
    const { front, kernels } = this;
    const count = trapezoid(pivots, side);
    for (let plane = 0; plane < this.planes.length; plane++) {
      const at = front.plane(plane);
      kernels.copyTrapezoid(at, at, front.stride, pivots, side);
      this.planes[plane].set(kernels.heap.subarray(at, at + count), this.stored);
    }
    this.stored += count;
  }
}

/** Factorises without pivoting. `values` holds the real part and, for a complex matrix, the imaginary part. */
export function multifrontal(
  elimination: Elimination,
  values: readonly Float64Array[],
  symmetric: boolean,
): NumericFactor {
  const needed = elimination.valueStart[elimination.valueStart.length - 1];
  for (const part of values) {
    if (part.length < needed) throw new RangeError(`The blocks hold ${needed} values, but ${part.length} were given.`);
  }
  const method = new Multifrontal(elimination, values, symmetric ? 1 : 2);
  for (let node = 0; node < elimination.parent.length; node++) method.process(node);
  return { planes: method.planes, schur: method.schur };
}

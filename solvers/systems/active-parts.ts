import { doubles, integers } from "../../base/pool.ts";
import { addResiduals, type Part, valueCount } from "./assembly.ts";

/** The parts that touch only the kept unknowns, as vectors and dense matrices on those alone. */
export class ActiveParts {
  private readonly position: Int32Array;
  private readonly blocks: Float64Array;
  private readonly whole: Float64Array;
  private readonly wholeResidual: Float64Array;

  constructor(
    readonly parts: readonly Part[],
    private readonly keep: Int32Array,
    size: number,
  ) {
    this.whole = doubles(size);
    this.wholeResidual = doubles(size);
    this.position = integers(size);
    for (let i = 0; i < keep.length; i++) this.position[keep[i]] = i;
    this.blocks = doubles(parts.reduce((most, part) => Math.max(most, valueCount(part)), 0));
  }

  /** Sets out to the residual of those that are not storage. */
  residual(x: Float64Array, t: number, out: Float64Array): void {
    const { keep, whole, wholeResidual } = this;
    for (let i = 0; i < keep.length; i++) {
      whole[keep[i]] = x[i];
      wholeResidual[keep[i]] = 0;
    }
    addResiduals(this.parts, whole, t, wholeResidual);
    for (let i = 0; i < keep.length; i++) out[i] = wholeResidual[keep[i]];
  }

  /** Adds the matrices of the linear parts, with those of storage apart. */
  addConstant(constant: Float64Array, mass = constant): void {
    for (const part of this.parts) if (part.linear) this.addMatrix(part, 0, part.timeOrder > 0 ? mass : constant);
  }

  /** Adds the Jacobians of the nonlinear parts. */
  addVarying(x: Float64Array, t: number, out: Float64Array): void {
    const { keep, whole } = this;
    for (let i = 0; i < keep.length; i++) whole[keep[i]] = x[i];
    for (const part of this.parts) if (!part.linear) this.addMatrix(part, t, out);
  }

  private addMatrix(part: Part, t: number, out: Float64Array): void {
    const { blocks, position } = this;
    const size = this.keep.length;
    const { start, index } = part;
    part.writeMatrices(this.whole, t, blocks);
    let offset = 0;
    for (let b = 0; b + 1 < start.length; b++) {
      const first = start[b];
      const count = start[b + 1] - first;
      for (let i = 0; i < count; i++, offset += count) {
        if (index[first + i] < 0) continue;
        const row = position[index[first + i]] * size;
        for (let j = 0; j < count; j++) {
          if (index[first + j] >= 0) out[row + position[index[first + j]]] += blocks[offset + j];
        }
      }
    }
  }
}

import { selectRegions } from "../forms/selection.ts";
import { type Diffusion, valueAt } from "../forms/terms.ts";
import type { Part } from "../solvers/assembly.ts";
import { multiplyTransposed } from "../solvers/dense/index.ts";
import { functionCount, MAX_ORDER } from "./element/basis.ts";
import { FRAME_SIZE, STRAIGHT_SIZE, writeFrames, writeStraightFrame } from "./element/geometry.ts";
import { triangleRule } from "./element/quadrature.ts";
import { referenceStiffness, type Slopes, slopesAt, writeStiffness } from "./element/stiffness.ts";
import type { FieldSpace, Space } from "./space.ts";

const MOST_POINTS = (MAX_ORDER + 2) ** 2;
/** So many leaves of one kind go through the dense kernel together. */
const BATCH = 32;
const FRAMES = new Float64Array(FRAME_SIZE * MOST_POINTS);
const METRIC = new Float64Array(3 * MOST_POINTS);
const LOCAL = new Float64Array(functionCount(MAX_ORDER));
const ROWS = new Float64Array(BATCH * functionCount(MAX_ORDER));
const FLUXES = new Float64Array(BATCH * 2 * MOST_POINTS);

const STRAIGHT = new Float64Array(STRAIGHT_SIZE);

/** What is kept of each point of a curved leaf: ∇u, ∇v and the weight. A straight one is quickly worked out again. */
const POINT_SIZE = 5;

function isZero(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) return false;
  return true;
}

/** Some of a part's blocks, all of one order and one rule. */
interface Batch {
  readonly order: number;
  readonly side: number;
  readonly blocks: number[];
}

/** The matrix of a straight leaf of order 1, whose gradients are constant. */
function writeLinear(frame: Float64Array, out: Float64Array, at: number): void {
  const weight = (frame[4] + frame[5] + frame[6]) / 6;
  const uu = weight * (frame[0] * frame[0] + frame[1] * frame[1]);
  const uv = weight * (frame[0] * frame[2] + frame[1] * frame[3]);
  const vv = weight * (frame[2] * frame[2] + frame[3] * frame[3]);
  out[at] = uu + 2 * uv + vv;
  out[at + 1] = out[at + 3] = -uu - uv;
  out[at + 2] = out[at + 6] = -uv - vv;
  out[at + 4] = uu;
  out[at + 5] = out[at + 7] = uv;
  out[at + 8] = vv;
}

/** ∫ k ∇u·∇v. Straight leaves of constant k use reference tables; the rest use quadrature. */
export class DiffusionPart implements Part {
  readonly role = "bulk";
  readonly linear = true;
  readonly symmetric = true;
  readonly timeOrder = 0;
  readonly start: Int32Array;
  readonly index: Int32Array;
  private readonly field: FieldSpace;
  private readonly leaves: Int32Array;
  private readonly dataStart: Int32Array;
  private readonly data: Float64Array;
  /** The side of each block's Gauss rule. */
  private readonly sides: Uint8Array;
  private batches: Batch[] | undefined;

  constructor(
    private readonly space: Space,
    private readonly term: Diffusion,
  ) {
    const { field, coefficient, regions } = term;
    const { leaves, layout, order } = space;
    this.field = space.of(field);
    const chosen = selectRegions(layout.problem.mesh, regions);
    const holds = (leaf: number): boolean =>
      chosen[leaves.region(leaf)] === 1 && space.partOf(this.field.layout, leaf) >= 0;
    let count = 0;
    for (let leaf = 0; leaf < leaves.count; leaf++) if (holds(leaf)) count++;
    const whole = count === leaves.count;
    const all = whole && leaves.areRoots ? leaves.root : new Int32Array(count);
    for (let leaf = 0, k = 0; leaf < leaves.count && all !== leaves.root; leaf++) if (holds(leaf)) all[k++] = leaf;
    this.leaves = all;
    this.start = whole ? space.start : new Int32Array(count + 1);
    this.dataStart = new Int32Array(count + 1);
    this.sides = new Uint8Array(count);
    for (let k = 0, used = 0; k < count; k++) {
      const leaf = all[k];
      const straight = typeof coefficient === "number" && !leaves.roots.curved[leaves.root[leaf]];
      const side = order[leaf] + (straight || (typeof coefficient === "number" && order[leaf] > 5) ? 1 : 2);
      this.sides[k] = side;
      if (!whole) this.start[k + 1] = this.start[k] + functionCount(order[leaf]);
      if (!straight) used += POINT_SIZE * side * side;
      // Pages that are never written take no memory.
      if (used > 0) this.dataStart[k + 1] = used;
    }
    this.index = whole ? this.field.unknowns : new Int32Array(this.start[count]);
    this.data = new Float64Array(this.dataStart[count]);
    for (let k = 0; k < count && (!whole || this.data.length > 0); k++) {
      const leaf = all[k];
      if (!whole) this.index.set(this.field.unknowns.subarray(space.start[leaf], space.start[leaf + 1]), this.start[k]);
      if (!this.isStraight(k)) this.measureCurved(k);
    }
  }

  /** True if a term of another problem, on the same refinement and numbering, would give this very part. */
  serves(space: Space, { field, coefficient, regions }: Diffusion): boolean {
    const [own, other] = [this.space.layout, space.layout];
    if (typeof coefficient !== "number" || coefficient !== this.term.coefficient) return false;
    if (this.field.lift || space.of(field).lift || own.sweep(1) !== other.sweep(1)) return false;
    const chosen = [this.term.regions, regions].map((each) => selectRegions(own.problem.mesh, each).join());
    return own.fieldIndex(this.term.field) === other.fieldIndex(field) && chosen[0] === chosen[1];
  }

  /** From gradients rather than from the matrices, which lose digits on stretched leaves. */
  addResidual(x: Float64Array, _t: number, out: Float64Array): void {
    const { index, start } = this;
    const rows = ROWS;
    if (!this.field.lift && isZero(x)) return;
    this.batches ??= this.gatherBatches();
    for (const { order, side, blocks } of this.batches) {
      const count = functionCount(order);
      if (!this.gatherRows(blocks, count, x)) continue;
      const { points, byPoint, byFunction } = slopesAt(order, side);
      multiplyTransposed(FLUXES, rows, byPoint, blocks.length, 2 * points, count);
      for (let row = 0; row < blocks.length; row++) this.turnToFluxes(blocks[row], 2 * points * row);
      multiplyTransposed(rows, FLUXES, byFunction, blocks.length, count, 2 * points);
      for (let row = 0; row < blocks.length; row++) {
        for (let i = 0, first = start[blocks[row]]; i < count; i++) {
          if (index[first + i] >= 0) out[index[first + i]] += rows[row * count + i];
        }
      }
    }
  }

  writeMatrices(_x: Float64Array, _t: number, out: Float64Array): void {
    this.writeBlocks(0, this.leaves.length, out);
  }

  writeBlocks(from: number, to: number, out: Float64Array): void {
    let offset = 0;
    for (let k = from; k < to; k++) {
      const order = this.space.order[this.leaves[k]];
      if (!this.isStraight(k)) this.writeCurved(this.dataStart[k], slopesAt(order, this.sides[k]), out, offset);
      else if (order === 1) writeLinear(this.straightFrame(k), out, offset);
      else this.writeStraight(this.straightFrame(k), order, out, offset);
      offset += functionCount(order) ** 2;
    }
  }

  private isStraight(k: number): boolean {
    return this.dataStart[k + 1] === this.dataStart[k];
  }

  private straightFrame(k: number): Float64Array {
    const { leaves, layout } = this.space;
    writeStraightFrame(leaves, this.leaves[k], layout, valueAt(this.term.coefficient, 0, 0), STRAIGHT);
    return STRAIGHT;
  }

  private measureCurved(k: number): void {
    const { data, space, term } = this;
    const { points, at, weights } = triangleRule(this.sides[k]);
    const frames = FRAMES;
    writeFrames(space.leaves, this.leaves[k], at, frames);
    for (let q = 0, from = 0, to = this.dataStart[k]; q < points; q++, from += FRAME_SIZE, to += POINT_SIZE) {
      const coefficient = valueAt(term.coefficient, frames[from], frames[from + 1]);
      for (let i = 0; i < 4; i++) data[to + i] = frames[from + 2 + i];
      data[to + 4] = coefficient * space.layout.sweep(frames[from]) * frames[from + 6] * weights[q];
    }
  }

  private gatherBatches(): Batch[] {
    const batches: Batch[] = [];
    const filling: Batch[] = [];
    for (let k = 0; k < this.leaves.length; k++) {
      const order = this.space.order[this.leaves[k]];
      const kind = order + this.sides[k];
      if (!filling[kind] || filling[kind].blocks.length === BATCH) {
        filling[kind] = { order, side: this.sides[k], blocks: [] };
        batches.push(filling[kind]);
      }
      filling[kind].blocks.push(k);
    }
    return batches;
  }

  /** Writes each block's coefficients less the value at its first corner. Returns false if all are zero. */
  private gatherRows(blocks: readonly number[], count: number, x: Float64Array): boolean {
    const local = LOCAL;
    const rows = ROWS;
    let any = false;
    for (let row = 0; row < blocks.length; row++) {
      if (this.space.gather(this.field, this.leaves[blocks[row]], x, local)) any = true;
      for (let i = 0; i < count; i++) rows[row * count + i] = i < 3 ? local[i] - local[0] : local[i];
    }
    return any;
  }

  private turnToFluxes(k: number, offset: number): void {
    const fluxes = FLUXES;
    const { points, at, weights } = triangleRule(this.sides[k]);
    const straight = this.isStraight(k);
    const data = straight ? this.straightFrame(k) : this.data;
    const step = straight ? 0 : POINT_SIZE;
    for (let q = 0, d = straight ? 0 : this.dataStart[k], to = offset; q < points; q++, d += step, to += 2) {
      const weight = straight
        ? weights[q] * (at[3 * q] * data[d + 4] + at[3 * q + 1] * data[d + 5] + at[3 * q + 2] * data[d + 6])
        : data[d + 4];
      const alongX = weight * (fluxes[to] * data[d] + fluxes[to + 1] * data[d + 2]);
      const alongY = weight * (fluxes[to] * data[d + 1] + fluxes[to + 1] * data[d + 3]);
      fluxes[to] = alongX * data[d] + alongY * data[d + 1];
      fluxes[to + 1] = alongX * data[d + 2] + alongY * data[d + 3];
    }
  }

  private writeStraight(frame: Float64Array, order: number, out: Float64Array, offset: number): void {
    const n = functionCount(order);
    const table = referenceStiffness(order);
    const uu = frame[0] * frame[0] + frame[1] * frame[1];
    const uv = frame[0] * frame[2] + frame[1] * frame[3];
    const vv = frame[2] * frame[2] + frame[3] * frame[3];
    const w0 = frame[4];
    const w1 = frame[5];
    const w2 = frame[6];
    for (let i = 0, e = 0; i < n; i++) {
      for (let j = 0; j <= i; j++, e += 9) {
        const value =
          w0 * (uu * table[e] + uv * table[e + 1] + vv * table[e + 2]) +
          w1 * (uu * table[e + 3] + uv * table[e + 4] + vv * table[e + 5]) +
          w2 * (uu * table[e + 6] + uv * table[e + 7] + vv * table[e + 8]);
        out[offset + i * n + j] = value;
        out[offset + j * n + i] = value;
      }
    }
  }

  private writeCurved(first: number, slopes: Slopes, out: Float64Array, offset: number): void {
    const { data } = this;
    const metric = METRIC;
    for (let q = 0, d = first; q < 3 * slopes.points; q += 3, d += POINT_SIZE) {
      metric[q] = data[d + 4] * (data[d] * data[d] + data[d + 1] * data[d + 1]);
      metric[q + 1] = data[d + 4] * (data[d] * data[d + 2] + data[d + 1] * data[d + 3]);
      metric[q + 2] = data[d + 4] * (data[d + 2] * data[d + 2] + data[d + 3] * data[d + 3]);
    }
    writeStiffness(slopes, metric, out, offset);
  }
}

import { selectRegions } from "../forms/selection.ts";
import { type Diffusion, valueAt } from "../forms/terms.ts";
import type { Part } from "../solvers/assembly.ts";
import { multiplyTransposed } from "../solvers/dense/index.ts";
import { functionCount, MAX_ORDER } from "./element/basis.ts";
import { CORNERS, FRAME_SIZE, writeFrames } from "./element/geometry.ts";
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

/** What is kept of each point of a curved leaf: ∇u, ∇v and the weight. A straight one has three weights, at its corners. */
const POINT_SIZE = 5;
const STRAIGHT_SIZE = 7;

/** Some of a part's blocks, all of one order and one rule. */
interface Batch {
  readonly order: number;
  readonly side: number;
  readonly blocks: number[];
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
  private readonly batches: Batch[] = [];

  constructor(
    private readonly space: Space,
    private readonly term: Diffusion,
  ) {
    const { field, coefficient, regions } = term;
    const { leaves, layout, order } = space;
    this.field = space.of(field);
    const chosen = selectRegions(layout.problem.mesh, regions);
    const list: number[] = [];
    for (let leaf = 0; leaf < leaves.count; leaf++) {
      if (chosen[leaves.region(leaf)] && space.partOf(this.field.layout, leaf) >= 0) list.push(leaf);
    }
    this.leaves = Int32Array.from(list);
    this.start = new Int32Array(list.length + 1);
    this.dataStart = new Int32Array(list.length + 1);
    this.sides = new Uint8Array(list.length);
    const filling: Batch[] = [];
    list.forEach((leaf, k) => {
      const straight = typeof coefficient === "number" && !leaves.roots.curved[leaves.root[leaf]];
      const side = order[leaf] + (straight || (typeof coefficient === "number" && order[leaf] > 5) ? 1 : 2);
      this.sides[k] = side;
      this.start[k + 1] = this.start[k] + functionCount(order[leaf]);
      this.dataStart[k + 1] = this.dataStart[k] + (straight ? STRAIGHT_SIZE : POINT_SIZE * side * side);
      const kind = order[leaf] + side;
      if (!filling[kind] || filling[kind].blocks.length === BATCH) {
        filling[kind] = { order: order[leaf], side, blocks: [] };
        this.batches.push(filling[kind]);
      }
      filling[kind].blocks.push(k);
    });
    const whole = list.length === leaves.count;
    this.index = whole ? this.field.unknowns : new Int32Array(this.start[list.length]);
    const data = new Float64Array(this.dataStart[list.length]);
    this.data = data;
    list.forEach((leaf, k) => {
      if (!whole) this.index.set(this.field.unknowns.subarray(space.start[leaf], space.start[leaf + 1]), this.start[k]);
      const straight = this.isStraight(k);
      const rule = triangleRule(this.sides[k]);
      const frames = FRAMES;
      writeFrames(leaves, leaf, straight ? CORNERS : rule.at, frames);
      for (let q = 0; q < (straight ? 3 : rule.points); q++) {
        const from = FRAME_SIZE * q;
        const to = this.dataStart[k] + (straight ? 0 : POINT_SIZE * q);
        const weight =
          valueAt(coefficient, frames[from], frames[from + 1]) * layout.sweep(frames[from]) * frames[from + 6];
        for (let i = 0; i < 4; i++) data[to + i] = frames[from + 2 + i];
        if (straight) data[to + 4 + q] = weight;
        else data[to + 4] = weight * rule.weights[q];
      }
    });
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
    let offset = 0;
    for (let k = 0; k < this.leaves.length; k++) {
      const order = this.space.order[this.leaves[k]];
      if (this.isStraight(k)) this.writeStraight(this.dataStart[k], order, out, offset);
      else this.writeCurved(this.dataStart[k], slopesAt(order, this.sides[k]), out, offset);
      offset += functionCount(order) ** 2;
    }
  }

  private isStraight(k: number): boolean {
    return this.dataStart[k + 1] - this.dataStart[k] === STRAIGHT_SIZE;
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
    const { data } = this;
    const fluxes = FLUXES;
    const { points, at, weights } = triangleRule(this.sides[k]);
    const straight = this.isStraight(k);
    const step = straight ? 0 : POINT_SIZE;
    for (let q = 0, d = this.dataStart[k], to = offset; q < points; q++, d += step, to += 2) {
      const weight = straight
        ? weights[q] * (at[3 * q] * data[d + 4] + at[3 * q + 1] * data[d + 5] + at[3 * q + 2] * data[d + 6])
        : data[d + 4];
      const alongX = weight * (fluxes[to] * data[d] + fluxes[to + 1] * data[d + 2]);
      const alongY = weight * (fluxes[to] * data[d + 1] + fluxes[to + 1] * data[d + 3]);
      fluxes[to] = alongX * data[d] + alongY * data[d + 1];
      fluxes[to + 1] = alongX * data[d + 2] + alongY * data[d + 3];
    }
  }

  private writeStraight(d: number, order: number, out: Float64Array, offset: number): void {
    const { data } = this;
    const n = functionCount(order);
    const table = referenceStiffness(order);
    const uu = data[d] * data[d] + data[d + 1] * data[d + 1];
    const uv = data[d] * data[d + 2] + data[d + 1] * data[d + 3];
    const vv = data[d + 2] * data[d + 2] + data[d + 3] * data[d + 3];
    const w0 = data[d + 4];
    const w1 = data[d + 5];
    const w2 = data[d + 6];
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

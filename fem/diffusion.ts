import { selectRegions } from "../forms/selection.ts";
import { type Diffusion, valueAt } from "../forms/terms.ts";
import type { Part } from "../solvers/assembly.ts";
import { multiplyTransposed } from "../solvers/dense/index.ts";
import { functionCount, MAX_ORDER, type Shapes } from "./element/basis.ts";
import { CORNERS, FRAME_SIZE, writeFrames } from "./element/geometry.ts";
import { shapesAt, triangleRule } from "./element/quadrature.ts";
import type { FieldSpace, Space } from "./space.ts";

const MOST_POINTS = (MAX_ORDER + 2) ** 2;
const frames = new Float64Array(FRAME_SIZE * MOST_POINTS);
const local = new Float64Array(functionCount(MAX_ORDER));
const fluxU = new Float64Array(MOST_POINTS);
const fluxV = new Float64Array(MOST_POINTS);
const gradients = new Float64Array(2 * MOST_POINTS * functionCount(MAX_ORDER));
const weighted = new Float64Array(gradients.length);

/** What is kept of each point of a curved leaf: ∇u, ∇v and the weight. A straight one has three weights, at its corners. */
const POINT_SIZE = 5;
const STRAIGHT_SIZE = 7;

const referenceTables: Float64Array[] = [];

/** For each pair of functions, ∫ λₖ ∂ᵢφ ∂ⱼψ for the three corners k and the pairs uu, uv + vu and vv. */
function referenceTable(order: number): Float64Array {
  if (referenceTables[order]) return referenceTables[order];
  const n = functionCount(order);
  const { points, at, weights } = triangleRule(order + 1);
  const { du, dv } = shapesAt(order, order + 1);
  const table = new Float64Array(9 * n * n);
  const product = new Float64Array(n * n);
  for (let entry = 0; entry < 9; entry++) {
    const corner = Math.floor(entry / 3);
    const left = entry % 3 === 2 ? dv : du;
    for (let i = 0; i < n; i++) {
      for (let q = 0; q < points; q++)
        weighted[i * points + q] = left[i * points + q] * weights[q] * at[3 * q + corner];
    }
    multiplyTransposed(product, weighted, entry % 3 === 0 ? du : dv, n, n, points);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        table[9 * (i * n + j) + entry] = product[i * n + j] + (entry % 3 === 1 ? product[j * n + i] : 0);
      }
    }
  }
  referenceTables[order] = table;
  return table;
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

  constructor(
    private readonly space: Space,
    { field, coefficient, regions }: Diffusion,
  ) {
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
    list.forEach((leaf, k) => {
      const straight = typeof coefficient === "number" && !leaves.roots.curved[leaves.root[leaf]];
      this.start[k + 1] = this.start[k] + functionCount(order[leaf]);
      this.dataStart[k + 1] = this.dataStart[k] + (straight ? STRAIGHT_SIZE : POINT_SIZE * (order[leaf] + 2) ** 2);
    });
    const whole = list.length === leaves.count;
    this.index = whole ? this.field.unknowns : new Int32Array(this.start[list.length]);
    const data = new Float64Array(this.dataStart[list.length]);
    this.data = data;
    list.forEach((leaf, k) => {
      if (!whole) this.index.set(this.field.unknowns.subarray(space.start[leaf], space.start[leaf + 1]), this.start[k]);
      const straight = this.isStraight(k);
      const rule = triangleRule(order[leaf] + 2);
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

  /** From gradients rather than from the matrices, which lose digits on stretched leaves. */
  addResidual(x: Float64Array, _t: number, out: Float64Array): void {
    const { space, index, start } = this;
    for (let k = 0; k < this.leaves.length; k++) {
      if (!space.gather(this.field, this.leaves[k], x, local)) continue;
      const order = space.order[this.leaves[k]];
      const side = this.isStraight(k) ? order + 1 : order + 2;
      const shapes = shapesAt(order, side);
      const count = start[k + 1] - start[k];
      this.writeFluxes(k, side, shapes, count);
      const { points, du, dv } = shapes;
      for (let i = 0; i < count; i++) {
        if (index[start[k] + i] < 0) continue;
        let sum = 0;
        for (let q = 0, entry = i * points; q < points; q++, entry++)
          sum += du[entry] * fluxU[q] + dv[entry] * fluxV[q];
        out[index[start[k] + i]] += sum;
      }
    }
  }

  writeMatrices(_x: Float64Array, _t: number, out: Float64Array): void {
    let offset = 0;
    for (let k = 0; k < this.leaves.length; k++) {
      const order = this.space.order[this.leaves[k]];
      if (this.isStraight(k)) this.writeStraight(this.dataStart[k], order, out, offset);
      else this.writeCurved(this.dataStart[k], order, out.subarray(offset));
      offset += functionCount(order) ** 2;
    }
  }

  private isStraight(k: number): boolean {
    return this.dataStart[k + 1] - this.dataStart[k] === STRAIGHT_SIZE;
  }

  private writeFluxes(k: number, side: number, { points, du, dv }: Shapes, count: number): void {
    const { data } = this;
    const { at, weights } = triangleRule(side);
    const straight = this.isStraight(k);
    for (let q = 0; q < points; q++) {
      fluxU[q] = local[1] - local[0];
      fluxV[q] = local[2] - local[0];
    }
    for (let i = 3; i < count; i++) {
      const value = local[i];
      for (let q = 0, entry = i * points; q < points; q++, entry++) {
        fluxU[q] += value * du[entry];
        fluxV[q] += value * dv[entry];
      }
    }
    for (let q = 0; q < points; q++) {
      const d = this.dataStart[k] + (straight ? 0 : POINT_SIZE * q);
      const weight = straight
        ? weights[q] * (at[3 * q] * data[d + 4] + at[3 * q + 1] * data[d + 5] + at[3 * q + 2] * data[d + 6])
        : data[d + 4];
      const alongX = weight * (fluxU[q] * data[d] + fluxV[q] * data[d + 2]);
      const alongY = weight * (fluxU[q] * data[d + 1] + fluxV[q] * data[d + 3]);
      fluxU[q] = alongX * data[d] + alongY * data[d + 1];
      fluxV[q] = alongX * data[d + 2] + alongY * data[d + 3];
    }
  }

  private writeStraight(d: number, order: number, out: Float64Array, offset: number): void {
    const { data } = this;
    const n = functionCount(order);
    const table = referenceTable(order);
    const uu = data[d] * data[d] + data[d + 1] * data[d + 1];
    const uv = data[d] * data[d + 2] + data[d + 1] * data[d + 3];
    const vv = data[d + 2] * data[d + 2] + data[d + 3] * data[d + 3];
    const w0 = data[d + 4];
    const w1 = data[d + 5];
    const w2 = data[d + 6];
    for (let i = 0; i < n; i++) {
      for (let j = 0, e = 9 * i * n; j <= i; j++, e += 9) {
        const value =
          w0 * (uu * table[e] + uv * table[e + 1] + vv * table[e + 2]) +
          w1 * (uu * table[e + 3] + uv * table[e + 4] + vv * table[e + 5]) +
          w2 * (uu * table[e + 6] + uv * table[e + 7] + vv * table[e + 8]);
        out[offset + i * n + j] = value;
        out[offset + j * n + i] = value;
      }
    }
  }

  private writeCurved(first: number, order: number, out: Float64Array): void {
    const { data } = this;
    const n = functionCount(order);
    const { points, du, dv } = shapesAt(order, order + 2);
    for (let i = 0; i < n; i++) {
      for (let q = 0, d = first, entry = i * points; q < points; q++, d += POINT_SIZE, entry++) {
        const alongX = du[entry] * data[d] + dv[entry] * data[d + 2];
        const alongY = du[entry] * data[d + 1] + dv[entry] * data[d + 3];
        gradients[2 * entry] = alongX;
        gradients[2 * entry + 1] = alongY;
        weighted[2 * entry] = alongX * data[d + 4];
        weighted[2 * entry + 1] = alongY * data[d + 4];
      }
    }
    multiplyTransposed(out, weighted, gradients, n, n, 2 * points);
  }
}

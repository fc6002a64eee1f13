import { areEqual } from "../base/equal.ts";
import { doubles, integers } from "../base/pool.ts";
import { lasting } from "../base/wasm.ts";
import { selectRegions } from "../forms/selection.ts";
import { type Diffusion, valueAt } from "../forms/terms.ts";
import { areSimilar } from "../mesh/refined/likeness.ts";
import { isZero } from "../solvers/numerics/dot.ts";
import type { Part } from "../solvers/systems/assembly.ts";
import { functionCount, MAX_ORDER } from "./element/basis.ts";
import { FRAME_SIZE, STRAIGHT_SIZE, writeFrames, writeStraightFrame } from "./element/geometry.ts";
import { curveRuleSide, outerRuleSide, triangleRule } from "./element/quadrature.ts";
import { applyCurved, applyStraight, METRIC_ROWS, slopesAt, writeMetric, writeStiffness } from "./element/stiffness.ts";
import { writeStraight } from "./element/straight.ts";
import type { FieldSpace, Space } from "./space.ts";

/** This many Gauss points follow the sines and cosines of an open arc to about 1e-15. */
const LEAST_OUTER_SIDE = 8;

let frames: Float64Array | undefined;
let local: Float64Array | undefined;
const STRAIGHT = new Float64Array(STRAIGHT_SIZE);

/** ∫ k ∇u·∇v. Straight elements of constant k use reference tables; the rest use quadrature. */
export class DiffusionPart implements Part {
  readonly role = "bulk";
  readonly linear = true;
  readonly symmetric = true;
  readonly timeOrder = 0;
  readonly start: Int32Array;
  readonly index: Int32Array;
  private readonly field: FieldSpace;
  private readonly elements: Int32Array;
  private readonly dataStart: Int32Array;
  /** The metrics of the curved elements. That of a straight one is cheap, and is computed whenever it is needed. */
  private readonly data: Float64Array;
  /** For each element, the n of its n × n Gauss rule. */
  private readonly sides: Uint8Array;

  constructor(
    private readonly space: Space,
    private readonly term: Diffusion,
  ) {
    const { field, coefficient, regions } = term;
    const { elements, layout, order } = space;
    this.field = space.of(field);
    const chosen = selectRegions(layout.problem.mesh, regions);
    const holds = (element: number): boolean =>
      chosen[elements.region(element)] === 1 && space.partOf(this.field.layout, element) >= 0;
    let count = 0;
    for (let element = 0; element < elements.count; element++) if (holds(element)) count++;
    const whole = count === elements.count;
    const all = whole && elements.areCoarse ? elements.coarseTriangle : integers(count);
    for (let element = 0, k = 0; element < elements.count && all !== elements.coarseTriangle; element++)
      if (holds(element)) all[k++] = element;
    this.elements = all;
    this.start = whole ? space.start : integers(count + 1);
    this.dataStart = integers(count + 1);
    this.sides = new Uint8Array(count);
    for (let k = 0, used = 0; k < count; k++) {
      const element = all[k];
      const straight = typeof coefficient === "number" && !elements.coarse.curved[elements.coarseTriangle[element]];
      const usual = order[element] + (straight || (typeof coefficient === "number" && order[element] > 5) ? 1 : 2);
      // A source's far field is linear on an outer element, so the estimate would not see an error of quadrature.
      const least = elements.isOuter(element) ? LEAST_OUTER_SIDE : curveRuleSide(elements, element);
      const side = Math.max(usual, least, outerRuleSide(elements, element, 13));
      this.sides[k] = side;
      if (!whole) this.start[k + 1] = this.start[k] + functionCount(order[element]);
      if (!straight) used += METRIC_ROWS * side * side;
      // Zeros are not written, because memory that is never written is never allocated.
      if (used > 0) this.dataStart[k + 1] = used;
    }
    this.index = whole ? this.field.unknowns : integers(this.start[count]);
    this.data = doubles(this.dataStart[count]);
    for (let k = 0; k < count && (!whole || this.data.length > 0); k++) {
      const element = all[k];
      if (!whole)
        this.index.set(this.field.unknowns.subarray(space.start[element], space.start[element + 1]), this.start[k]);
      if (!this.isStraight(k)) this.measureCurved(k);
    }
  }

  /**
   * The multiple of this part that a term of a later problem gives, or undefined if it gives none. Magnifying a cell
   * leaves ∫ ∇u·∇v over its plane as it is, so only the coefficient and the length of the sweep change the matrix.
   */
  factorFor(space: Space, { field, coefficient, regions }: Diffusion): number | undefined {
    const [own, other] = [this.space.layout, space.layout];
    if (typeof coefficient !== "number" || typeof this.term.coefficient !== "number") return undefined;
    // Only a space that has taken this one over has the same list, and neither then has fixed values in it.
    if (space.of(field).unknowns !== this.field.unknowns || !areSimilar(own.coarse, other.coarse)) return undefined;
    if (!areEqual(selectRegions(own.problem.mesh, this.term.regions), selectRegions(other.problem.mesh, regions)))
      return undefined;
    const factor =
      (coefficient / this.term.coefficient) * (other.sweep(other.coarse.size) / own.sweep(own.coarse.size));
    return factor > 0 && Number.isFinite(factor) ? factor : undefined;
  }

  /** Forms the residual from gradients, because the matrices lose digits on stretched elements. */
  addResidual(x: Float64Array, _t: number, out: Float64Array): void {
    const { index, start, space, field, elements } = this;
    if (!field.lift && isZero(x)) return;
    local ??= lasting(functionCount(MAX_ORDER));
    for (let k = 0; k < elements.length; k++) {
      const order = space.order[elements[k]];
      if (!space.gather(field, elements[k], x, local)) continue;
      if (this.isStraight(k)) applyStraight(order, this.straightFrame(k), local);
      else applyCurved(slopesAt(order, this.sides[k]), this.metric(k), local);
      for (let i = start[k]; i < start[k + 1]; i++) if (index[i] >= 0) out[index[i]] += local[i - start[k]];
    }
  }

  writeMatrices(_x: Float64Array, _t: number, out: Float64Array): void {
    this.writeBlocks(0, this.elements.length, out);
  }

  writeBlocks(from: number, to: number, out: Float64Array): void {
    let offset = 0;
    for (let k = from; k < to; k++) {
      const order = this.space.order[this.elements[k]];
      const end = offset + functionCount(order) ** 2;
      if (this.isStraight(k)) writeStraight(order, this.straightFrame(k), out, offset);
      else writeStiffness(slopesAt(order, this.sides[k]), this.metric(k), out.subarray(offset, end));
      offset = end;
    }
  }

  private isStraight(k: number): boolean {
    return this.dataStart[k + 1] === this.dataStart[k];
  }

  private straightFrame(k: number): Float64Array {
    const { elements, layout } = this.space;
    writeStraightFrame(elements, this.elements[k], layout, valueAt(this.term.coefficient, 0, 0), STRAIGHT);
    return STRAIGHT;
  }

  private metric(k: number): Float64Array {
    return this.data.subarray(this.dataStart[k], this.dataStart[k + 1]);
  }

  private measureCurved(k: number): void {
    const { elements, layout } = this.space;
    const { coefficient } = this.term;
    const { points, at, weights } = triangleRule(this.sides[k]);
    const metric = this.metric(k);
    const constant = typeof coefficient === "number" ? coefficient : 1;
    frames ??= lasting(FRAME_SIZE * (MAX_ORDER + 2) ** 2);
    writeFrames(elements, this.elements[k], at, frames);
    writeMetric(frames, weights, constant * layout.sweep(0), constant * (layout.sweep(1) - layout.sweep(0)), metric);
    for (let q = 0; q < points && typeof coefficient !== "number"; q++)
      metric[4 * points + q] *= coefficient(frames[FRAME_SIZE * q], frames[FRAME_SIZE * q + 1]);
  }
}

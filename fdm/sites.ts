import type { Integral } from "../forms/quantities.ts";
import type { Site, WeakForm } from "../forms/terms.ts";

const GEOMETRY = 5;

/** Collects the points of a quadrature rule, with each operand as a level plus a sum of unknowns and a constant. */
export class SiteList {
  readonly geometry: number[] = [];
  readonly region: number[] = [];
  /** The side that each site lies on, or −1. */
  readonly side: number[] = [];
  /** Where each operand of each site begins in `index`. Its first unknown is its level. */
  readonly first: number[] = [];
  readonly lift: number[] = [];
  readonly index: number[] = [];
  readonly factor: number[] = [];

  site(x: number, y: number, weight: number, region: number, side = -1, nx = 0, ny = 0): void {
    this.geometry.push(x, y, weight, nx, ny);
    this.region.push(region);
    this.side.push(side);
  }

  operand(level: number): void {
    this.first.push(this.index.length);
    this.lift.push(0);
    this.index.push(level);
    this.factor.push(1);
  }

  /** Adds factor · (unknown + lift) to the last operand. */
  add(factor: number, unknown: number, lift = 0): void {
    this.lift[this.lift.length - 1] += factor * lift;
    if (unknown < 0 || factor === 0) return;
    const at = this.index.indexOf(unknown, this.first[this.first.length - 1] + 1);
    if (at >= 0) this.factor[at] += factor;
    else {
      this.index.push(unknown);
      this.factor.push(factor);
    }
  }
}

/** Evaluates an integrand site by site, in scratch space that it keeps. */
export class Sites {
  readonly count: number;
  /** The sites as blocks of a part. */
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly side: Int32Array;
  private readonly geometry: Float64Array;
  private readonly region: Int32Array;
  private readonly first: Int32Array;
  private readonly lift: Float64Array;
  private readonly factor: Float64Array;
  private readonly at: Site;
  private readonly residual: Float64Array;
  private readonly jacobian: Float64Array;

  constructor(
    list: SiteList,
    private readonly operands: number,
    public integrand: WeakForm["integrand"] | Integral["integrand"],
  ) {
    this.count = list.region.length;
    this.first = new Int32Array(list.first.length + 1).fill(list.index.length);
    this.first.set(list.first);
    this.start = new Int32Array(this.count + 1).map((_, s) => this.first[s * operands]);
    [this.index, this.side, this.region] = [list.index, list.side, list.region].map((each) => new Int32Array(each));
    [this.geometry, this.lift, this.factor] = [list.geometry, list.lift, list.factor].map(
      (each) => new Float64Array(each),
    );
    const [value, level, deviation, rate] = [0, 1, 2, 3].map(() => new Float64Array(operands));
    this.at = { x: 0.5, y: 0.5, t: 0.5, nx: 0.5, ny: 0.5, region: 0, value, level, deviation, rate, shift: 0.5 };
    this.at.wantsJacobian = false;
    this.residual = new Float64Array(operands);
    this.jacobian = new Float64Array(operands ** 2);
  }

  weight(s: number): number {
    return this.geometry[GEOMETRY * s + 2];
  }

  /** Runs the integrand at a site, and returns what it returned. */
  evaluate(s: number, x: Float64Array, t: number, rate?: Float64Array, shift = 0): number {
    const { operands, at, first, index, factor, geometry, residual, jacobian } = this;
    for (let k = 0, entry = s * operands; k < operands; k++, entry++) {
      const level = index[first[entry]];
      let deviation = this.lift[entry];
      for (let e = first[entry] + 1; e < first[entry + 1]; e++) deviation += factor[e] * x[index[e]];
      at.level[k] = level < 0 ? 0 : x[level];
      at.deviation[k] = deviation;
      at.value[k] = at.level[k] + deviation;
      at.rate[k] = 0;
      for (let e = first[entry]; rate && e < first[entry + 1]; e++) {
        if (index[e] >= 0) at.rate[k] += factor[e] * rate[index[e]];
      }
      residual[k] = 0;
    }
    for (let k = 0; k < jacobian.length; k++) jacobian[k] = 0;
    at.x = geometry[GEOMETRY * s];
    at.y = geometry[GEOMETRY * s + 1];
    at.nx = geometry[GEOMETRY * s + 3];
    at.ny = geometry[GEOMETRY * s + 4];
    at.region = this.region[s];
    at.t = t;
    at.shift = shift;
    return this.integrand(at, residual, jacobian) ?? 0;
  }

  /** The same, keeping the Jacobian. */
  linearise(s: number, x: Float64Array, t: number): void {
    this.at.wantsJacobian = true;
    this.evaluate(s, x, t);
    this.at.wantsJacobian = false;
  }

  /** Tests the residuals of the site just evaluated. */
  addResidual(s: number, out: Float64Array): void {
    const { operands, first, index, factor } = this;
    for (let k = 0, entry = s * operands; k < operands; k++, entry++) {
      const weighted = this.weight(s) * this.residual[k];
      for (let e = first[entry]; e < first[entry + 1]; e++) if (index[e] >= 0) out[index[e]] += factor[e] * weighted;
    }
  }

  /** Writes the matrix of the site just linearised, from `offset` on, and returns where it ends. */
  writeMatrix(s: number, out: Float64Array, offset: number): number {
    const { operands, first, factor, jacobian } = this;
    const base = s * operands;
    let at = offset;
    for (let a = 0; a < operands; a++) {
      for (let e = first[base + a]; e < first[base + a + 1]; e++) {
        for (let b = 0; b < operands; b++) {
          const entry = this.weight(s) * factor[e] * jacobian[a * operands + b];
          for (let f = first[base + b]; f < first[base + b + 1]; f++) out[at++] = entry * factor[f];
        }
      }
    }
    return at;
  }
}

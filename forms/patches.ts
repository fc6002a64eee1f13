import { doubles } from "../base/pool.ts";
import type { Int } from "../base/wasm.ts";
import { multiplyTransposed } from "../solvers/dense/multiply.ts";
import { addRowProducts, addRows } from "../solvers/dense/rows.ts";
import type { Integral } from "./quantities.ts";
import type { Site, WeakForm } from "./terms.ts";

/** One operand on one patch. */
export interface PatchOperand {
  /** Where its unknowns begin in the patch's list. The first is its level. */
  readonly first: number;
  readonly count: number;
  /** `table[i * points + q]` is what unknown i adds to the operand at point q. */
  readonly table: Float64Array;
  /** What fixed values add at each point. */
  readonly lift: Float64Array | null;
}

/** A piece of an integral's support: an element, one of its edges or a point. */
export interface Patch {
  readonly points: number;
  /** x, y, weight, nx and ny of each point. */
  readonly sites: Float64Array;
  readonly region: number;
  /** −1 stands for an unknown that is held at zero. */
  readonly unknowns: Int32Array;
  readonly operands: readonly PatchOperand[];
}

export const SITE_SIZE = 5;

/** Below this many multiplications, copying to the SIMD kernel costs more than it saves. */
const KERNEL_WORK = 4000;

/** From this many entries in a table, the compiled loops over its rows save more than their call costs. */
const COMPILED_WORK = 700;

/** Adds a table's rows, times `count` coefficients, to the places from `at` on. Four at a time spare traffic to `out`. */
function addValues(
  table: Float64Array,
  coefficients: Float64Array,
  from: number,
  count: number,
  points: number,
  out: Float64Array,
  at: number,
): void {
  if (count * points >= COMPILED_WORK) {
    addRows(table.subarray(from * points), coefficients.subarray(from, count), out.subarray(at, at + points));
    return;
  }
  let i = from;
  for (; i + 3 < count; i += 4) {
    const a = coefficients[i];
    const b = coefficients[i + 1];
    const c = coefficients[i + 2];
    const d = coefficients[i + 3];
    for (let to = at, k = i * points; to < at + points; to++, k++)
      out[to] += a * table[k] + b * table[k + points] + (c * table[k + 2 * points] + d * table[k + 3 * points]);
  }
  for (; i < count; i++) {
    const a = coefficients[i];
    for (let to = at, k = i * points; to < at + points; to++, k++) out[to] += a * table[k];
  }
}

/** Sets the first `count` of `out` to the products of a table's rows with the values from `at` on. */
function writeMoments(
  table: Float64Array,
  values: Float64Array,
  at: number,
  count: number,
  points: number,
  out: Float64Array,
): void {
  if (count * points >= COMPILED_WORK) {
    addRowProducts(table, values.subarray(at, at + points), out.subarray(0, count).fill(0));
    return;
  }
  let i = 0;
  for (; i + 2 < count; i += 3) {
    let a = 0;
    let b = 0;
    let c = 0;
    for (let q = at, k = i * points; q < at + points; q++, k++) {
      const value = values[q];
      a += table[k] * value;
      b += table[k + points] * value;
      c += table[k + 2 * points] * value;
    }
    out[i] = a;
    out[i + 1] = b;
    out[i + 2] = c;
  }
  for (; i < count; i++) {
    let sum = 0;
    for (let q = at, k = i * points; q < at + points; q++, k++) sum += table[k] * values[q];
    out[i] = sum;
  }
}

/** A site for so many operands. Its numbers start as fractions, so that V8 holds them as doubles from the first. */
export function newSite(operands: number, take = doubles): Site {
  const [value, level, deviation, rate] = [take(operands), take(operands), take(operands), take(operands)];
  const wantsJacobian = false;
  return {
    x: 0.5,
    y: 0.5,
    t: 0.5,
    nx: 0.5,
    ny: 0.5,
    region: 0,
    value,
    level,
    deviation,
    rate,
    shift: 0.5,
    wantsJacobian,
    wantsGradient: true,
  };
}

/** Gives a site the position, time, normal and region of another. */
export function copyPlace(from: Site, to: Site): void {
  to.x = from.x;
  to.y = from.y;
  to.t = from.t;
  to.nx = from.nx;
  to.ny = from.ny;
  to.region = from.region;
}

/** Evaluates an integrand on patches, in scratch space that it keeps. */
export class PatchEvaluator {
  readonly site: Site;
  private readonly residual: Float64Array;
  private readonly jacobian: Float64Array;
  // These have a row of points for each operand, or for each pair. The last two are weighted.
  readonly deviations: Float64Array;
  readonly rates: Float64Array;
  readonly residuals: Float64Array;
  readonly jacobians: Float64Array;
  private readonly scaled: Float64Array;
  private readonly product: Float64Array;
  /** For each pair of operands, whether its block of the matrix in hand needs nothing more. */
  private readonly isWritten: Float64Array;
  /** One number for each unknown of the operand in hand. */
  private readonly local: Float64Array;
  /** What the integrand returned at each point of the last patch. */
  readonly values: Float64Array;

  constructor(
    private readonly operands: number,
    private readonly integrand: WeakForm["integrand"] | Integral["integrand"],
    patches: readonly Patch[],
    /** An integral's integrand writes no Jacobian. */
    isForm = true,
    /** So many of the operands, from the first on, have a rate that the integrand reads. */
    readonly ratesRead = operands,
    /** The room in each row, if that is more than one of the patches needs. */
    points = 0,
  ) {
    let width = 0;
    for (const patch of patches) {
      points = Math.max(points, patch.points);
      for (const operand of patch.operands) width = Math.max(width, operand.count);
    }
    // One buffer, because making a typed array costs as much as a small patch does.
    const square = isForm ? operands * operands : 0;
    const pool = doubles(
      5 * operands + 2 * square + (3 * operands + square + width + 1) * points + width * (width + 1),
    );
    let used = 0;
    const take = (length: number): Float64Array => {
      used += length;
      return pool.subarray(used - length, used);
    };
    this.site = newSite(operands, take);
    this.residual = take(operands);
    this.jacobian = take(square);
    this.deviations = take(operands * points);
    this.rates = take(operands * points);
    this.residuals = take(operands * points);
    this.jacobians = take(square * points);
    this.scaled = take(width * points);
    this.product = take(width * width);
    this.isWritten = take(square);
    this.local = take(width);
    this.values = take(points);
  }

  /** Runs the integrand at each point and returns the integral of what it returned. */
  evaluate(patch: Patch, x: Float64Array, t: number, rate?: Float64Array, shift = 0): number {
    const { operands, deviations, rates } = this;
    const { points, unknowns } = patch;
    const ratesRead = rate ? this.ratesRead : 0;
    for (let k = 0; k < operands; k++) {
      const operand = patch.operands[k];
      const { count, table, lift } = operand;
      for (let q = 0; q < points; q++) deviations[k * points + q] = lift ? lift[q] : 0;
      if (count > 1) addValues(table, this.gather(unknowns, operand, x), 1, count, points, deviations, k * points);
      if (!rate || k >= ratesRead) continue;
      for (let q = 0; q < points; q++) rates[k * points + q] = 0;
      addValues(table, this.gather(unknowns, operand, rate), 0, count, points, rates, k * points);
    }
    return this.sweep(patch, x, t, shift, ratesRead, 0, points);
  }

  /** The loop over a patch's points. Their operands lie ready from the place `at` on, in rows of the length `stride`. */
  sweep(
    patch: Patch,
    x: Float64Array,
    t: number,
    shift: number,
    ratesRead: number,
    at: number,
    stride: number,
  ): number {
    const { operands, site, residual, jacobian, deviations, rates, residuals, jacobians, values } = this;
    const { value, level, deviation, wantsJacobian } = site;
    const { points, sites, unknowns } = patch;
    for (let k = 0; k < operands; k++) {
      const { first, table } = patch.operands[k];
      level[k] = unknowns[first] < 0 ? 0 : table[0] * x[unknowns[first]];
      site.rate[k] = 0;
    }
    site.t = t;
    site.shift = shift;
    site.region = patch.region;
    const entries = wantsJacobian ? jacobian.length : 0;
    let total = 0;
    for (let q = 0; q < points; q++, at++) {
      const weight = sites[SITE_SIZE * q + 2];
      site.x = sites[SITE_SIZE * q];
      site.y = sites[SITE_SIZE * q + 1];
      site.nx = sites[SITE_SIZE * q + 3];
      site.ny = sites[SITE_SIZE * q + 4];
      for (let k = 0; k < operands; k++) {
        const own = deviations[k * stride + at];
        deviation[k] = own;
        value[k] = level[k] + own;
        residual[k] = 0;
      }
      for (let k = 0; k < ratesRead; k++) site.rate[k] = rates[k * stride + at];
      for (let k = 0; k < entries; k++) jacobian[k] = 0;
      const result = this.integrand(site, residual, jacobian) ?? 0;
      values[q] = result;
      total += weight * result;
      for (let k = 0; k < operands; k++) residuals[k * stride + at] = weight * residual[k];
      for (let k = 0; k < entries; k++) jacobians[k * stride + at] = weight * jacobian[k];
    }
    return total;
  }

  /** The same, keeping the Jacobian. */
  linearise(patch: Patch, x: Float64Array, t: number): void {
    this.site.wantsJacobian = true;
    this.evaluate(patch, x, t);
    this.site.wantsJacobian = false;
  }

  /** One weighted entry of the Jacobian, on the one-point patch just linearised. */
  jacobianAt(test: number, trial: number): number {
    return this.jacobians[test * this.operands + trial];
  }

  /** Multiplies what each point of the last patch adds to the residual. */
  reweigh({ points }: Patch, factors: Float64Array): void {
    for (let k = 0; k < this.operands * points; k++) this.residuals[k] *= factors[k % points];
  }

  /** Tests the residuals of the patch just evaluated. */
  addResidual({ points, unknowns, operands }: Patch, out: Float64Array): void {
    const { residuals, local } = this;
    for (let k = 0; k < operands.length; k++) {
      const { first, count, table } = operands[k];
      let zeros = 0;
      while (zeros < points && residuals[k * points + zeros] === 0) zeros++;
      if (zeros === points) continue;
      writeMoments(table, residuals, k * points, count, points, local);
      for (let i = 0; i < count; i++) if (unknowns[first + i] >= 0) out[unknowns[first + i]] += local[i];
    }
  }

  /** Writes the matrix of the patch just linearised, from `offset` on. */
  writeMatrix({ points, unknowns, operands }: Patch, out: Float64Array, offset: number): void {
    const { jacobians, scaled, product, isWritten } = this;
    const [size, n] = [unknowns.length, operands.length];
    out.fill(0, offset, offset + size * size);
    for (let pair = 0; pair < n * n; pair++) {
      let zeros = 0;
      while (zeros < points && jacobians[pair * points + zeros] === 0) zeros++;
      isWritten[pair] = zeros === points ? 1 : 0;
    }
    for (let pair = 0; pair < n * n; pair++) {
      if (isWritten[pair]) continue;
      const test = operands[(pair / n) | 0];
      const trial = operands[pair % n];
      for (let i = 0; i < test.count; i++) {
        for (let q = 0, k = i * points; q < points; q++, k++) scaled[k] = test.table[k] * jacobians[pair * points + q];
      }
      multiply(product, scaled, trial.table, test.count, trial.count, points);
      // A flow from one field to another gives several blocks that differ only by a factor, so one product serves them.
      for (let other = pair; other < n * n; other++) {
        const rows = operands[(other / n) | 0];
        const columns = operands[other % n];
        if (isWritten[other] || rows.table !== test.table || columns.table !== trial.table) continue;
        const factor = other === pair ? 1 : ratioOf(jacobians, other * points, pair * points, points);
        if (factor === 0 || rows.count !== test.count || columns.count !== trial.count) continue;
        isWritten[other] = 1;
        for (let i = 0, k = 0; i < test.count; i++) {
          const row = offset + (rows.first + i) * size + columns.first;
          for (let to = row; to < row + trial.count; to++, k++) out[to] += factor * product[k];
        }
      }
    }
  }

  private gather(unknowns: Int32Array, { first, count }: PatchOperand, x: Float64Array): Float64Array {
    const { local } = this;
    for (let i = 0; i < count; i++) local[i] = unknowns[first + i] < 0 ? 0 : x[unknowns[first + i]];
    return local;
  }
}

/** The factor by which one stretch of values is a multiple of another, to within rounding. It is 0 if there is none. */
export function ratioOf(values: Float64Array, first: Int, second: Int, count: Int): number {
  const ratio = values[first] / values[second];
  for (let q = 0; q < count; q++) {
    const value = values[first + q];
    if (!(Math.abs(value - ratio * values[second + q]) <= 4 * Number.EPSILON * Math.abs(value))) return 0;
  }
  return ratio;
}

function multiply(c: Float64Array, a: Float64Array, b: Float64Array, m: number, n: number, k: number): void {
  if (m * n * k > KERNEL_WORK) {
    multiplyTransposed(c, a, b, m, n, k);
    return;
  }
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let q = 0; q < k; q++) sum += a[i * k + q] * b[j * k + q];
      c[i * n + j] = sum;
    }
  }
}

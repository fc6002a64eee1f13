import { doubles, integers } from "../base/pool.ts";
import { multiplyTransposed } from "../solvers/dense/multiply.ts";
import type { Part } from "../solvers/systems/assembly.ts";
import type { Integral } from "./quantities.ts";
import { isVolume } from "./selection.ts";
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

/** Adds an operand's functions from `from` on, times their coefficients in x, to its points' places in `out`. */
function addValues(
  { points, unknowns }: Patch,
  { first, count, table }: PatchOperand,
  from: number,
  x: Float64Array,
  out: Float64Array,
  at: number,
): void {
  let i = from;
  // Two at a time, which halves the traffic to `out`.
  for (; i + 1 < count; i += 2) {
    const a = unknowns[first + i] < 0 ? 0 : x[unknowns[first + i]];
    const b = unknowns[first + i + 1] < 0 ? 0 : x[unknowns[first + i + 1]];
    for (let q = 0, row = i * points; q < points; q++) out[at + q] += a * table[row + q] + b * table[row + points + q];
  }
  if (i >= count || unknowns[first + i] < 0) return;
  const last = x[unknowns[first + i]];
  for (let q = 0, row = i * points; q < points; q++) out[at + q] += last * table[row + q];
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
  };
}

/** Evaluates an integrand on patches, in scratch space that it keeps. */
export class PatchEvaluator {
  private readonly site: Site;
  private readonly residual: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly deviations: Float64Array;
  private readonly rates: Float64Array;
  private readonly residuals: Float64Array;
  private readonly jacobians: Float64Array;
  private readonly scaled: Float64Array;
  private readonly product: Float64Array;
  /** What the integrand returned at each point of the last patch. */
  readonly values: Float64Array;

  constructor(
    private readonly operands: number,
    private readonly integrand: WeakForm["integrand"] | Integral["integrand"],
    patches: readonly Patch[],
    /** An integral's integrand writes no Jacobian. */
    private readonly isForm = true,
  ) {
    let points = 0;
    let width = 0;
    for (const patch of patches) {
      points = Math.max(points, patch.points);
      for (const operand of patch.operands) width = Math.max(width, operand.count);
    }
    // One buffer, because making a typed array costs as much as a small patch does.
    const square = isForm ? operands * operands : 0;
    const pool = doubles(5 * operands + square + (3 * operands + square + width + 1) * points + width * width);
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
    this.values = take(points);
  }

  /** Runs the integrand at each point and returns the integral of what it returned. */
  evaluate(patch: Patch, x: Float64Array, t: number, rate?: Float64Array, shift = 0): number {
    const { operands, site, residual, jacobian, deviations, rates, residuals, jacobians, values } = this;
    const { value, level, deviation, wantsJacobian } = site;
    const { points, sites, unknowns } = patch;
    for (let k = 0; k < operands; k++) {
      const operand = patch.operands[k];
      const { first, table, lift } = operand;
      level[k] = unknowns[first] < 0 ? 0 : table[0] * x[unknowns[first]];
      for (let q = 0; q < points; q++) deviations[k * points + q] = lift ? lift[q] : 0;
      addValues(patch, operand, 1, x, deviations, k * points);
      site.rate[k] = 0;
      if (!rate) continue;
      for (let q = 0; q < points; q++) rates[k * points + q] = 0;
      addValues(patch, operand, 0, rate, rates, k * points);
    }
    site.t = t;
    site.shift = shift;
    site.region = patch.region;
    const entries = this.isForm ? jacobian.length : 0;
    let total = 0;
    for (let q = 0; q < points; q++) {
      const weight = sites[SITE_SIZE * q + 2];
      site.x = sites[SITE_SIZE * q];
      site.y = sites[SITE_SIZE * q + 1];
      site.nx = sites[SITE_SIZE * q + 3];
      site.ny = sites[SITE_SIZE * q + 4];
      for (let k = 0; k < operands; k++) {
        const own = deviations[k * points + q];
        deviation[k] = own;
        value[k] = level[k] + own;
        residual[k] = 0;
      }
      if (rate) for (let k = 0; k < operands; k++) site.rate[k] = rates[k * points + q];
      for (let k = 0; k < entries; k++) jacobian[k] = 0;
      const result = this.integrand(site, residual, jacobian) ?? 0;
      values[q] = result;
      total += weight * result;
      for (let k = 0; k < operands; k++) residuals[k * points + q] = weight * residual[k];
      if (wantsJacobian) for (let k = 0; k < entries; k++) jacobians[k * points + q] = weight * jacobian[k];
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
    const { residuals } = this;
    for (let k = 0; k < operands.length; k++) {
      const { first, count, table } = operands[k];
      for (let i = 0; i < count; i++) {
        if (unknowns[first + i] < 0) continue;
        let sum = 0;
        for (let q = 0; q < points; q++) sum += table[i * points + q] * residuals[k * points + q];
        out[unknowns[first + i]] += sum;
      }
    }
  }

  /** Writes the matrix of the patch just linearised, from `offset` on. */
  writeMatrix({ points, unknowns, operands }: Patch, out: Float64Array, offset: number): void {
    const { jacobians, scaled, product } = this;
    const size = unknowns.length;
    out.fill(0, offset, offset + size * size);
    for (let a = 0; a < operands.length; a++) {
      for (let b = 0; b < operands.length; b++) {
        const entry = (a * operands.length + b) * points;
        let used = false;
        for (let q = 0; q < points && !used; q++) used = jacobians[entry + q] !== 0;
        if (!used) continue;
        const test = operands[a];
        const trial = operands[b];
        for (let i = 0; i < test.count; i++) {
          for (let q = 0; q < points; q++) scaled[i * points + q] = test.table[i * points + q] * jacobians[entry + q];
        }
        multiply(product, scaled, trial.table, test.count, trial.count, points);
        for (let i = 0; i < test.count; i++) {
          const row = offset + (test.first + i) * size + trial.first;
          for (let j = 0; j < trial.count; j++) out[row + j] += product[i * trial.count + j];
        }
      }
    }
  }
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

/** A weak form as a part of the algebraic system. */
export function formPart(form: WeakForm, patches: readonly Patch[]): Part {
  const start = integers(patches.length + 1);
  for (let k = 0; k < patches.length; k++) start[k + 1] = start[k] + patches[k].unknowns.length;
  const index = integers(start[patches.length]);
  for (let k = 0; k < patches.length; k++) index.set(patches[k].unknowns, start[k]);
  const evaluator = new PatchEvaluator(form.of.length, form.integrand, patches);
  const { over, timeOrder = 0, symmetric = false } = form;
  const linear = (form.linear ?? false) || timeOrder > 0;
  const lumped = over === "nowhere" || (typeof over === "object" && "point" in over);

  return {
    start,
    index,
    linear,
    symmetric,
    timeOrder,
    role: lumped ? "border" : isVolume(over) && linear && timeOrder === 0 ? "bulk" : "active",
    addResidual(x, t, out) {
      for (const patch of patches) {
        evaluator.evaluate(patch, x, t);
        evaluator.addResidual(patch, out);
      }
    },
    writeMatrices(x, t, out) {
      let offset = 0;
      for (const patch of patches) {
        evaluator.linearise(patch, x, t);
        evaluator.writeMatrix(patch, out, offset);
        offset += patch.unknowns.length ** 2;
      }
    },
  };
}

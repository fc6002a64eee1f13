// Along one axis, a field on an element is Σ ψₐ(s) gₐ, with gₐ a polynomial along the other axis. The sizes of the top
// three gₐ are extrapolated to those that are missing, as on triangles, but for each axis by itself.

import { doubles } from "../../../base/pool.ts";
import * as tuned from "../../adaptive/tuning.ts";
import { MAX_ORDER } from "../../element/basis.ts";
import type { FieldSpace } from "../../space.ts";
import { slopeEnergy } from "../basis.ts";
import { CHANNELS } from "../integrands.ts";
import type { TensorSpace } from "../space.ts";
import { elementsAt, type Singularity } from "./singular.ts";

/**
 * A *tail* describes what an element lacks along one axis. It has the norm of each channel of that error, then its decay,
 * and then its skew: near 1 if the error comes from the end of the interval, and near −1 if from its start.
 */
export const DECAY = CHANNELS;
export const SKEW = CHANNELS + 1;
export const TAIL_SIZE = CHANNELS + 2;

/** An error of degree just above p has a value of about this times its derivative by s. */
export function wavelength(order: number): number {
  return 1 / (3 * order);
}

const DEGREES = 3;
const coefficients = new Float64Array((MAX_ORDER + 1) ** 2);
const row = new Float64Array(MAX_ORDER + 3);
/** The Legendre coefficients of each gₐ, scaled to be orthonormal. */
const legendre = new Float64Array(DEGREES * (MAX_ORDER + 1));
/** The energies of the top degrees, the highest first: those of gₐ, then those of its derivative, then their products in pairs. */
const sums = new Float64Array(3 * DEGREES);

/** Adds the squares of one gₐ, which is in `row`, and its product with the one before. */
function addDegree(k: number, across: number, weight: number): void {
  const at = k * (MAX_ORDER + 1);
  for (let b = 0; b <= across; b++) {
    const own = b > 1 ? row[b] / (2 * b - 1) : across === 0 ? row[0] : (row[1] + (1 - 2 * b) * row[0]) / 2;
    legendre[at + b] = (own - row[b + 2] / (2 * b + 3)) * Math.sqrt(weight / (2 * b + 1));
    sums[k] += legendre[at + b] ** 2;
    if (b > 0) sums[DEGREES + k] += weight * slopeEnergy(b) * (b > 1 ? row[b] : row[1] - row[0]) ** 2;
    if (k > 0) sums[2 * DEGREES + k] += legendre[at + b] * legendre[at + b - MAX_ORDER - 1];
  }
}

/** The factor by which the amplitude falls with each degree, from the energies that begin at `at`. */
function seenDecay(at: number, order: number): number {
  // Degrees are taken in pairs, because symmetry may leave every other one empty.
  const squared = order < 3 ? sums[at] / sums[at + 1] : (sums[at] + sums[at + 1]) / (sums[at + 1] + sums[at + 2]);
  return squared > 0 ? Math.min(tuned.SLOWEST_DECAY, Math.sqrt(squared)) : 0;
}

/** Extrapolates the errors of fields on each element, along each axis. */
export class Tails {
  /** The least exponent of a singular vertex of each element, and 1 where two Dirichlet constraints meet there. */
  private readonly exponent: Float64Array;
  private readonly shares: Uint8Array;

  constructor(
    private readonly space: TensorSpace,
    singularities: readonly Singularity[],
  ) {
    const { grid } = space;
    this.exponent = doubles(grid.count).fill(tuned.SMOOTH_EXPONENT);
    this.shares = new Uint8Array(grid.count);
    for (const each of singularities) {
      for (const element of elementsAt(grid, each)) {
        if (each.shared) this.shares[element] = 1;
        if (!each.shared || each.least % 1 > 1e-6)
          this.exponent[element] = Math.min(this.exponent[element], each.least);
      }
    }
  }

  /** Writes a field's tail at `at`. The `vectors` are one solution, or the real and imaginary parts of one. */
  write(
    field: FieldSpace,
    vectors: readonly Float64Array[],
    lifted: boolean,
    element: number,
    axis: number,
    out: Float64Array,
    at: number,
  ): void {
    const { space } = this;
    const order = space.grid.order(element, axis);
    const across = space.grid.order(element, 1 - axis);
    const step = axis === 0 ? across + 1 : 1;
    const stepAcross = axis === 0 ? 1 : order + 1;
    let size = 0;
    let linear = 0;
    for (let k = 0; k < sums.length; k++) sums[k] = 0;
    row[across + 1] = row[across + 2] = 0;
    for (let v = 0; v < vectors.length; v++) {
      space.gather(field, element, vectors[v], coefficients, lifted);
      size += coefficients[0] ** 2;
      for (let b = 0; b <= Math.min(1, across); b++)
        linear += (coefficients[step + b * stepAcross] - coefficients[b * stepAcross]) ** 2 / 2;
      for (let k = 0; k < DEGREES && k < order; k++) {
        for (let b = 0, i = (order - k) * step; b <= across; b++, i += stepAcross)
          row[b] = order - k > 1 ? coefficients[i] : coefficients[i] - coefficients[i - step];
        addDegree(k, across, slopeEnergy(order - k));
      }
    }
    const isFaint = sums[0] + sums[1] < tuned.ROUNDING_AMPLITUDE ** 2 * size;
    const floor = Math.min(tuned.MOST_DECAY_FLOOR, Math.max(tuned.LEAST_DECAY_FLOOR, tuned.DECAY_FLOOR / order ** 2));
    let slowest = 0;
    for (let part = 0; part < 2; part++) {
      const shown = seenDecay(part * DEGREES, order);
      const seen = isFaint && shown > tuned.ROUNDING_SEEN_DECAY ? tuned.ROUNDING_DECAY : shown;
      const decay = Math.max(floor, seen);
      const top = Math.max(sums[part * DEGREES], order < 3 ? 0 : seen * seen * sums[part * DEGREES + 1]);
      const missing = top * this.tailFactor(element, order, decay);
      if (part === 0) {
        out[at + 1 + axis] = Math.sqrt(missing + this.shares[element] * tuned.MISPLACED_FLUX * linear);
        out[at] = wavelength(order) * Math.sqrt(missing);
      } else out[at + 2 - axis] = wavelength(order) * Math.sqrt(missing);
      if (part === 0 || sums[DEGREES + 1] > sums[1]) slowest = Math.max(slowest, decay);
    }
    out[at + DECAY] = this.shares[element] ? tuned.SLOWEST_DECAY : slowest;
    const pairs = Math.sqrt(sums[0] * sums[1]) + Math.sqrt(sums[1] * sums[2]);
    out[at + SKEW] = pairs > 0 ? (sums[2 * DEGREES + 1] + sums[2 * DEGREES + 2]) / pairs : 0;
  }

  /** The energy of the missing degrees over that of the top one. At a corner of exponent λ they fall only as p^(−4λ−1). */
  private tailFactor(element: number, order: number, decay: number): number {
    const geometric = decay ** 2 / (1 - decay ** 2);
    const exponent = this.exponent[element];
    if (exponent >= tuned.SMOOTH_EXPONENT) return geometric;
    const own = (1 - 1 / (order + 1)) ** (4 * exponent + 1);
    const shows = exponent < tuned.SINGULAR_EXPONENT ? 1 : Math.min(1, decay ** 2 / own);
    return Math.max(geometric, (shows * order) / (4 * exponent));
  }
}

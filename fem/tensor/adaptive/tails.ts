// Along one axis, a field on an element is Σ ψₐ(s) gₐ, with gₐ a polynomial along the other axis. The sizes of the top
// three gₐ are extrapolated to those that are missing, as on triangles, but for each axis by itself.

import { doubles } from "../../../base/pool.ts";
import * as tuned from "../../adaptive/tuning.ts";
import { isRegular } from "../../corners.ts";
import { MAX_ORDER } from "../../element/basis.ts";
import type { FieldSpace } from "../../space.ts";
import { slopeEnergy } from "../basis.ts";
import { elementOf, sideOf } from "../grid.ts";
import type { TensorSpace } from "../space.ts";
import { elementsAt, type Singularity } from "./singular.ts";
import { LOW_SIDE_ENERGY } from "./tuning.ts";

/** What an element lacks of one channel of a field along one axis. */
export interface Tail {
  norm: number;
  /** The factor by which that falls with one more order. */
  decay: number;
  /** Near 1 if it comes from the end of the interval, and near −1 if from its start. */
  skew: number;
}

const DEGREES = 3;
/** A *spectrum* begins with a value of the field, which measures rounding. */
const HEAD = 1;
/** There is room for a real and an imaginary part. */
export const SPECTRUM_ROOM = 2 * (HEAD + DEGREES * (MAX_ORDER + 1));

const coefficients = new Float64Array((MAX_ORDER + 1) ** 2);
const row = new Float64Array(MAX_ORDER + 3);
const ROOT_ENERGY = Float64Array.from(
  { length: MAX_ORDER + 1 },
  (_, degree) => degree && Math.sqrt(slopeEnergy(degree)),
);
const ROOT_MASS = Float64Array.from({ length: MAX_ORDER + 1 }, (_, degree) => Math.sqrt(1 / (2 * degree + 1)));

/**
 * Finds spectra and their tails, on one element and along one axis at a time. A spectrum holds the coefficients of the top
 * gₐ, or of their derivatives, in orthonormal polynomials. It is linear in the field, so spectra can be added.
 */
export class Tails {
  /** How many numbers a spectrum has at present. */
  length = 0;
  private element = 0;
  private axis = 0;
  private order = 0;
  private across = 0;
  /** How many of the two sides along the axis lack the top degree, since the neighbour does. */
  private lowSides = 0;
  /** The least exponent of a singular vertex of each element. */
  private readonly exponent: Float64Array;

  constructor(
    private readonly space: TensorSpace,
    singularities: readonly Singularity[],
  ) {
    const { grid } = space;
    this.exponent = doubles(grid.count).fill(tuned.SMOOTH_EXPONENT);
    for (const each of singularities.filter((corner) => !isRegular(corner)))
      for (const element of elementsAt(grid, each))
        this.exponent[element] = Math.min(this.exponent[element], each.least);
  }

  moveTo(element: number, axis: number): void {
    const { grid } = this.space;
    this.element = element;
    this.axis = axis;
    this.order = grid.order(element, axis);
    this.across = grid.order(element, 1 - axis);
    this.lowSides = 0;
    for (let end = 0; end < 2; end++) {
      const twin = grid.twin(sideOf(element, 1 - axis, end));
      if (twin >= 0 && grid.order(elementOf(twin), axis) < this.order) this.lowSides++;
    }
  }

  /**
   * Writes the spectrum of a field at `at`, and that of its derivative along the other axis `SPECTRUM_ROOM` further on. The
   * `vectors` are one solution, or the real and imaginary parts of one.
   */
  writeSpectra(
    field: FieldSpace,
    vectors: readonly Float64Array[],
    lifted: boolean,
    out: Float64Array,
    at: number,
  ): void {
    const { order, across } = this;
    const step = this.axis === 0 ? across + 1 : 1;
    const stepAcross = this.axis === 0 ? 1 : order + 1;
    let to = at;
    row[across + 1] = row[across + 2] = 0;
    for (let v = 0; v < vectors.length; v++) {
      this.space.gather(field, this.element, vectors[v], coefficients, lifted);
      out[to] = out[to + SPECTRUM_ROOM] = coefficients[0];
      to += HEAD;
      for (let degree = order; degree > order - DEGREES; degree--) {
        for (let b = 0, i = degree * step; b <= across; b++, i += stepAcross)
          row[b] =
            degree > 1
              ? ROOT_ENERGY[degree] * coefficients[i]
              : degree === 1
                ? coefficients[i] - coefficients[i - step]
                : 0;
        for (let b = 0; b <= across; b++, to++) {
          const own = b > 1 ? row[b] / (2 * b - 1) : across === 0 ? row[0] : (row[1] + (1 - 2 * b) * row[0]) / 2;
          out[to] = (own - row[b + 2] / (2 * b + 3)) * ROOT_MASS[b];
          out[to + SPECTRUM_ROOM] = ROOT_ENERGY[b] * (b === 1 ? row[1] - row[0] : row[b]);
        }
      }
    }
    this.length = to - at;
  }

  /** The spectrum that a channel's tail follows from: 0 for a value, or 1 + the axis of a derivative. */
  offsetOf(channel: number): number {
    return channel === 2 - this.axis ? SPECTRUM_ROOM : 0;
  }

  /** Finds the tail of a channel from the spectrum at `at`. */
  extrapolate(channel: number, spectra: Float64Array, at: number, out: Tail): void {
    const { order } = this;
    const width = this.across + 1;
    let size = 0;
    let highest = 0;
    let second = 0;
    let third = 0;
    let products = 0;
    for (let k = at; k < at + this.length; k += DEGREES * width) {
      size += spectra[k] * spectra[k];
      k += HEAD;
      for (let b = k; b < k + width; b++) {
        highest += spectra[b] * spectra[b];
        second += spectra[b + width] * spectra[b + width];
        third += spectra[b + 2 * width] * spectra[b + 2 * width];
        products += spectra[b + width] * (spectra[b] + spectra[b + 2 * width]);
      }
    }
    // Degrees are taken in pairs, because symmetry may leave every other one empty.
    const squared = order < 3 ? highest / second : (highest + second) / (second + third);
    const shown = squared > 0 ? Math.min(tuned.SLOWEST_DECAY, Math.sqrt(squared)) : 0;
    const isFaint = highest + second < tuned.ROUNDING_AMPLITUDE * tuned.ROUNDING_AMPLITUDE * size;
    const seen = isFaint && shown > tuned.ROUNDING_SEEN_DECAY ? tuned.ROUNDING_DECAY : shown;
    const floor = Math.min(
      tuned.MOST_DECAY_FLOOR,
      Math.max(tuned.LEAST_DECAY_FLOOR, tuned.DECAY_FLOOR / (order * order)),
    );
    const decay = Math.max(floor, seen);
    const missing = Math.max(highest, order < 3 ? 0 : seen * seen * second) * this.tailFactor(decay);
    // An error of degree just above p has a value of about 1/3p times its derivative by s.
    out.norm = Math.sqrt(missing) / (channel === 1 + this.axis ? 1 : 3 * order);
    out.decay = decay;
    out.skew = products === 0 ? 0 : products / (Math.sqrt(highest * second) + Math.sqrt(second * third)) || 0;
  }

  /** The energy of the missing degrees over that of the top one. At a corner of exponent λ they fall only as p^(−4λ−1). */
  private tailFactor(decay: number): number {
    const geometric = (decay * decay) / (1 - decay * decay) + LOW_SIDE_ENERGY * this.lowSides;
    const exponent = this.exponent[this.element];
    if (exponent >= tuned.SMOOTH_EXPONENT) return geometric;
    const own = (1 - 1 / (this.order + 1)) ** (4 * exponent + 1);
    const shows = exponent < tuned.SINGULAR_EXPONENT ? 1 : Math.min(1, (decay * decay) / own);
    return Math.max(geometric, (shows * this.order) / (4 * exponent));
  }
}

// Sum factorisation (Orszag 1980): a sum over the functions or points of a rectangle is done one axis at a time.
// `along` is the axis of a derivative by s, or −1 for a value. Point (p, q) is number p · (points of the second axis) + q.

import type { Int } from "../../base/wasm.ts";
import { MAX_ORDER } from "../element/basis.ts";
import type { LineShapes } from "./basis.ts";

/** No rule has more points along an axis. */
export const MOST_POINTS = 2 * MAX_ORDER + 9;

const partial = new Float64Array(MOST_POINTS * MOST_POINTS);

/** Writes the sum of the functions times their coefficients at each point, from `at` on. */
export function interpolate(
  first: LineShapes,
  second: LineShapes,
  along: number,
  coefficients: Float64Array,
  out: Float64Array,
  at: number,
): void {
  // The derivative is taken first, since the difference of two values keeps digits that their interpolants would lose.
  const inner = along === 1 ? second : first;
  const outer = along === 1 ? first : second;
  const table = along < 0 ? inner.value : inner.slope;
  const innerStep = along === 1 ? 1 : second.count;
  const outerStep = along === 1 ? second.count : 1;
  const innerStride = along === 1 ? 1 : second.points;
  const outerStride = along === 1 ? second.points : 1;
  const { count, points, value } = outer;
  for (let p = 0; p < inner.points; p++) {
    for (let j = 0; j < count; j++) {
      let sum = 0;
      for (let i = 0; i < inner.count; i++)
        sum += coefficients[i * innerStep + j * outerStep] * table[i * inner.points + p];
      partial[j] = sum;
    }
    for (let q = 0; q < points; q++) {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += partial[j] * value[j * points + q];
      out[at + p * innerStride + q * outerStride] = sum;
    }
  }
}

/** For each function, adds its sum against the weights that begin at `from`. Its place in `out` is `to` + `step` · its number. */
export function addMoments(
  first: LineShapes,
  second: LineShapes,
  along: number,
  weights: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
  step: number,
): void {
  const ofFirst = along === 0 ? first.slope : first.value;
  const ofSecond = along === 1 ? second.slope : second.value;
  const { count, points } = second;
  for (let a = 0; a < first.count; a++) {
    for (let q = 0; q < points; q++) {
      let sum = 0;
      for (let p = 0; p < first.points; p++) sum += ofFirst[a * first.points + p] * weights[from + p * points + q];
      partial[q] = sum;
    }
    for (let b = 0; b < count; b++) {
      let sum = 0;
      for (let q = 0; q < points; q++) sum += partial[q] * ofSecond[b * points + q];
      out[to + step * (a * count + b)] += sum;
    }
  }
}

/** A *coupling* is four numbers: the test function's `along`, the trial function's, where its weights begin, and where its matrix does. */
export const COUPLING_SIZE = 4;

/** For each coupling and each pair of functions, adds the sum of their product against the weights. Rows are `stride` apart. @wasm */
export function addProducts(
  first: LineShapes,
  second: LineShapes,
  couplings: Int32Array,
  weights: Float64Array,
  out: Float64Array,
  stride: Int,
): void {
  const { count, points } = second;
  const square = count * count;
  // The products along the second axis: of two values, a value and a slope, a slope and a value, and two slopes.
  const products = new Float64Array(4 * (points + 1) * square);
  for (let kind = 0; kind < 4; kind++) {
    for (let q = 0, entry = kind * (points + 1) * square; q < points; q++) {
      for (let b = 0; b < count; b++) {
        const test = kind > 1 ? second.slope[b * points + q] : second.value[b * points + q];
        for (let d = 0; d < count; d++, entry++)
          products[entry] = test * ((kind & 1) === 1 ? second.slope[d * points + q] : second.value[d * points + q]);
      }
    }
  }
  // Points are taken two at a time, so these have room for one more, which stays zero.
  const sums = new Float64Array(points + 1);
  const tile = new Float64Array(square);
  for (let k = 0; k < couplings.length; k += COUPLING_SIZE) {
    const table = ((couplings[k] === 1 ? 2 : 0) + (couplings[k + 1] === 1 ? 1 : 0)) * (points + 1) * square;
    for (let a = 0; a < first.count; a++) {
      for (let c = 0; c < first.count; c++) {
        for (let q = 0; q < points; q++) sums[q] = 0;
        for (let p = 0, row = couplings[k + 2]; p < first.points; p++, row += points) {
          const test = couplings[k] === 0 ? first.slope[a * first.points + p] : first.value[a * first.points + p];
          const factor =
            test * (couplings[k + 1] === 0 ? first.slope[c * first.points + p] : first.value[c * first.points + p]);
          // @lanes
          for (let q = 0; q < points; q++) sums[q] += factor * weights[row + q];
        }
        for (let e = 0; e < square; e++) tile[e] = 0;
        for (let q = 0, row = table; q < points; q += 2, row += 2 * square) {
          const own = sums[q];
          const next = sums[q + 1];
          // @lanes
          for (let e = 0; e < square; e++) tile[e] += own * products[row + e] + next * products[row + square + e];
        }
        for (let b = 0, row = couplings[k + 3] + a * count * stride + c * count; b < count; b++, row += stride) {
          // @lanes
          for (let d = 0; d < count; d++) out[row + d] += tile[b * count + d];
        }
      }
    }
  }
}

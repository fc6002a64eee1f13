// Sum factorisation (Orszag 1980): a sum over the functions or points of a rectangle is done one axis at a time.
// `along` is the axis of a derivative by s, or −1 for a value. Point (p, q) is number p · (points of the second axis) + q.

import { MAX_ORDER } from "../element/basis.ts";
import type { LineShapes } from "./basis.ts";

/** No rule has more points along an axis. */
export const MOST_POINTS = 2 * MAX_ORDER + 9;

const partial = new Float64Array(MOST_POINTS * MOST_POINTS);
const products = new Float64Array((MAX_ORDER + 1) ** 2 * MOST_POINTS);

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

/** For each pair of functions, adds the sum of their product against the weights to a matrix whose rows are `stride` apart. */
export function addProducts(
  first: LineShapes,
  second: LineShapes,
  testAlong: number,
  trialAlong: number,
  weights: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
  stride: number,
): void {
  const { count, points } = second;
  const testFirst = testAlong === 0 ? first.slope : first.value;
  const trialFirst = trialAlong === 0 ? first.slope : first.value;
  const testSecond = testAlong === 1 ? second.slope : second.value;
  const trialSecond = trialAlong === 1 ? second.slope : second.value;
  for (let b = 0, entry = 0; b < count; b++)
    for (let d = 0; d < count; d++)
      for (let q = 0; q < points; q++) products[entry++] = testSecond[b * points + q] * trialSecond[d * points + q];
  for (let a = 0; a < first.count; a++) {
    for (let c = 0; c < first.count; c++) {
      for (let q = 0; q < points; q++) partial[q] = 0;
      for (let p = 0; p < first.points; p++) {
        const factor = testFirst[a * first.points + p] * trialFirst[c * first.points + p];
        for (let q = 0, row = from + p * points; q < points; q++) partial[q] += factor * weights[row + q];
      }
      for (let b = 0, entry = 0; b < count; b++) {
        const row = to + (a * count + b) * stride + c * count;
        for (let d = 0; d < count; d++) {
          let sum = 0;
          for (let q = 0; q < points; q++) sum += partial[q] * products[entry++];
          out[row + d] += sum;
        }
      }
    }
  }
}

// The distance between a solved field and an exact one, in the L2 and energy norms. The error oscillates within each element
// and the exact field may be singular at a corner, so a rule that suits the equations would not do. Each element is cut into
// boxes until two Gauss rules agree. Gradients are those of the polynomial through a box's points, so that an exact field
// need not come with its own.

import { cached } from "../base/cached.ts";
import { gaussRule, type LineRule } from "../solvers/numerics/gauss.ts";
import type { ElementValues } from "./discretisation.ts";
import { SITE_SIZE } from "./patches.ts";

/** With e the error, u the exact field and k the weight: the integrals of e², k|∇e|², u², k|∇u|², 1 and k. */
export const [ERROR, ERROR_ENERGY, FIELD, FIELD_ENERGY, VOLUME, WEIGHT] = [0, 1, 2, 3, 4, 5];

/** The points along each axis beyond the element's order, in the coarse rule and in the fine one. */
const [COARSE, FINE] = [3, 5];
/** The rules must agree to this share of a squared norm. At a singular corner the true error is a few times larger. */
const AGREEMENT = 1e-4;
/** A squared error below this share of the squared field is rounding. */
const ROUNDING = 1e-23;
/** No rule settles across a jump in the exact field, so the cuts are limited to this many, and one more for each element. */
const MOST_CUTS = 1000;
/** Across less than this share of a coordinate, differences are rounding. */
const LEAST_EXTENT = 1e-13;

type Span = readonly [from: number, width: number];

/** A part of an element's unit square. */
interface Box {
  readonly element: ElementValues;
  readonly spans: readonly [Span, Span];
  readonly coarse: Float64Array;
  readonly fine: Float64Array;
}

export interface ExactAt {
  value(x: number, y: number): number;
  /** The weight of the energy norm. */
  weight(x: number, y: number, region: number): number;
}

const matrices = new Map<number, Float64Array>();

/** Entry i · n + j weighs f(j) − f(i) in the slope at Gauss point i (Berrut and Trefethen 2004). */
function differentiation(n: number): Float64Array {
  return cached(matrices, n, () => {
    const { nodes, weights } = gaussRule(n);
    const signed = nodes.map((node, q) => (q % 2 ? -1 : 1) * Math.sqrt(node * (1 - node) * weights[q]));
    return new Float64Array(n * n).map((_, entry) => {
      const [i, j] = [Math.floor(entry / n), entry % n];
      return i === j ? 0 : signed[j] / (signed[i] * (nodes[i] - nodes[j]));
    });
  });
}

/** The slope at the i-th of n points, which is entry `at` of a list in which the points are `stride` apart. */
function slope(matrix: Float64Array, n: number, i: number, list: Float64Array, at: number, stride: number): number {
  let sum = 0;
  for (let j = 0; j < n; j++) sum += matrix[i * n + j] * (list[at + (j - i) * stride] - list[at]);
  return sum;
}

function ruleOn([from, width]: Span, n: number): LineRule {
  const whole = gaussRule(n);
  if (width === 1) return whole;
  return { nodes: whole.nodes.map((s) => from + width * s), weights: whole.weights.map((weight) => width * weight) };
}

/** The integrals over a box, by a rule of m × n points. */
function integrate(element: ElementValues, spans: Box["spans"], m: number, n: number, exact: ExactAt): Float64Array {
  const { sites, values } = element.read(ruleOn(spans[0], m), ruleOn(spans[1], n));
  const field = values.map((_, q) => exact.value(sites[SITE_SIZE * q], sites[SITE_SIZE * q + 1]));
  const error = values.map((value, q) => value - field[q]);
  const [first, second] = [differentiation(m), differentiation(n)];
  const sums = new Float64Array(WEIGHT + 1);
  for (let q = 0, at = 0; q < values.length; q++, at += SITE_SIZE) {
    const i = Math.floor(q / n);
    const j = q % n;
    const volume = sites[at + 2];
    const weight = volume * exact.weight(sites[at], sites[at + 1], element.region);
    sums[ERROR] += volume * error[q] ** 2;
    sums[FIELD] += volume * field[q] ** 2;
    sums[VOLUME] += volume;
    sums[WEIGHT] += weight;
    const xs = slope(first, m, i, sites, at, n * SITE_SIZE);
    const ys = slope(first, m, i, sites, at + 1, n * SITE_SIZE);
    const xt = slope(second, n, j, sites, at, SITE_SIZE);
    const yt = slope(second, n, j, sites, at + 1, SITE_SIZE);
    const area = xs * yt - xt * ys;
    const blur =
      Math.abs(sites[at]) * (Math.abs(ys) + Math.abs(yt)) + Math.abs(sites[at + 1]) * (Math.abs(xs) + Math.abs(xt));
    if (!(Math.abs(area) > LEAST_EXTENT * blur)) continue;
    for (let k = 0; k < 2; k++) {
      const us = slope(first, m, i, k ? field : error, q, n);
      const ut = slope(second, n, j, k ? field : error, q, 1);
      sums[k ? FIELD_ENERGY : ERROR_ENERGY] +=
        weight * (((us * yt - ut * ys) / area) ** 2 + ((ut * xs - us * xt) / area) ** 2);
    }
  }
  return sums;
}

function boxOf(element: ElementValues, spans: Box["spans"], exact: ExactAt): Box {
  const [coarse, fine] = [COARSE, FINE].map((more) =>
    integrate(element, spans, element.order + more, element.order + more, exact),
  );
  return { element, spans, coarse, fine };
}

/** How far two rules differ, where 1 is what all boxes together may. */
function disagreement(a: Float64Array, b: Float64Array, allowed: readonly number[]): number {
  return allowed.reduce((most, limit, k) => Math.max(most, Math.abs(a[k] - b[k]) / limit || 0), 0);
}

/** Halves a box along each axis on which more points matter. A triangle's corner is a whole side of its square. */
function cut({ element, spans, coarse, fine }: Box, allowed: readonly number[], exact: ExactAt): Box[] {
  const mixed = integrate(element, spans, element.order + FINE, element.order + COARSE, exact);
  const along = [disagreement(coarse, mixed, allowed), disagreement(mixed, fine, allowed)];
  const [first, second] = spans.map(([from, width], axis): Span[] =>
    4 * along[axis] < along[1 - axis] ? [[from, width]] : [0, 1].map((k) => [from + (k * width) / 2, width / 2]),
  );
  return first.flatMap((a) => second.map((b) => boxOf(element, [a, b], exact)));
}

/** The integrals that are named above, over some elements of a cell that is about `extent` across. */
export function squaredNorms(elements: readonly ElementValues[], exact: ExactAt, extent: number): Float64Array {
  const whole: Span = [0, 1];
  let boxes = elements.map((element) => boxOf(element, [whole, whole], exact));
  for (let cuts = MOST_CUTS + elements.length; ; ) {
    const total = new Float64Array(WEIGHT + 1).map((_, k) => boxes.reduce((sum, { fine }) => sum + fine[k], 0));
    // The gradient of a nearly uniform field has the rounding of the field's own size.
    const steepest = (boxes.length * total[WEIGHT]) / (total[VOLUME] * extent ** 2);
    const noise = [total[FIELD], total[FIELD_ENERGY] + steepest * total[FIELD]];
    const allowed = [ERROR, ERROR_ENERGY].map((k) => AGREEMENT * total[k] + ROUNDING * noise[k]);
    const shares = boxes.map(({ coarse, fine }) => disagreement(coarse, fine, allowed));
    if (cuts <= 0 || !(shares.reduce((sum, share) => sum + share, 0) > 1)) return total;
    const worst = shares.reduce((most, share) => Math.max(most, share), 0);
    boxes = boxes.flatMap((box, k) => (shares[k] >= worst / 4 && cuts-- > 0 ? cut(box, allowed, exact) : box));
  }
}

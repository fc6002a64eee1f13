// A span is fitted as a height above its chord. That is a regular parameter whatever the speed of the curve's own, so
// (s, √s) is as smooth as the parabola that it is, and rounding along the curve does no harm.

import { rootBetween } from "../../solvers/numerics/search.ts";
import { gapBetween, type Sample, type SampledCurve } from "./sampled.ts";
import { bulgeFromPowers, directionAt, type Span } from "./span.ts";

/** The height is interpolated at one more Chebyshev point than this. Its last four coefficients show the error. */
const DEGREE = 24;
const NODES = Float64Array.from({ length: DEGREE + 1 }, (_, k) => -Math.cos((Math.PI * k) / DEGREE));
/** A span turns by 45° at most, as a piece of an arc does, so it rises by less than this share of its chord. */
const [WIDEST_TURN, HIGHEST_SHARE] = [Math.PI / 4 + 1e-6, 0.12];
/**
 * Coefficients that have stopped falling come from the function's own rounding, or from a singular end such as that
 * of s^1.5. They are accepted up to this share of the curve's size.
 */
const PLATEAU_SHARE = 1e-13;

export function straightSpan(curve: SampledCurve, first: Sample, last: Sample, error = curve.accuracy): Span {
  return { a: first, b: last, bulge: new Float64Array(0), curve, first, last, error };
}

/** The Chebyshev coefficients of the polynomial through some points near the nodes, by the barycentric formula. */
function chebyshevThrough(places: Float64Array, heights: Float64Array): Float64Array {
  const weights = places.map(
    (z, j) => 1 / places.reduce((product, w, k) => (k === j ? product : product * (z - w)), 1),
  );
  const atNodes = NODES.map((z) => {
    let [sum, total] = [0, 0];
    for (let j = 0; j <= DEGREE; j++) {
      if (z === places[j]) return heights[j];
      sum += (weights[j] * heights[j]) / (z - places[j]);
      total += weights[j] / (z - places[j]);
    }
    return sum / total;
  });
  return NODES.map((_, k) => {
    let sum = 0;
    // The heights at the two ends are zero, and Tₖ at a node is another node.
    for (let j = 1; j < DEGREE; j++) sum -= atNodes[j] * NODES[DEGREE - Math.abs(((k * j) % (2 * DEGREE)) - DEGREE)];
    return ((k & 1 ? -sum : sum) * (k % DEGREE === 0 ? 1 : 2)) / DEGREE;
  });
}

/** The coefficients of the powers of z in a Chebyshev series, by Clenshaw's recurrence on whole polynomials. */
function powersOf(series: Float64Array): Float64Array {
  let [later, last] = [new Float64Array(series.length), new Float64Array(series.length)];
  for (let k = series.length - 1; k >= 0; k--) {
    for (let j = 0; j < series.length; j++) later[j] = (j === 0 ? series[k] : (k ? 2 : 1) * last[j - 1]) - later[j];
    [later, last] = [last, later];
  }
  return last;
}

function largest(series: Float64Array, from: number): number {
  return series.subarray(from, from + 4).reduce((most, term) => Math.max(most, Math.abs(term)), 0);
}

function turnOf(span: Span): number {
  let turn = 0;
  for (let k = 1, before = directionAt(span, 0); k <= 8; k++) {
    const direction = directionAt(span, k / 8);
    turn += Math.abs(Math.asin(Math.sin(direction - before)));
    before = direction;
  }
  return turn;
}

/** The span through some `known` samples, from the first to the last. It is null if one span cannot hold that part. */
export function fitSpan(curve: SampledCurve, known: readonly Sample[]): Span | null {
  const [first, last] = [known[0], known[known.length - 1]];
  const { accuracy } = curve;
  const length = gapBetween(first, last);
  const [cos, sin] = [(last.x - first.x) / length, (last.y - first.y) / length];
  const place = ({ x, y }: Sample): number => (2 * ((x - first.x) * cos + (y - first.y) * sin)) / length - 1;
  const height = ({ x, y }: Sample): number => (x - first.x) * sin - (y - first.y) * cos;
  const advances = (sample: Sample, k: number): boolean =>
    Math.abs(height(sample)) < HIGHEST_SHARE * length &&
    (k === 0 || (place(known[k - 1]) - place(sample)) * length < 100 * accuracy);
  if (!known.every(advances)) return null;

  const [places, heights] = [NODES.slice(), new Float64Array(DEGREE + 1)];
  let isSpread = true;
  for (let j = 1, k = 1, before = first; j < DEGREE; j++) {
    for (; k < known.length - 1 && place(known[k]) < NODES[j]; k++) before = known[k];
    let latest = before;
    const miss = (sample: Sample): number => place(sample) - NODES[j];
    const missAt = (s: number): number => {
      latest = curve.at(s);
      return miss(latest);
    };
    const near = 0.05 * (NODES[j + 1] - NODES[j - 1]);
    const s = rootBetween(missAt, [before.s, miss(before)], [known[k].s, miss(known[k])], near);
    const node = s === latest.s ? latest : curve.at(s);
    if (Math.abs(miss(node)) > near) {
      curve.checkContinuous(node);
      isSpread = false;
    }
    [places[j], heights[j]] = [place(node), height(node)];
    if (places[j] < NODES[j + 1]) before = node;
  }
  const isFlat = (value: number): boolean => Math.abs(value) <= accuracy;
  if (heights.every(isFlat) && known.every((sample) => isFlat(height(sample)))) return straightSpan(curve, first, last);
  if (!isSpread) return null;

  const series = chebyshevThrough(places, heights);
  const tail = largest(series, DEGREE - 3);
  const isLevel = tail > 0.05 * largest(series, DEGREE - 11);
  if (!(tail <= accuracy + (isLevel ? PLATEAU_SHARE * curve.size : 0))) return null;
  const error = Math.max(accuracy, tail);
  const count = 1 + series.findLastIndex((term) => Math.abs(term) > Math.max(accuracy / 8, 1.5 * tail));
  const terms = bulgeFromPowers(powersOf(series.subarray(0, count)));
  const misses = (sample: Sample): boolean => {
    const z = place(sample);
    const fitted = ((1 - z * z) / 4) * terms.reduceRight((sum, term) => sum * z + term, 0);
    return Math.abs(fitted - height(sample)) > 30 * error;
  };
  if (known.some(misses)) return null;
  const bulge = Float64Array.from({ length: 2 * terms.length }, (_, k) => terms[k >> 1] * (k & 1 ? -cos : sin));
  const span = { a: first, b: last, bulge, curve, first, last, error };
  return turnOf(span) <= WIDEST_TURN ? span : null;
}

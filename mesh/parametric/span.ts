import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { rootBetween } from "../../solvers/numerics/search.ts";
import { bulgeSlope, bulgeValue } from "../bulge.ts";
import type { Point } from "../mesh.ts";
import { gapBetween, type Sample, type SampledCurve } from "./sampled.ts";

export type Position = Omit<Sample, "s">;

/** A short part of a curve that turns by 45° at most, as a polynomial in t from 0 to 1 that equals it to rounding. */
export interface Span {
  readonly a: Position;
  readonly b: Position;
  /** As a segment's. It is empty if the span is straight. */
  readonly bulge: Float64Array;
  readonly curve: SampledCurve;
  /** The ends of the span as it was fitted. Its parts keep them. */
  readonly first: Sample;
  readonly last: Sample;
  /** About how far the polynomial may be from the curve. */
  readonly error: number;
}

/** A part of a span that stays within this many times the curve's accuracy of its chord is straight. */
const FLAT = 30;
const RULE_POINTS = 12;

/** The point at t, and its derivative in t. */
export function spanAt({ a, b, bulge }: Span, t: number): [x: number, y: number, dx: number, dy: number] {
  const [z, blend] = [2 * t - 1, t * (1 - t)];
  const [u, v] = [bulgeValue(bulge, 0, z), bulgeValue(bulge, 1, z)];
  return [
    a.x + t * (b.x - a.x) + blend * u,
    a.y + t * (b.y - a.y) + blend * v,
    b.x - a.x - z * u + 2 * blend * bulgeSlope(bulge, 0, z),
    b.y - a.y - z * v + 2 * blend * bulgeSlope(bulge, 1, z),
  ];
}

/** The direction at t, as an angle. */
export function directionAt(span: Span, t: number): number {
  const [, , dx, dy] = spanAt(span, t);
  return Math.atan2(dy, dx);
}

/** The angles that its ends make with its chord, summed. It is positive if it lies to the right of the chord. */
export function sweepOf({ a, b, bulge }: Span): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const rise = (z: number): number =>
    (bulgeValue(bulge, 0, z) * dy - bulgeValue(bulge, 1, z) * dx) / (dx * dx + dy * dy);
  if (bulge.length === 0) return 0;
  const sweep = Math.atan(Math.abs(rise(-1))) + Math.atan(Math.abs(rise(1))) || Math.abs(rise(0)) || Number.EPSILON;
  return rise(0) < 0 ? -sweep : sweep;
}

/** A bound on its distance from its chord. */
export function heightOf({ bulge }: Pick<Span, "bulge">): number {
  let sum = 0;
  for (let k = 0; k < bulge.length; k += 2) sum += Math.sqrt(bulge[k] ** 2 + bulge[k + 1] ** 2);
  return sum / 4;
}

function integrate(f: (t: number) => number): number {
  const { nodes, weights } = gaussRule(RULE_POINTS);
  return nodes.reduce((sum, t, q) => sum + weights[q] * f(t), 0);
}

export function spanLength(span: Span): number {
  return integrate((t) => {
    const [, , dx, dy] = spanAt(span, t);
    return Math.sqrt(dx * dx + dy * dy);
  });
}

/** The area that it sweeps out as seen from a point, positive anticlockwise. */
export function areaAbout(span: Span, centre: Position): number {
  return integrate((t) => {
    const [x, y, dx, dy] = spanAt(span, t);
    return ((x - centre.x) * dy - (y - centre.y) * dx) / 2;
  });
}

/** Its ends, and the points between them where it runs along an axis. */
export function spanExtremes(span: Span): Point[] {
  const [start, end] = [spanAt(span, 0), spanAt(span, 1)];
  const turns = [2, 3]
    .filter((k) => start[k] * end[k] < 0)
    .map((k) => rootBetween((t) => spanAt(span, t)[k], [0, start[k]], [1, end[k]], 1e-9 * gapBetween(span.a, span.b)));
  return [start, end, ...turns.map((t) => spanAt(span, t))].map(([x, y]) => [x, y]);
}

export interface Foot {
  /** Below 0 or above 1 if the foot lies on the tangent at an end. */
  readonly t: number;
  /** How far the point is to the right of its foot. */
  readonly offset: number;
  /** From the nearest point of the span itself. */
  readonly distance: number;
}

/** The nearest point to (x, y) on a span that is carried on straight past its ends. */
export function footOn(span: Span, x: number, y: number): Foot {
  const ahead = (t: number): number => {
    const [px, py, dx, dy] = spanAt(span, t);
    return ((x - px) * dx + (y - py) * dy) / (dx * dx + dy * dy);
  };
  const [start, end] = [ahead(0), ahead(1)];
  const isBetween = start > 0 && end < 0;
  const isBefore = start <= 0 && (end <= 0 || gapBetween(span.a, { x, y }) < gapBetween(span.b, { x, y }));
  const rounding = span.curve.accuracy / (4 * gapBetween(span.a, span.b));
  const t = isBetween ? rootBetween(ahead, [0, start], [1, end], rounding) : isBefore ? 0 : 1;
  const [px, py, dx, dy] = spanAt(span, t);
  return {
    t: isBetween ? t : isBefore ? start : 1 + end,
    offset: ((x - px) * dy - (y - py) * dx) / Math.sqrt(dx * dx + dy * dy),
    distance: Math.sqrt((x - px) ** 2 + (y - py) ** 2),
  };
}

/** The span of a list that is nearest to a point, and the foot on it. */
export function nearestSpan(spans: readonly Span[], x: number, y: number): Foot & { readonly index: number } {
  const point = { x, y };
  const bound = spans.reduce((least, { a }) => Math.min(least, gapBetween(a, point)), Infinity);
  let best = { t: 0, offset: Infinity, distance: Infinity, index: 0 };
  spans.forEach((span, index) => {
    // A span lies in the disk on its chord, so no point of it is further from its start than its end is.
    if (gapBetween(span.a, point) - gapBetween(span.a, span.b) > Math.min(bound, best.distance)) return;
    const foot = footOn(span, x, y);
    if (foot.distance < best.distance) best = { ...foot, index };
  });
  return best;
}

/** The sample of the curve that lies at a point of a span. */
export function sampleAt({ curve, first, last }: Span, x: number, y: number): Sample {
  const beyond = (p: Sample): number => (p.x - x) * (last.x - first.x) + (p.y - y) * (last.y - first.y);
  if (beyond(first) >= 0 || beyond(last) <= 0) return beyond(first) >= 0 ? first : last;
  return curve.at(rootBetween((s) => beyond(curve.at(s)), [first.s, beyond(first)], [last.s, beyond(last)]));
}

/** The bulge of the polynomial Σ hₖ zᵏ less its chord from z = −1 to 1, for one axis: 4/(1 − z²) times that difference. */
export function bulgeFromPowers(powers: ArrayLike<number>): number[] {
  const terms = new Array<number>(Math.max(0, powers.length - 2));
  for (let k = terms.length - 1; k >= 0; k--) terms[k] = (terms[k + 2] ?? 0) - 4 * powers[k + 2];
  return terms;
}

/** The same polynomial between two values of t, as a span from a to b. */
export function subspan(span: Span, from: number, to: number, a: Position, b: Position): Span {
  const [middle, half, count] = [from + to - 1, to - from, span.bulge.length / 2 + 2];
  const [xs, ys] = [0, 1].map((axis) => {
    const term = (k: number): number => span.bulge[2 * k + axis] ?? 0;
    const powers = Array.from({ length: count }, (_, k) => (term(k) - (k < 2 ? 0 : term(k - 2))) / 4);
    // Horner's rule, repeated, moves the origin of z to the middle of the part.
    for (let k = 0; k < count; k++) for (let j = count - 2; j >= k; j--) powers[j] += middle * powers[j + 1];
    return bulgeFromPowers(powers.map((power, k) => power * half ** k));
  });
  const { accuracy } = span.curve;
  const kept = 1 + xs.findLastIndex((x, k) => Math.abs(x) + Math.abs(ys[k]) > accuracy * half * 1e-2);
  const bulge = Float64Array.from({ length: 2 * kept }, (_, k) => (k & 1 ? ys : xs)[k >> 1]);
  return { ...span, a, b, bulge: heightOf({ bulge }) > FLAT * accuracy ? bulge : new Float64Array(0) };
}

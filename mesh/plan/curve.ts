import type { Point } from "../mesh.ts";
import { follow } from "../parametric/follow.ts";
import {
  areaAbout,
  directionAt,
  nearestSpan,
  type Span,
  sampleAt,
  spanAt,
  spanExtremes,
  spanLength,
  subspan,
  sweepOf,
} from "../parametric/span.ts";

export interface Vertex {
  readonly x: number;
  readonly y: number;
  readonly id: number;
}

/**
 * A line, a circular arc, or a smooth part of a parametric curve. Ends and sweep describe a flat arc far more exactly than
 * its distant centre does.
 */
export interface Curve {
  readonly a: Vertex;
  readonly b: Vertex;
  /** The angle turned from a to b: positive anticlockwise, zero for a line. */
  readonly sweep: number;
  /** Of a parametric curve, end to end. Each takes an equal share of the fraction s, and their turns add up in `sweep`. */
  readonly spans?: readonly Span[];
}

export type Box = readonly [left: number, bottom: number, right: number, top: number];

export function distance(a: Vertex, b: Vertex): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
}

/** The curve along some spans, whose outer ends are moved onto two vertices. One straight span is a plain line. */
export function curveAlong(a: Vertex, b: Vertex, given: readonly Span[]): Curve {
  if (given.length < 2 && !given[0]?.bulge.length) return { a, b, sweep: 0, spans: undefined };
  const spans = given.map((span, k) => ({ ...span, a: k === 0 ? a : span.a, b: k === given.length - 1 ? b : span.b }));
  const sweep = spans.length === 1 ? sweepOf(spans[0]) : spans.reduce((sum, span) => sum + Math.abs(sweepOf(span)), 0);
  return { a, b, sweep, spans };
}

/** Each span of a curve as a curve of its own, or else the line or arc itself. `join` makes the vertices between them. */
export function partsOf(curve: Curve, join = ([x, y]: Point): Vertex => ({ x, y, id: -1 })): Curve[] {
  const { spans } = curve;
  if (!spans) return [curve];
  const ends = [curve.a, ...spans.slice(1).map(({ a }) => join([a.x, a.y])), curve.b];
  return spans.map((span, k) => ({ a: ends[k], b: ends[k + 1], sweep: sweepOf(span), spans: [span] }));
}

/** The span that lies a fraction s of the way along a list, and the place on it. */
function spanOf(spans: readonly Span[], s: number): [Span, number] {
  const index = Math.max(0, Math.min(spans.length - 1, Math.floor(s * spans.length)));
  return [spans[index], s * spans.length - index];
}

export function lengthOf({ a, b, sweep, spans }: Curve): number {
  if (spans) return spans.reduce((sum, span) => sum + spanLength(span), 0);
  return sweep === 0 ? distance(a, b) : (distance(a, b) * sweep) / (2 * Math.sin(sweep / 2));
}

/** Positive for a curve that turns left. */
export function curvatureOf({ a, b, sweep }: Curve): number {
  return (2 * Math.sin(sweep / 2)) / distance(a, b);
}

/** The direction, as an angle, in which a curve leaves one of its ends. */
export function heading({ a, b, sweep, spans }: Curve, end: Vertex): number {
  if (spans) return end === a ? directionAt(spans[0], 0) : directionAt(spans[spans.length - 1], 1) + Math.PI;
  return end === a ? Math.atan2(b.y - a.y, b.x - a.x) - sweep / 2 : Math.atan2(a.y - b.y, a.x - b.x) + sweep / 2;
}

/** The same angle, between −π and π. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

export function sharedEnds(p: Curve, q: Curve): Vertex[] {
  return [p.a, p.b].filter((end) => end === q.a || end === q.b);
}

/** The point a fraction s of the way along. */
export function pointAt({ a, b, sweep, spans }: Curve, s: number): Point {
  if (spans) {
    const [x, y] = spanAt(...spanOf(spans, s));
    return [x, y];
  }
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  if (sweep === 0) return [a.x + s * dx, a.y + s * dy];
  const half = sweep / 2;
  const scale = Math.sin(s * half) / Math.sin(half);
  const cos = scale * Math.cos((s - 1) * half);
  const sin = scale * Math.sin((s - 1) * half);
  return [a.x + (cos * dx - sin * dy), a.y + (sin * dx + cos * dy)];
}

/** The fraction s at which the curve, carried on past its ends, comes nearest to a point. */
export function project({ a, b, sweep, spans }: Curve, x: number, y: number): number {
  if (spans) {
    const { index, t } = nearestSpan(spans, x, y);
    return (
      (index + Math.min(index < spans.length - 1 ? 1 : Infinity, Math.max(index > 0 ? 0 : -Infinity, t))) / spans.length
    );
  }
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const squared = dx * dx + dy * dy;
  const along = ((x - a.x) * dx + (y - a.y) * dy) / squared;
  if (sweep === 0) return along;
  const right = ((x - a.x) * dy - (y - a.y) * dx) / squared;
  const sin = Math.sin(sweep / 2);
  return 0.5 + Math.atan2((along - 0.5) * sin, right * sin + Math.cos(sweep / 2) / 2) / sweep;
}

/** Near the curve, or its whole line or circle, the distance to its right. For those two the sign holds everywhere. */
export function offsetFrom(curve: Curve, x: number, y: number): number {
  const { a, b, sweep, spans } = curve;
  if (spans) {
    const { offset, distance } = nearestSpan(spans, x, y);
    return offset < 0 ? -distance : distance;
  }
  const right = ((x - a.x) * (b.y - a.y) - (y - a.y) * (b.x - a.x)) / distance(a, b);
  if (sweep === 0) return right;
  return (curvatureOf(curve) * ((x - a.x) * (x - b.x) + (y - a.y) * (y - b.y))) / 2 + right * Math.cos(sweep / 2);
}

/** The area between a curve and its chord, positive where the curve lies to the right. */
export function lensArea(curve: Curve): number {
  const { a, sweep, spans } = curve;
  if (spans) return spans.reduce((sum, span) => sum + areaAbout(span, a), 0);
  if (sweep === 0) return 0;
  const excess = Math.abs(sweep) < 1e-3 ? sweep ** 3 / 6 : sweep - Math.sin(sweep);
  return excess / (2 * curvatureOf(curve) ** 2);
}

export function boxAround(points: Iterable<Point>): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    bottom = Math.min(bottom, y);
    right = Math.max(right, x);
    top = Math.max(top, y);
  }
  return [left, bottom, right, top];
}

/** The ends of a curve, and the points between them where it runs along an axis. */
export function extremesOf(curve: Curve): Point[] {
  const { a, b, sweep, spans } = curve;
  if (spans) return spans.flatMap(spanExtremes);
  const points: Point[] = [
    [a.x, a.y],
    [b.x, b.y],
  ];
  if (sweep === 0) return points;
  const start = heading(curve, a);
  for (let quarter = -8; quarter <= 8; quarter++) {
    const s = ((quarter * Math.PI) / 2 - start) / sweep;
    if (s > 0 && s < 1) points.push(pointAt(curve, s));
  }
  return points;
}

/**
 * A segment's `bulge` for one span, or for an arc of 45° or less. An arc's is the Taylor series of its offset from the
 * chord, divided by s(1 − s).
 */
export function bulgeOf({ a, b, sweep, spans }: Curve): Float64Array | null {
  if (sweep === 0) return null;
  if (spans) return spans[0].bulge;
  const half = sweep / 2;
  const terms: number[] = [];
  for (let j = 2, term = (half * half) / Math.sin(half); j === 2 || Math.abs(term) > 1e-17; j++) {
    terms.push(j & 2 ? term : -term);
    term *= half / (j + 1);
  }
  const bulge = new Float64Array(2 * terms.length);
  const tail = [0, 0];
  for (let k = terms.length - 1; k >= 0; k--) {
    tail[k & 1] += terms[k];
    // Odd powers run along the chord, even ones across it.
    bulge[2 * k] = tail[k & 1] * (k & 1 ? b.x - a.x : b.y - a.y);
    bulge[2 * k + 1] = tail[k & 1] * (k & 1 ? b.y - a.y : a.x - b.x);
  }
  return bulge;
}

export interface Cut {
  readonly s: number;
  readonly vertex: Vertex;
}

/** The part of a curve between two cuts. */
export function partBetween({ sweep, spans }: Curve, first: Cut, last: Cut): Curve {
  const [a, b] = [first.vertex, last.vertex];
  if (!spans) return { a, b, sweep: sweep * (last.s - first.s), spans };
  if (first.s === 0 && last.s === 1) return curveAlong(a, b, spans);
  if (spans.length === 1) return curveAlong(a, b, [subspan(spans[0], first.s, last.s, a, b)]);
  // The part is divided anew, since a cut beside the end of a span would leave a sliver of it.
  const [start, end] = [first, last].map(({ s, vertex }) => {
    const [span] = spanOf(spans, s);
    return s === 0 ? span.first : s === 1 ? span.last : sampleAt(span, vertex.x, vertex.y);
  });
  return curveAlong(
    a,
    b,
    follow(spans[0].curve, start, end).flatMap((stretch) => stretch.spans),
  );
}

/** The parts of a curve between cuts, which may come in any order and repeat. */
export function cutCurve<C extends Curve>(curve: C, cuts: readonly Cut[]): C[] {
  const parts: C[] = [];
  let last: Cut = { s: 0, vertex: curve.a };
  for (const cut of [...cuts.toSorted((p, q) => p.s - q.s), { s: 1, vertex: curve.b }]) {
    if (cut.vertex === last.vertex) continue;
    const { a, b, sweep, spans } = partBetween(curve, last, cut);
    parts.push({ ...curve, a, b, sweep, spans });
    last = cut;
  }
  return parts;
}

export function addVertex(vertices: Vertex[], [x, y]: Point): Vertex {
  const vertex = { x, y, id: vertices.length };
  vertices.push(vertex);
  return vertex;
}

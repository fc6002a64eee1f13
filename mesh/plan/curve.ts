import type { Point } from "../mesh.ts";

export interface Vertex {
  readonly x: number;
  readonly y: number;
  readonly id: number;
}

/** A line or a circular arc. Ends and sweep describe a flat arc far more exactly than its distant centre does. */
export interface Curve {
  readonly a: Vertex;
  readonly b: Vertex;
  /** The angle turned from a to b: positive anticlockwise, zero for a line. */
  readonly sweep: number;
}

export type Box = readonly [left: number, bottom: number, right: number, top: number];

export function distance(a: Vertex, b: Vertex): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
}

export function lengthOf({ a, b, sweep }: Curve): number {
  return sweep === 0 ? distance(a, b) : (distance(a, b) * sweep) / (2 * Math.sin(sweep / 2));
}

/** Positive for a curve that turns left. */
export function curvatureOf({ a, b, sweep }: Curve): number {
  return (2 * Math.sin(sweep / 2)) / distance(a, b);
}

/** The direction, as an angle, in which a curve leaves one of its ends. */
export function heading({ a, b, sweep }: Curve, end: Vertex): number {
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
export function pointAt({ a, b, sweep }: Curve, s: number): Point {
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
export function project({ a, b, sweep }: Curve, x: number, y: number): number {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const squared = dx * dx + dy * dy;
  const along = ((x - a.x) * dx + (y - a.y) * dy) / squared;
  if (sweep === 0) return along;
  const right = ((x - a.x) * dy - (y - a.y) * dx) / squared;
  const sin = Math.sin(sweep / 2);
  return 0.5 + Math.atan2((along - 0.5) * sin, right * sin + Math.cos(sweep / 2) / 2) / sweep;
}

/** Near the curve's whole line or circle, the distance to its right. The sign holds everywhere. */
export function offsetFrom(curve: Curve, x: number, y: number): number {
  const { a, b, sweep } = curve;
  const right = ((x - a.x) * (b.y - a.y) - (y - a.y) * (b.x - a.x)) / distance(a, b);
  if (sweep === 0) return right;
  return (curvatureOf(curve) * ((x - a.x) * (x - b.x) + (y - a.y) * (y - b.y))) / 2 + right * Math.cos(sweep / 2);
}

/** The area between an arc and its chord, with the sign of the sweep. */
export function lensArea(curve: Curve): number {
  const { sweep } = curve;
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
  const { a, b, sweep } = curve;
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

/** A segment's `bulge` for an arc of 45° or less: the Taylor series of its offset from the chord, divided by s(1 − s). */
export function bulgeOf({ a, b, sweep }: Curve): Float64Array | null {
  if (sweep === 0) return null;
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

/** The parts of a curve between cuts, which may come in any order and repeat. */
export function cutCurve<C extends Curve>(curve: C, cuts: readonly Cut[]): C[] {
  const parts: C[] = [];
  let last: Cut = { s: 0, vertex: curve.a };
  for (const cut of [...cuts.toSorted((p, q) => p.s - q.s), { s: 1, vertex: curve.b }]) {
    if (cut.vertex === last.vertex) continue;
    parts.push({ ...curve, a: last.vertex, b: cut.vertex, sweep: curve.sweep * (cut.s - last.s) });
    last = cut;
  }
  return parts;
}

export function addVertex(vertices: Vertex[], [x, y]: Point): Vertex {
  const vertex = { x, y, id: vertices.length };
  vertices.push(vertex);
  return vertex;
}

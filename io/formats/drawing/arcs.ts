import type { Place } from "../../../base/errors.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { boxAround } from "../../../mesh/plan/curve.ts";

/** What one entity, or one part of a path, draws. Lengths are in metres. */
export interface Stroke {
  /** Its own names, then those of the groups round it. */
  readonly names: readonly string[];
  readonly place: Place;
  readonly arcs: Arc[];
}

/** A control point of a rational Bézier curve: x and y times the weight, then the weight. */
export type Weighted = readonly [wx: number, wy: number, w: number];

/**
 * A line or a circular arc of at most a half turn. The bulge is the tangent of a quarter of the angle swept,
 * positive anticlockwise. Unlike a centre, it stays valid when an end is moved.
 */
export interface Arc {
  readonly from: Point;
  readonly to: Point;
  readonly bulge: number;
  /** The piece of an ellipse or a spline that it stands in for, in whole or in part. */
  readonly curve?: readonly Weighted[];
}

export type Box = readonly [left: number, bottom: number, right: number, top: number];

export function distance(a: Point, b: Point): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

export function sweep(arc: Arc): number {
  return 4 * Math.atan(arc.bulge);
}

export function arcLength(arc: Arc): number {
  const half = sweep(arc) / 2;
  return distance(arc.from, arc.to) * (half === 0 ? 1 : half / Math.sin(half));
}

export function reverse({ from, to, bulge }: Arc): Arc {
  return { from: to, to: from, bulge: -bulge };
}

/** The point `along` the chord from its start and `left` of it, both in chord lengths. */
export function offChord({ from, to }: Pick<Arc, "from" | "to">, along: number, left: number): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return [from[0] + along * dx - left * dy, from[1] + along * dy + left * dx];
}

/** The inverse of `offChord`. */
export function chordCoordinates({ from, to }: Pick<Arc, "from" | "to">, [x, y]: Point): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const square = dx * dx + dy * dy;
  return [((x - from[0]) * dx + (y - from[1]) * dy) / square, ((y - from[1]) * dx - (x - from[0]) * dy) / square];
}

export function centre(arc: Arc): Point {
  return offChord(arc, 0.5, (1 / arc.bulge - arc.bulge) / 4);
}

/** The point at a fraction of the length. It avoids the centre, which is far away when the arc is flat. */
export function pointAt(arc: Arc, fraction: number): Point {
  const half = sweep(arc) / 2;
  const reach = half === 0 ? fraction : Math.sin(half * fraction) / Math.sin(half);
  return offChord(arc, reach * Math.cos(half * (1 - fraction)), -reach * Math.sin(half * (1 - fraction)));
}

/** The fraction of the length, from 0 to 1, at which the arc comes nearest to a point. */
export function nearestFraction(arc: Arc, point: Point): number {
  const [along, left] = chordCoordinates(arc, point);
  const half = sweep(arc) / 2;
  const curvature = 2 * Math.sin(half);
  const fraction =
    half === 0 ? along : 0.5 + Math.atan2(curvature * (along - 0.5), Math.cos(half) - curvature * left) / (2 * half);
  return Math.min(1, Math.max(0, fraction));
}

export function distanceTo(arc: Arc, point: Point): number {
  return distance(point, pointAt(arc, nearestFraction(arc, point)));
}

/** A box that holds the arcs with a margin. It is loose by at most their sagittas. */
export function bounds(arcs: readonly Arc[], margin = 0): Box {
  const corners: Point[] = [];
  for (const arc of arcs) {
    corners.push(arc.from, arc.to);
    if (arc.bulge !== 0) corners.push(offChord(arc, 0, -arc.bulge / 2), offChord(arc, 1, -arc.bulge / 2));
  }
  const [left, bottom, right, top] = boxAround(corners);
  return [left - margin, bottom - margin, right + margin, top + margin];
}

/** The smallest box that holds the arcs. */
export function tightBounds(arcs: readonly Arc[]): Box {
  const chords = arcs.flatMap((arc) => {
    if (arc.bulge === 0) return [arc];
    // An arc reaches furthest at an end, or where it is nearest to a point level with its centre, or above it.
    const [x, y] = centre(arc);
    const radius = distance([x, y], arc.from);
    const extremes = [-radius, radius].flatMap((r): Point[] => [
      [x + r, y],
      [x, y + r],
    ]);
    return [arc.to, ...extremes.map((point) => pointAt(arc, nearestFraction(arc, point)))].map((to) => ({
      from: arc.from,
      to,
      bulge: 0,
    }));
  });
  return bounds(chords);
}

/** The area inside a closed chain, positive if it runs anticlockwise. */
export function signedArea(loop: readonly Arc[]): number {
  const [x, y] = loop[0].from;
  let area = 0;
  for (const arc of loop) {
    const { from, to } = arc;
    area += ((from[0] - x) * (to[1] - y) - (to[0] - x) * (from[1] - y)) / 2;
    const angle = sweep(arc);
    // The circular segment between arc and chord, by its series where the closed form cancels.
    const shape = Math.abs(angle) < 1e-3 ? angle / 12 : (angle - Math.sin(angle)) / (8 * Math.sin(angle / 2) ** 2);
    area += shape * distance(from, to) ** 2;
  }
  return area;
}

/** Whether a closed chain winds round a point that is not on it. */
export function encloses(loop: readonly Arc[], point: Point): boolean {
  let angle = 0;
  for (const arc of loop) {
    const [along, left] = chordCoordinates(arc, point);
    const subtended = Math.atan2(left, along * (along - 1) + left * left);
    // From between an arc and its chord, the arc is seen the long way round.
    const between = subtended * arc.bulge < 0 && Math.abs(subtended) > Math.PI - Math.abs(sweep(arc)) / 2;
    angle += between ? subtended + 2 * Math.PI * Math.sign(arc.bulge) : subtended;
  }
  return Math.abs(angle) > Math.PI;
}

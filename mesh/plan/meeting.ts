import type { Point } from "../mesh.ts";
import {
  type Curve,
  curvatureOf,
  distance,
  heading,
  lengthOf,
  offsetFrom,
  pointAt,
  project,
  sharedEnds,
} from "./curve.ts";

export interface Meeting {
  readonly at: Point;
  /** False when the curves only touch. */
  readonly crosses: boolean;
}

function isWithin(curve: Curve, [x, y]: Point, margin: number): boolean {
  return (0.5 - Math.abs(project(curve, x, y) - 0.5)) * lengthOf(curve) > margin;
}

function meetLines(p: Curve, q: Curve, snap: number): Meeting | null {
  if (p.a === q.a || p.a === q.b || p.b === q.a || p.b === q.b) return null;
  const start = offsetFrom(q, p.a.x, p.a.y);
  const end = offsetFrom(q, p.b.x, p.b.y);
  if (start * end > 0 || offsetFrom(p, q.a.x, q.a.y) * offsetFrom(p, q.b.x, q.b.y) > 0) return null;
  const at = pointAt(p, start / (start - end));
  // Edges that lie apart on one line may seem to cross by rounding, so the point must also lie within q.
  return isWithin(q, at, -snap / 2) ? { at, crosses: true } : null;
}

/** Round the circle of `arc`, the offset from the other curve is mean + swing·cos(φ − phase). */
function meetCircle(arc: Curve, other: Curve, snap: number): Meeting | null {
  const signedRadius = 1 / curvatureOf(arc);
  const radius = Math.abs(signedRadius);
  const start = heading(arc, arc.a);
  const cx = arc.a.x - signedRadius * Math.sin(start);
  const cy = arc.a.y + signedRadius * Math.cos(start);
  const [east, west] = [offsetFrom(other, cx + radius, cy), offsetFrom(other, cx - radius, cy)];
  const [north, south] = [offsetFrom(other, cx, cy + radius), offsetFrom(other, cx, cy - radius)];
  const mean = (east + west) / 2;
  const swing = Math.hypot(east - west, north - south) / 2;
  const phase = Math.atan2(north - south, east - west);
  const tolerance = snap + 16 * Number.EPSILON * radius;
  const depth = swing - Math.abs(mean);
  if (swing <= tolerance || depth < -tolerance) return null;
  const onCircle = (angle: number): Point => [cx + radius * Math.cos(angle), cy + radius * Math.sin(angle)];
  const shared = sharedEnds(arc, other);
  if (depth <= tolerance) {
    const at = onCircle(mean > 0 ? phase + Math.PI : phase);
    const touches = shared.length === 0 && isWithin(arc, at, tolerance) && isWithin(other, at, tolerance);
    return touches ? { at, crosses: false } : null;
  }
  const opening = Math.acos(-mean / swing);
  // The position of a crossing is less certain the shallower its angle.
  const blur = (4 * tolerance * radius) / (swing * Math.sin(opening));
  for (const at of [onCircle(phase - opening), onCircle(phase + opening)]) {
    const isEnd = shared.some((end) => distance(end, { x: at[0], y: at[1], id: -1 }) <= blur);
    if (!isEnd && isWithin(arc, at, 0) && isWithin(other, at, 0)) return { at, crosses: true };
  }
  return null;
}

/** A point where two curves cross or touch, other than an end that they share. */
export function meet(p: Curve, q: Curve, snap: number): Meeting | null {
  if (p.sweep === 0 && q.sweep === 0) return meetLines(p, q, snap);
  return Math.abs(curvatureOf(p)) > Math.abs(curvatureOf(q)) ? meetCircle(p, q, snap) : meetCircle(q, p, snap);
}

// Where a parametric curve meets itself or another edge. Lines and arcs among themselves have closed forms, in meeting.ts.

import { rootBetween } from "../../solvers/numerics/search.ts";
import type { Point } from "../mesh.ts";
import { directionAt, footOn } from "../parametric/span.ts";
import {
  type Curve,
  distance,
  heading,
  lengthOf,
  offsetFrom,
  partsOf,
  pointAt,
  project,
  sharedEnds,
  wrapAngle,
} from "./curve.ts";
import { forNearPairs } from "./pairs.ts";

export interface Contact {
  /** Curves that `coincide` do not part anywhere near, and run the same way or, with `retraces`, opposite ways. */
  readonly kind: "crosses" | "touches" | "coincides" | "retraces";
  readonly at: Point;
  /** The sine of the angle between the curves there. */
  readonly slope: number;
}

/** Two spans are compared at this many even steps, and wherever they are parallel between those. */
const STEPS = 8;
/** Curves that meet at a greater angle than this, in radians, are not tangent. */
const LEAST_CROSSING_ANGLE = 0.02;

/** How a point of one curve lies against another curve. */
interface Sighting {
  readonly s: number;
  readonly at: Point;
  readonly offset: number;
  /** The angle between the two curves. The offset is stationary where its sine is zero. */
  readonly angle: number;
  /** The foot lies on the other curve, and not beyond an end. */
  readonly faces: boolean;
}

function direction(curve: Curve, s: number): number {
  if (curve.spans) return directionAt(curve.spans[0], Math.min(1, Math.max(0, s)));
  return heading(curve, curve.a) + s * curve.sweep;
}

/** True if two curves leave a common end in directions too different for their turns to bring them together again. */
function diverge(p: Curve, q: Curve): boolean {
  const turns = Math.abs(p.sweep) + Math.abs(q.sweep);
  return sharedEnds(p, q).some((end) => Math.abs(wrapAngle(heading(p, end) - heading(q, end))) > 1.5 * turns + 0.1);
}

/** Where two single spans, or a span and a line or an arc, meet other than at an end that they share. */
function contactOf(p: Curve, q: Curve, snap: number): Contact | null {
  if (diverge(p, q)) return null;
  const [walked, other] = distance(p.a, p.b) < distance(q.a, q.b) ? [p, q] : [q, p];
  const margin = snap / lengthOf(other);
  const sight = (s: number): Sighting => {
    const at = pointAt(walked, s);
    const { t, offset } = other.spans
      ? footOn(other.spans[0], ...at)
      : { t: project(other, ...at), offset: offsetFrom(other, ...at) };
    return { s, at, offset, angle: direction(walked, s) - direction(other, t), faces: t > -margin && t < 1 + margin };
  };
  const rootOf = (read: (seen: Sighting) => number, a: Sighting, b: Sighting, enough: number): Sighting =>
    sight(rootBetween((s) => read(sight(s)), [a.s, read(a)], [b.s, read(b)], enough));
  const slope = ({ angle }: Sighting): number => Math.sin(angle);
  const isOn = ({ offset }: Sighting): boolean => Math.abs(offset) <= snap;
  const shared = sharedEnds(p, q);
  const counts = ({ at: [x, y], faces }: Sighting): boolean =>
    faces && shared.every((end) => distance(end, { x, y, id: -1 }) > (4 * snap) / LEAST_CROSSING_ANGLE);

  const feet = [other.a, other.b].map(({ x, y }) => project(walked, x, y)).filter((s) => s > 0 && s < 1);
  const even = [...Array.from({ length: STEPS + 1 }, (_, k) => k / STEPS), ...feet].sort((a, b) => a - b).map(sight);
  const seen = even.flatMap((here, k) => {
    const turnsBack = k > 0 && slope(even[k - 1]) * slope(here) < 0 && !(isOn(even[k - 1]) && isOn(here));
    return turnsBack ? [rootOf(slope, even[k - 1], here, 1e-14), here] : [here];
  });
  const apart = seen.filter((each) => !isOn(each));
  const crossings = apart.flatMap((here, k) =>
    k > 0 && apart[k - 1].offset * here.offset < 0
      ? [rootOf(({ offset }) => offset, apart[k - 1], here, 1e-5 * snap)]
      : [],
  );
  const on = seen.filter((each) => isOn(each) && counts(each));
  // Edges that are bent by `snap` within a short span meet at an angle although they are tangent.
  const steep = LEAST_CROSSING_ANGLE + 4 * Math.sqrt(snap / distance(walked.a, walked.b));
  const crossing =
    crossings.find((each) => isOn(each) && counts(each)) ?? on.find((each) => Math.abs(slope(each)) > steep);
  if (crossing) return { kind: "crosses", at: crossing.at, slope: slope(crossing) };
  if (on.length === 0) return null;
  const nearest = on.reduce((best, each) => (Math.abs(slope(each)) < Math.abs(slope(best)) ? each : best));
  const along = Math.cos(nearest.angle) > 0 ? "coincides" : "retraces";
  return { kind: apart.some(({ faces }) => faces) ? "touches" : along, at: nearest.at, slope: slope(nearest) };
}

/** Visits the contacts of each parametric curve `p` in a list with every curve `q` in it, itself included. */
export function forContacts<C extends Curve>(
  curves: readonly C[],
  snap: number,
  visit: (p: C, q: C, contact: Contact) => void,
): void {
  if (!curves.some(({ spans }) => spans)) return;
  const parts = curves.flatMap((whole) =>
    partsOf(whole).map(({ a, b, sweep, spans }) => ({ a, b, sweep, spans, whole })),
  );
  forNearPairs(parts, 2 * snap, (p, q) => {
    const contact = p.spans || q.spans ? contactOf(p, q, snap) : null;
    if (contact && p.spans) visit(p.whole, q.whole, contact);
    else if (contact) visit(q.whole, p.whole, contact);
  });
}

/** The distance from a point to the nearest point of a curve. */
export function distanceTo(curve: Curve, [x, y]: Point): number {
  const [footX, footY] = pointAt(curve, Math.min(1, Math.max(0, project(curve, x, y))));
  return Math.hypot(x - footX, y - footY);
}

/** True if two curves between the same two vertices are within `tolerance` of each other all along. */
export function coincide(p: Curve, q: Curve, tolerance: number): boolean {
  const lies = (parts: readonly Curve[], on: readonly Curve[]): boolean => {
    let k = 0;
    for (const point of parts.flatMap((part) => [0.25, 0.5, 0.75].map((s) => pointAt(part, s)))) {
      while (k < on.length && distanceTo(on[k], point) > tolerance) k++;
    }
    return k < on.length;
  };
  const [first, second] = [partsOf(p), partsOf(q)];
  const facing = (parts: readonly Curve[]): readonly Curve[] => (p.a === q.a ? parts : parts.toReversed());
  return lies(first, facing(second)) && lies(second, facing(first));
}

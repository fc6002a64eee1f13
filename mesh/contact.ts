import { type Mesh, type Point, pointOf, type Segment } from "./mesh.ts";
import { segmentAt } from "./refined/curve.ts";

/** As fractions of the shorter of two edges: rounding, the distance at which they touch, and a suspiciously narrow gap. */
const [ROUNDING_SHARE, TOUCHING_SHARE] = [1e-8, 1e-6];
export const NARROW = 1e-3;
/** Edges run the same way or opposite ways if the cosine of their angle is larger than this. */
const ALIGNED_COSINE = 0.5;

type Points = Pick<Mesh, "points">;

/** How one boundary edge lies against another. Each has its own triangle on its left. */
export interface Contact {
  /** `wedge` is for edges that face each other across a gap that is not narrow all along. */
  readonly kind: "overlap" | "touch" | "narrow" | "wedge";
  readonly at: Point;
  /** The widest gap between the parts that face each other. */
  readonly gap: number;
  /** The ends of the first edge that lie on the second. */
  readonly ends: readonly number[];
}

interface Foot {
  readonly s: number;
  readonly distance: number;
  /** Across the edge; positive outside its triangle. */
  readonly offset: number;
  readonly tangent: Point;
}

/** The nearest point of an edge that is extended by `beyond` times its length at each end. */
function footOn(mesh: Points, edge: Segment, [x, y]: Point, beyond = 0): Foot {
  let s = 0.5;
  for (let steps = edge.bulge ? 12 : 1; ; steps--) {
    const { at, tangent } = segmentAt(mesh, edge, s);
    const [dx, dy, speed] = [x - at[0], y - at[1], Math.hypot(...tangent)];
    const offset = (dx * tangent[1] - dy * tangent[0]) / speed;
    if (steps === 0) return { s, distance: Math.hypot(dx, dy), offset, tangent };
    s = Math.min(1 + beyond, Math.max(-beyond, s + (dx * tangent[0] + dy * tangent[1]) / speed ** 2));
  }
}

export function chordLength({ points }: Points, { from, to }: Segment): number {
  return Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
}

/** Where p passes from one side of q to the other, away from the ends of both. */
function crossing(mesh: Points, p: Segment, q: Segment, rounding: number): Point | undefined {
  const footAt = (s: number): Foot => footOn(mesh, q, segmentAt(mesh, p, s).at, 1);
  const steps = p.bulge || q.bulge ? 8 : 1;
  let [start, side] = [0, 0];
  for (let k = 0; k <= steps; k++) {
    const { offset } = footAt(k / steps);
    if (Math.abs(offset) <= rounding) continue;
    if (offset * side < 0) {
      let [low, high] = [start, k / steps];
      for (let halvings = 0; halvings < 40; halvings++) {
        const middle = (low + high) / 2;
        if (footAt(middle).offset * side > 0) low = middle;
        else high = middle;
      }
      const { s, distance } = footAt(low);
      if (distance <= rounding && Math.min(s, 1 - s) > TOUCHING_SHARE) return segmentAt(mesh, p, low).at;
    }
    [start, side] = [k / steps, Math.sign(offset)];
  }
  return undefined;
}

/** Undefined if the edges neither cross nor face each other. */
export function contactOf(mesh: Points, p: Segment, q: Segment): Contact | undefined {
  const length = Math.min(chordLength(mesh, p), chordLength(mesh, q));
  const noise = 1e-14 * Math.hypot(...pointOf(mesh, p.from));
  const [rounding, touching] = [ROUNDING_SHARE * length + noise, TOUCHING_SHARE * length + noise];
  const crossed = crossing(mesh, p, q, rounding);
  if (crossed) return { kind: "overlap", at: crossed, gap: 0, ends: [] };

  const [start, end] = [q.from, q.to].map((index) => footOn(mesh, p, pointOf(mesh, index)).s);
  if (Math.abs(end - start) * chordLength(mesh, p) <= 10 * touching) return undefined;
  const { at, tangent } = segmentAt(mesh, p, (start + end) / 2);
  const feet = [start, (start + end) / 2, end].map((s) => footOn(mesh, q, segmentAt(mesh, p, s).at));
  const along = feet[1].tangent;
  const cosine = (tangent[0] * along[0] + tangent[1] * along[1]) / (Math.hypot(...tangent) * Math.hypot(...along));
  const gap = Math.max(...feet.map(({ distance }) => distance));
  if (cosine > ALIGNED_COSINE && gap <= rounding) return { kind: "overlap", at, gap, ends: [] };
  // Edges that lie back to back, with the medium between them, bound a thin layer.
  if (cosine > -ALIGNED_COSINE || feet.some(({ offset }) => offset < -rounding)) return undefined;
  const ends = [p.from, p.to].filter((index) => footOn(mesh, q, pointOf(mesh, index)).distance <= touching);
  if (gap <= touching) return { kind: "touch", at, gap, ends };
  return { kind: gap <= NARROW * length && ends.length === 0 ? "narrow" : "wedge", at, gap, ends };
}

import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { rootBetween } from "../../solvers/numerics/search.ts";
import type { Mesh, Point, Segment } from "../mesh.ts";
import { bulgeAt } from "./shape.ts";

const scratch = new Float64Array(4);

/** The point at s along a segment, and its derivative in s. */
export function segmentAt(
  { points }: Pick<Mesh, "points">,
  { from, to, bulge }: Segment,
  s: number,
): { at: Point; tangent: Point } {
  if (bulge) bulgeAt(bulge, 0, bulge.length, 2 * s - 1, scratch, 0);
  else scratch.fill(0);
  const position = (axis: number): number =>
    (1 - s) * points[2 * from + axis] + s * points[2 * to + axis] + s * (1 - s) * scratch[axis];
  const slope = (axis: number): number =>
    points[2 * to + axis] - points[2 * from + axis] + (1 - 2 * s) * scratch[axis] + 2 * s * (1 - s) * scratch[2 + axis];
  return { at: [position(0), position(1)], tangent: [slope(0), slope(1)] };
}

/** The length of a segment from its start to s. A line or an arc has a constant speed, so a short rule serves for it. */
export function lengthAlong(mesh: Pick<Mesh, "points">, segment: Segment, s = 1): number {
  const { nodes, weights } = gaussRule(segment.parametric ? 12 : 4);
  return s * nodes.reduce((sum, t, q) => sum + weights[q] * Math.hypot(...segmentAt(mesh, segment, s * t).tangent), 0);
}

/** The s at which a share of a segment's length has been passed. */
export function parameterAtShare(mesh: Pick<Mesh, "points">, segment: Segment, share: number): number {
  if (!segment.parametric) return share;
  const length = lengthAlong(mesh, segment);
  return rootBetween((s) => lengthAlong(mesh, segment, s) / length - share, [0, -share], [1, 1 - share], 1e-14);
}

/** The unit tangent with which a segment arrives at one of its ends. */
export function arrival(mesh: Mesh, segment: Segment, vertex: number): Point {
  const forward = segment.to === vertex;
  const [x, y] = segmentAt(mesh, segment, forward ? 1 : 0).tangent;
  const length = forward ? Math.hypot(x, y) : -Math.hypot(x, y);
  return [x / length, y / length];
}

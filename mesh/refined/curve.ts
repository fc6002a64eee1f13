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

/** The unit tangent with which a segment arrives at one of its ends. */
export function arrival(mesh: Mesh, segment: Segment, vertex: number): Point {
  const forward = segment.to === vertex;
  const [x, y] = segmentAt(mesh, segment, forward ? 1 : 0).tangent;
  const length = forward ? Math.hypot(x, y) : -Math.hypot(x, y);
  return [x / length, y / length];
}

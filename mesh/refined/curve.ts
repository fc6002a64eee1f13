import type { Mesh, Point, Segment } from "../mesh.ts";

/** Sets out to x and y of Σ cₖ zᵏ, and to their derivatives in z. */
function bulgeAt(bulge: Float64Array, z: number, out: Float64Array): void {
  let x = 0;
  let y = 0;
  let dx = 0;
  let dy = 0;
  for (let k = bulge.length - 2; k >= 0; k -= 2) {
    dx = dx * z + x;
    dy = dy * z + y;
    x = x * z + bulge[k];
    y = y * z + bulge[k + 1];
  }
  out[0] = x;
  out[1] = y;
  out[2] = dx;
  out[3] = dy;
}

const scratch = new Float64Array(4);

/** The point at s along a segment, and its derivative in s. */
export function segmentAt(
  { points }: Pick<Mesh, "points">,
  { from, to, bulge }: Segment,
  s: number,
): { at: Point; tangent: Point } {
  if (bulge) bulgeAt(bulge, 2 * s - 1, scratch);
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

import { type CasePath, InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Mesh, Point } from "../../mesh/mesh.ts";
import type { OutlineEdge, Region } from "../../mesh/outline.ts";
import { reachOf } from "./outline.ts";

/** How far past the axis rounding may put a point, as a share of the geometry's size. */
const AXIS_TOLERANCE = 1e-9;
const FULL_TURN = 2 * Math.PI;

function negativeRadius(x: number, path: CasePath, fix = ""): InputError {
  const cause = `The geometry reaches x = ${formatQuantity(x, "m")}, a negative radius: x is the radius in axisymmetric coordinates.`;
  return new InputError(`${cause} Draw only the half with x ≥ 0${fix}.`, path);
}

/** The least x between the ends of an arc, or Infinity if it is least at an end. */
function leftmostOfArc(from: Point, { to, arc }: OutlineEdge): number {
  if (!arc) return Infinity;
  const [cx, cy] = arc.center;
  const sense = arc.clockwise ? -1 : 1;
  const start = Math.atan2(from[1] - cy, from[0] - cx);
  const turnTo = (angle: number): number => (((sense * (angle - start)) % FULL_TURN) + FULL_TURN) % FULL_TURN;
  const sweep = turnTo(Math.atan2(to[1] - cy, to[0] - cx)) || FULL_TURN;
  return turnTo(Math.PI) < sweep ? cx - Math.hypot(to[0] - cx, to[1] - cy) : Infinity;
}

/** Refuses outlines that cross the axis of revolution. */
export function checkOutlineRadii(regions: readonly Region[]): void {
  for (const loop of regions.flatMap(({ outline, holes = [] }) => [outline, ...holes])) {
    const least = -AXIS_TOLERANCE * reachOf(loop);
    for (const { to, path = [] } of loop) if (to[0] < least) throw negativeRadius(to[0], path);
    loop.forEach((edge, k) => {
      const x = leftmostOfArc(loop[(k + loop.length - 1) % loop.length].to, edge);
      if (x < least) throw negativeRadius(x, edge.path ?? [], ', and check the arc\'s "clockwise"');
    });
  }
}

/** Refuses an imported geometry that crosses the axis of revolution. */
export function checkMeshRadii({ points, segments }: Mesh, path: CasePath): void {
  let least = 0;
  let reach = 0;
  for (let k = 0; k < points.length; k += 2) {
    least = Math.min(least, points[k]);
    reach = Math.max(reach, Math.abs(points[k]), Math.abs(points[k + 1]));
  }
  for (const { from, to, bulge } of segments) {
    if (bulge) least = Math.min(least, (points[2 * from] + points[2 * to]) / 2 + bulge[0] / 4);
  }
  if (least < -AXIS_TOLERANCE * reach) throw negativeRadius(least, path);
}

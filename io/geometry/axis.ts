import { type CasePath, InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Mesh, Point } from "../../mesh/mesh.ts";
import type { OutlineCurve, OutlineEdge, Region } from "../../mesh/outline.ts";
import { SampledCurve } from "../../mesh/parametric/sampled.ts";
import { peakBetween } from "../../solvers/numerics/search.ts";
import { type Edge, reachOf } from "./outline.ts";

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

function checkCurveRadii(drawn: OutlineCurve, least: number): void {
  const curve = new SampledCurve(drawn, drawn.path ?? []);
  const { samples } = curve;
  const leftmost = samples
    .map((sample, k) => {
      const [before, after] = [samples[k - 1] ?? sample, samples[k + 1] ?? sample];
      if (sample.x >= Math.max(before.x, after.x) || sample.x > Math.min(before.x, after.x)) return sample;
      return curve.at(peakBetween((s) => -curve.at(s).x, before.s, sample.s, after.s, curve.accuracy));
    })
    .reduce((best, sample) => (sample.x < best.x ? sample : best));
  if (leftmost.x >= least - AXIS_TOLERANCE * curve.size) return;
  curve.checkContinuous(leftmost);
  throw negativeRadius(leftmost.x, curve.path, `; the curve is furthest from it where ${curve.formatSample(leftmost)}`);
}

/** Refuses outlines that cross the axis of revolution. */
export function checkOutlineRadii(regions: readonly Region<Edge>[]): void {
  for (const loop of regions.flatMap(({ outline, holes = [] }) => [outline, ...holes])) {
    const least = -AXIS_TOLERANCE * reachOf(loop);
    for (const edge of loop) if ("curve" in edge) checkCurveRadii(edge, least);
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

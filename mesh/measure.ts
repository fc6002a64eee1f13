import { rootBetween } from "../solvers/numerics/search.ts";
import { bulgeSlope, bulgeValue } from "./bulge.ts";
import { triangleOf } from "./delaunay/triangulation.ts";
import { type Mesh, type Segment, twiceArea } from "./mesh.ts";
import { rangeOf } from "./refined/coarse-mesh.ts";
import { segmentAt } from "./refined/curve.ts";
import { SideIndex } from "./sides.ts";

export interface MeshMeasures {
  /** In m². */
  readonly area: number;
  readonly regionAreas: number[];
  /** The length in metres of the segments that bear each name. */
  readonly edgeLengths: Map<string, number>;
}

/** Five Gauss points on each of eight panels of [−1, 1], as [z, weight]: exact to rounding for a segment's curve. */
const RULE = Array.from({ length: 8 }, (_, panel) =>
  [-2, -1, 0, 1, 2].map((k) => {
    const sign = Math.abs(k) === 2 ? 1 : -1;
    const node = (Math.sign(k) * Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7))) / 3;
    const weight = k === 0 ? 128 / 225 : (322 - 13 * sign * Math.sqrt(70)) / 900;
    return [(2 * panel - 7 + node) / 8, weight / 8];
  }),
).flat();

/** A segment's length, and the area by which it bulges to the right of its chord. */
function measureSegment(points: Float64Array, { from, to, bulge }: Segment): { length: number; lens: number } {
  const chord = [points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]];
  if (!bulge) return { length: Math.hypot(chord[0], chord[1]), lens: 0 };
  let [length, lens] = [0, 0];
  for (const [z, weight] of RULE) {
    const blend = (1 - z * z) / 4;
    const [x, y] = [0, 1].map((axis) => blend * bulgeValue(bulge, axis, z));
    const [dx, dy] = [0, 1].map((axis) => blend * bulgeSlope(bulge, axis, z) - (z / 2) * bulgeValue(bulge, axis, z));
    length += weight * Math.hypot(chord[0] / 2 + dx, chord[1] / 2 + dy);
    lens += (weight * (x * (chord[1] + dy) - y * (chord[0] + dx))) / 2;
  }
  return { length, lens };
}

/** The least and the greatest coordinate along an axis, of the vertices and of the parametric curves between them. */
export function extentOf(mesh: Mesh, axis: number): [least: number, most: number] {
  let [least, most] = rangeOf(mesh.points, axis);
  for (const segment of mesh.segments) {
    const slope = (s: number): number => segmentAt(mesh, segment, s).tangent[axis];
    if (!segment.parametric || slope(0) * slope(1) >= 0) continue;
    const turn = segmentAt(mesh, segment, rootBetween(slope, [0, slope(0)], [1, slope(1)])).at[axis];
    [least, most] = [Math.min(least, turn), Math.max(most, turn)];
  }
  return [least, most];
}

/** Areas and lengths, with curved edges counted exactly. */
export function measureMesh({ points, triangles, region, regionNames, segments }: Mesh): MeshMeasures {
  const regionAreas = regionNames.map(() => 0);
  for (let t = 0; t < region.length; t++) {
    regionAreas[region[t]] += twiceArea(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) / 2;
  }
  const sides = segments.some(({ bulge }) => bulge) ? new SideIndex(triangles, points.length / 2) : null;
  const edgeLengths = new Map<string, number>();
  for (const segment of segments) {
    const { length, lens } = measureSegment(points, segment);
    for (const name of segment.names) edgeLengths.set(name, (edgeLengths.get(name) ?? 0) + length);
    if (!sides) continue;
    const [left, right] = [sides.find(segment.from, segment.to), sides.find(segment.to, segment.from)];
    if (left >= 0) regionAreas[region[triangleOf(left)]] += lens;
    if (right >= 0) regionAreas[region[triangleOf(right)]] -= lens;
  }
  return { area: regionAreas.reduce((sum, area) => sum + area, 0), regionAreas, edgeLengths };
}

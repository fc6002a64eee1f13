import { formatPoint } from "../base/format.ts";
import { evenness } from "./bulge.ts";
import { next, previous, triangleOf, turn } from "./delaunay/triangulation.ts";
import type { Mesh, Segment } from "./mesh.ts";
import { SideIndex } from "./sides.ts";

/** Throws an Error that says how a mesh breaks the promises of its type, if it does. */
export function checkMesh({ points, triangles, region, regionNames, segments }: Mesh): void {
  const vertexCount = points.length / 2;
  const fail = (fault: string, vertex?: number): never => {
    const place = vertex === undefined ? "" : ` at ${formatPoint(points[2 * vertex], points[2 * vertex + 1])}`;
    throw new Error(`Invalid mesh: ${fault}${place}.`);
  };
  const isVertex = (vertex: number): boolean => vertex >= 0 && vertex < vertexCount;
  if (region.length === 0 || triangles.length !== 3 * region.length) fail("the triangles and regions do not match");
  if (!points.every(Number.isFinite)) fail("a coordinate is not finite");
  if (!triangles.every(isVertex)) fail("a triangle names a missing vertex");
  if (!region.every((k) => k >= 0 && k < regionNames.length)) fail("a triangle names a missing region");
  const isUsed = new Uint8Array(vertexCount);
  for (const vertex of triangles) isUsed[vertex] = 1;
  if (isUsed.includes(0)) fail("an unused vertex", isUsed.indexOf(0));

  const index = new SideIndex(triangles, vertexCount);
  const segmentOn = new Map<number, Segment>();
  for (const segment of segments) {
    const { from, to, open } = segment;
    if (!isVertex(from) || !isVertex(to)) fail("a segment names a missing vertex");
    const sides = [index.find(from, to), index.find(to, from)].filter((side) => side >= 0);
    if (sides.length === 0) fail("a segment is no side of a triangle", from);
    if (open && sides.length === 2) fail("an open segment is inside", from);
    if (segmentOn.has(sides[0])) fail("a segment is listed twice", from);
    for (const side of sides) segmentOn.set(side, segment);
  }
  for (let side = 0; side < triangles.length; side++) {
    const [from, to] = [triangles[side], triangles[next(side)]];
    if (index.find(from, to) !== side) fail("triangles overlap", from);
    const twin = index.find(to, from);
    const divides = twin < 0 || region[triangleOf(twin)] !== region[triangleOf(side)];
    if (divides && !segmentOn.has(side)) fail("a boundary or interface has no segment", from);
  }
  for (let t = 0; t < region.length; t++) {
    const [a, b, c] = [2 * triangles[3 * t], 2 * triangles[3 * t + 1], 2 * triangles[3 * t + 2]];
    if (turn(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1]) <= 0) {
      fail("a triangle is flat or clockwise", a / 2);
    }
    const sides = [3 * t, 3 * t + 1, 3 * t + 2];
    const curved = sides.map((side) => {
      const segment = segmentOn.get(side);
      return segment?.bulge ? { bulge: segment.bulge, reversed: segment.from !== triangles[side] } : null;
    });
    if (curved.every((side) => side === null)) continue;
    const isTip = sides.map((side) => segmentOn.has(side) && segmentOn.has(previous(side)));
    if (!(evenness(points, triangles.subarray(3 * t, 3 * t + 3), curved, isTip, 12) > 0)) {
      fail("a curved triangle folds over", a / 2);
    }
  }
}

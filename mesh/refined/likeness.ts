// A change in a dimension of a cell usually moves the vertices of its mesh, and leaves its triangles as they were.

import { areEqual } from "../../base/equal.ts";
import { type Segment, twiceArea } from "../mesh.ts";
import type { CoarseMesh } from "./coarse-mesh.ts";
import { endCorner, startCorner } from "./topology.ts";

/** Two shapes are the same if they differ by no more than this part of each triangle's height, which is rounding. */
const ROUNDING = 2e-14;

function isSameSegment(a: Segment, b: Segment): boolean {
  return a.from === b.from && a.to === b.to && a.open === b.open && areEqual(a.names, b.names);
}

/** Whether two meshes differ at most in where their vertices lie and in how their curved edges bend. */
export function haveSameTriangles(a: CoarseMesh, b: CoarseMesh): boolean {
  if (a === b) return true;
  const [own, other] = [a.mesh, b.mesh];
  return (
    areEqual(a.vertices, b.vertices) &&
    areEqual(a.region, b.region) &&
    areEqual(a.curved, b.curved) &&
    own.oneDimensional === other.oneDimensional &&
    own.shells === other.shells &&
    own.segments.length === other.segments.length &&
    own.segments.every((segment, k) => isSameSegment(segment, other.segments[k]))
  );
}

function lengthOf({ points, vertices }: CoarseMesh, side: number): number {
  const [from, to] = [2 * vertices[startCorner(side)], 2 * vertices[endCorner(side)]];
  return Math.hypot(points[to] - points[from], points[to + 1] - points[from + 1]);
}

/** For two meshes of the same triangles, the greatest factor by which a side has grown or shrunk beside the whole. */
export function distortion(a: CoarseMesh, b: CoarseMesh): number {
  let most = 1;
  for (let side = 0; side < 3 * a.innerCount && a !== b; side++) {
    const ratio = (lengthOf(a, side) * b.size) / (lengthOf(b, side) * a.size);
    most = Math.max(most, ratio, 1 / ratio);
  }
  return most;
}

/** For two meshes of the same triangles, whether one is the other magnified about the origin. */
export function areSimilar(a: CoarseMesh, b: CoarseMesh): boolean {
  if (a === b) return true;
  const scale = b.size / a.size;
  const isScaled = (own: number, other: number, slack: number): boolean => Math.abs(scale * own - other) <= slack;
  for (let first = 0; first < 3 * a.innerCount; first += 3) {
    const sides = [first, first + 1, first + 2];
    const area = Math.abs(twiceArea(b.points, b.vertices[first], b.vertices[first + 1], b.vertices[first + 2]));
    const slack = (ROUNDING * area) / Math.max(...sides.map((side) => lengthOf(b, side)));
    for (const side of sides) {
      const at = 2 * a.vertices[side];
      if (!isScaled(a.points[at], b.points[at], slack) || !isScaled(a.points[at + 1], b.points[at + 1], slack))
        return false;
      const [own, other] = [a, b].map(({ mesh }) => mesh.segments[a.segmentOf[side]]?.bulge ?? []);
      for (let k = 0; k < Math.max(own.length, other.length); k++)
        if (!isScaled(own[k] ?? 0, other[k] ?? 0, slack)) return false;
    }
  }
  return true;
}

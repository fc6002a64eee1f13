import { DisjointSets } from "../base/disjoint-sets.ts";
import { integers } from "../base/pool.ts";
import type { Elements } from "../mesh/refined/elements.ts";
import { endCorner, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import type { FieldLayout } from "./layout.ts";

/** The part of a `Space` that says how its elements are joined. */
interface Connectivity {
  readonly elements: Elements;
  partOf(layout: FieldLayout, element: number): number;
  joinedTwin(layout: FieldLayout, side: number): number;
}

/** Corners that share a value have the same node. */
export interface Nodes {
  readonly nodeOf: Int32Array;
  readonly count: number;
}

/** One fan of elements around a vertex ends in two sides, or in none. */
const FAN_ENDS = 2;

/** Gives each vertex one node. On a cut, or where two parts only touch, each fan of elements gets its own. */
export function findNodes(space: Connectivity, layout: FieldLayout): Nodes {
  const { vertices, vertexCount, count } = space.elements;
  const ends = integers(vertexCount);
  let most = 0;
  for (let element = 0; element < count; element++) {
    if (space.partOf(layout, element) < 0) continue;
    for (let side = 3 * element; side < 3 * element + 3; side++) {
      if (space.joinedTwin(layout, side) >= 0) continue;
      most = Math.max(most, ++ends[vertices[startCorner(side)]], ++ends[vertices[endCorner(side)]]);
    }
  }
  if (most <= FAN_ENDS) return { nodeOf: vertices, count: vertexCount };

  const nodeOf = vertices.slice();
  const shared: number[] = [];
  for (let corner = 0; corner < nodeOf.length; corner++) {
    if (ends[vertices[corner]] > FAN_ENDS) nodeOf[corner] = vertexCount + shared.push(corner) - 1;
  }
  const fans = new DisjointSets(shared.length);
  for (const corner of shared) {
    const element = triangleOf(corner);
    for (let side = 3 * element; side < 3 * element + 3 && space.partOf(layout, element) >= 0; side++) {
      const twin = side === corner ? -1 : space.joinedTwin(layout, side);
      if (twin < 0) continue;
      const other = startCorner(side) === corner ? startCorner(twin) : endCorner(twin);
      fans.join(nodeOf[corner] - vertexCount, nodeOf[other] - vertexCount);
    }
  }
  for (let k = 0; k < shared.length; k++) nodeOf[shared[k]] = vertexCount + fans.find(k);
  return { nodeOf, count: vertexCount + shared.length };
}

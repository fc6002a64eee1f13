import { DisjointSets } from "../base/disjoint-sets.ts";
import { integers } from "../base/pool.ts";
import type { Leaves } from "../mesh/refined/leaves.ts";
import { endCorner, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import type { FieldLayout } from "./layout.ts";

/** The part of a `Space` that says how its elements are joined. */
interface Connectivity {
  readonly leaves: Leaves;
  partOf(layout: FieldLayout, leaf: number): number;
  joinedTwin(layout: FieldLayout, side: number): number;
}

/** Corners that share a value have the same node. */
export interface Nodes {
  readonly nodeOf: Int32Array;
  readonly count: number;
}

/** One fan of leaves around a vertex ends in two sides, or in none. */
const FAN_ENDS = 2;

/** A vertex is one node, unless it lies on a cut or where two parts merely touch: there each fan is one. */
export function findNodes(space: Connectivity, layout: FieldLayout): Nodes {
  const { vertices, vertexCount, count } = space.leaves;
  const ends = integers(vertexCount);
  let most = 0;
  for (let leaf = 0; leaf < count; leaf++) {
    if (space.partOf(layout, leaf) < 0) continue;
    for (let side = 3 * leaf; side < 3 * leaf + 3; side++) {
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
    const leaf = triangleOf(corner);
    for (let side = 3 * leaf; side < 3 * leaf + 3 && space.partOf(layout, leaf) >= 0; side++) {
      const twin = side === corner ? -1 : space.joinedTwin(layout, side);
      if (twin < 0) continue;
      const other = startCorner(side) === corner ? startCorner(twin) : endCorner(twin);
      fans.join(nodeOf[corner] - vertexCount, nodeOf[other] - vertexCount);
    }
  }
  for (let k = 0; k < shared.length; k++) nodeOf[shared[k]] = vertexCount + fans.find(k);
  return { nodeOf, count: vertexCount + shared.length };
}

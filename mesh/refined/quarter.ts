import { doubles, integers } from "../../base/pool.ts";
import { Elements } from "./elements.ts";
import { edgeOf, endCorner, startCorner } from "./topology.ts";

/** The corners of the four children. Nodes 0 to 2 are the parent's corners, and 3 + k is the middle of its side k. */
const CHILDREN = [
  [0, 4, 5],
  [1, 3, 5],
  [2, 3, 4],
  [3, 4, 5],
];

/** Cuts every element into four that are similar to it, by joining the middles of its sides. Curves stay exact. */
export function quarter(old: Elements): Elements {
  const middleOf = integers(3 * old.count);
  let { vertexCount } = old;
  for (let side = 0; side < middleOf.length; side++) {
    const edge = edgeOf(old.topology, side);
    middleOf[side] = edge === side ? vertexCount++ : middleOf[edge];
  }
  const vertices = integers(12 * old.count);
  const corners = doubles(36 * old.count);
  const coarseTriangle = integers(4 * old.count);
  const vertexAt = new Int32Array(6);
  const coordinates = new Float64Array(18);
  for (let element = 0, child = 0; element < old.count; element++) {
    for (let k = 0, side = 3 * element; k < 3; k++, side++) {
      vertexAt[k] = old.vertices[side];
      vertexAt[3 + k] = middleOf[side];
      for (let i = 0; i < 3; i++) {
        coordinates[3 * k + i] = old.coordinate(side, i);
        coordinates[9 + 3 * k + i] = (old.coordinate(startCorner(side), i) + old.coordinate(endCorner(side), i)) / 2;
      }
    }
    for (const nodes of CHILDREN) {
      for (const node of nodes) {
        // An element lists its vertices in ascending order.
        let corner = 3 * child;
        for (const other of nodes) if (vertexAt[other] < vertexAt[node]) corner++;
        vertices[corner] = vertexAt[node];
        for (let i = 0; i < 3; i++) corners[3 * corner + i] = coordinates[3 * node + i];
      }
      coarseTriangle[child++] = old.coarseTriangle[element];
    }
  }
  return new Elements(old.coarse, vertexCount, vertices, coarseTriangle, corners);
}

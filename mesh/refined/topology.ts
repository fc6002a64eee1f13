import { integers } from "../../base/pool.ts";

/** Side k of a triangle lies opposite corner k, and runs from corner `SIDE_START[k]` to corner `SIDE_END[k]`. */
export const SIDE_START = [1, 0, 0] as const;
export const SIDE_END = [2, 2, 1] as const;

export interface Topology {
  /** The side that lies on the same edge in the neighbouring triangle, or −1. */
  readonly twin: Int32Array;
}

/** Pairs up the sides of triangles whose vertices are in ascending order. */
export function buildTopology(vertices: Int32Array, vertexCount: number): Topology {
  const sides = vertices.length;
  // Until its twin comes, a side waits in a list that is threaded through `twin` itself. Lists hang on the higher
  // vertex: the lowest ones, at infinity, may have thousands of neighbours.
  const twin = integers(sides);
  const head = integers(vertexCount).fill(-1);
  for (let side = 0; side < sides; side++) {
    const low = vertices[startCorner(side)];
    const high = vertices[endCorner(side)];
    let before = -1;
    let other = head[high];
    for (; other >= 0 && vertices[startCorner(other)] !== low; other = twin[other]) before = other;
    if (other < 0) {
      twin[side] = head[high];
      head[high] = side;
      continue;
    }
    if (before < 0) head[high] = twin[other];
    else twin[before] = twin[other];
    twin[side] = other;
    twin[other] = side;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let side = head[vertex], next = 0; side >= 0; side = next) {
      next = twin[side];
      twin[side] = -1;
    }
  }
  return { twin };
}

/** Names the edge that a side lies on, by the lower of its sides. */
export function edgeOf({ twin }: Topology, side: number): number {
  return twin[side] < 0 ? side : Math.min(side, twin[side]);
}

export function triangleOf(side: number): number {
  return (side / 3) | 0;
}

/** The corners (3·triangle + k) at which a side starts and ends. */
export function startCorner(side: number): number {
  return side - (side % 3) + SIDE_START[side % 3];
}

export function endCorner(side: number): number {
  return side - (side % 3) + SIDE_END[side % 3];
}

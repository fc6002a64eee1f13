/** Side k of a triangle lies opposite corner k, and runs from corner `SIDE_START[k]` to corner `SIDE_END[k]`. */
export const SIDE_START = [1, 0, 0] as const;
export const SIDE_END = [2, 2, 1] as const;

export interface Topology {
  readonly edgeCount: number;
  /** The edge of each side (3·triangle + k). */
  readonly edgeOf: Int32Array;
  /** The side that lies on the same edge in the neighbouring triangle, or −1. */
  readonly twin: Int32Array;
}

/** Pairs up the sides of triangles whose vertices are in ascending order. */
export function buildTopology(vertices: Int32Array, vertexCount: number): Topology {
  const sides = vertices.length;
  const edgeOf = new Int32Array(sides);
  const twin = new Int32Array(sides).fill(-1);
  // Lists hang on the higher vertex: the lowest ones, at infinity, may have thousands of neighbours.
  const head = new Int32Array(vertexCount).fill(-1);
  const next = new Int32Array(sides);
  let edgeCount = 0;
  for (let side = 0; side < sides; side++) {
    const k = side % 3;
    const low = vertices[side - k + SIDE_START[k]];
    const high = vertices[side - k + SIDE_END[k]];
    let other = head[high];
    while (other >= 0 && vertices[other - (other % 3) + SIDE_START[other % 3]] !== low) other = next[other];
    if (other >= 0) {
      twin[side] = other;
      twin[other] = side;
      edgeOf[side] = edgeOf[other];
    } else {
      next[side] = head[high];
      head[high] = side;
      edgeOf[side] = edgeCount++;
    }
  }
  return { edgeCount, edgeOf, twin };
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

import { next } from "./delaunay/triangulation.ts";

/** Finds the sides of triangles by their ends. Side 3t + k runs from corner k of triangle t to the next. */
export class SideIndex {
  /** The sides, grouped by the vertex at which they start. */
  private readonly sides: Int32Array;
  private readonly ends: Int32Array;
  private readonly first: Int32Array;

  constructor(triangles: Int32Array, vertexCount: number) {
    const first = new Int32Array(vertexCount + 2);
    for (let side = 0; side < triangles.length; side++) first[triangles[side] + 2]++;
    for (let k = 2; k < first.length; k++) first[k] += first[k - 1];
    // Placed in the order of their ends, so that a vertex of many triangles can be searched by halves.
    const byEnd = new Int32Array(triangles.length);
    const slot = first.slice(1);
    for (let side = 0; side < triangles.length; side++) byEnd[slot[triangles[next(side)]]++] = side;
    this.sides = new Int32Array(triangles.length);
    this.ends = new Int32Array(triangles.length);
    for (const side of byEnd) {
      const at = first[triangles[side] + 1]++;
      this.sides[at] = side;
      this.ends[at] = triangles[next(side)];
    }
    this.first = first;
  }

  /** The lowest side that runs from one vertex to another, or −1. */
  find(from: number, to: number): number {
    let low = this.first[from];
    for (let high = this.first[from + 1]; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] < to) low = middle + 1;
      else high = middle;
    }
    return low < this.first[from + 1] && this.ends[low] === to ? this.sides[low] : -1;
  }
}

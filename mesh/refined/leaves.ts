import type { Roots } from "./roots.ts";
import { buildTopology, SIDE_END, SIDE_START, type Topology, triangleOf } from "./topology.ts";

/**
 * A conforming refinement of the roots. A leaf keeps all three barycentric coordinates of each corner. Those that
 * are near zero keep their full precision, so grading toward a root's corner has no floor.
 */
export class Leaves {
  readonly count: number;
  readonly topology: Topology;

  constructor(
    readonly roots: Roots,
    /** The roots' vertices keep their numbers. */
    readonly vertexCount: number,
    /** Three for each leaf, ascending. */
    readonly vertices: Int32Array,
    /** Never descending. */
    readonly root: Int32Array,
    /** Nine for each leaf; null when the leaves are the roots. */
    private readonly corners: Float64Array | null,
  ) {
    this.count = root.length;
    this.topology = corners ? buildTopology(vertices, vertexCount) : roots.topology;
  }

  static of(roots: Roots): Leaves {
    const known = undivided.get(roots);
    if (known) return known;
    const root = new Int32Array(roots.count);
    for (let k = 0; k < roots.count; k++) root[k] = k;
    const leaves = new Leaves(roots, roots.vertexCount, roots.vertices, root, null);
    undivided.set(roots, leaves);
    return leaves;
  }

  get areRoots(): boolean {
    return this.corners === null;
  }

  /** Coordinate k, in its root, of a corner (3·leaf + c). */
  coordinate(corner: number, k: number): number {
    if (this.corners) return this.corners[3 * corner + k];
    return corner % 3 === k ? 1 : 0;
  }

  region(leaf: number): number {
    return this.roots.region[this.root[leaf]];
  }

  isOuter(leaf: number): boolean {
    return this.root[leaf] >= this.roots.innerCount;
  }

  reachesInfinity(leaf: number): boolean {
    return this.vertices[3 * leaf] < this.roots.arcs.length;
  }

  /**
   * The factor by which a polynomial series on a leaf converges with each degree, if the function is singular only at
   * infinity (Bernstein's ellipse). It is 0 for an inner leaf, and 1 for a leaf that reaches infinity.
   */
  decayByInfinity(leaf: number): number {
    if (!this.isOuter(leaf)) return 0;
    const nearness = [0, 1, 2].map((c) => this.coordinate(3 * leaf + c, 1) + this.coordinate(3 * leaf + c, 2));
    const root = Math.sqrt(Math.min(...nearness) / Math.max(...nearness));
    return (1 - root) / (1 + root);
  }

  /** The segment that a side lies on, or −1. */
  segmentOf(side: number): number {
    if (!this.corners) return this.roots.segmentOf[side];
    const leaf = triangleOf(side);
    const start = 3 * leaf + SIDE_START[side % 3];
    const end = 3 * leaf + SIDE_END[side % 3];
    for (let k = 0; k < 3; k++) {
      if (this.coordinate(start, k) === 0 && this.coordinate(end, k) === 0) {
        return this.roots.segmentOf[3 * this.root[leaf] + k];
      }
    }
    return -1;
  }

  /** The coordinate that is largest in a leaf, and so the one whose differences have lost digits. */
  dominant(leaf: number): number {
    const a = this.coordinate(3 * leaf, 0);
    const b = this.coordinate(3 * leaf, 1);
    const c = this.coordinate(3 * leaf, 2);
    if (a >= b && a >= c) return 0;
    return b >= c ? 1 : 2;
  }

  /** Writes the change in the root's coordinates from one corner of a leaf to another. */
  difference(leaf: number, from: number, to: number, out: Float64Array, offset: number): void {
    if (!this.corners) {
      for (let k = 0; k < 3; k++) out[offset + k] = (k === to ? 1 : 0) - (k === from ? 1 : 0);
      return;
    }
    const skip = this.dominant(leaf);
    let sum = 0;
    for (let k = 0; k < 3; k++) {
      if (k === skip) continue;
      out[offset + k] = this.coordinate(3 * leaf + to, k) - this.coordinate(3 * leaf + from, k);
      sum += out[offset + k];
    }
    out[offset + skip] = -sum;
  }

  /** The squared length of a side, were its root straight. */
  squaredLength(side: number): number {
    const leaf = triangleOf(side);
    const { points, vertices } = this.roots;
    const first = 3 * this.root[leaf];
    this.difference(leaf, SIDE_START[side % 3], SIDE_END[side % 3], change, 0);
    let sum = 0;
    for (let axis = 0; axis < 2; axis++) {
      const origin = points[2 * vertices[first] + axis];
      const along =
        change[1] * (points[2 * vertices[first + 1] + axis] - origin) +
        change[2] * (points[2 * vertices[first + 2] + axis] - origin);
      sum += along * along;
    }
    return sum;
  }

  /** Writes the leaf's own barycentric coordinates of a point that is given in its root's. */
  localise(leaf: number, point: ArrayLike<number>, out: Float64Array): void {
    const skip = this.dominant(leaf);
    const i = (skip + 1) % 3;
    const j = (skip + 2) % 3;
    const u = this.coordinate(3 * leaf, i);
    const v = this.coordinate(3 * leaf, j);
    const u1 = this.coordinate(3 * leaf + 1, i) - u;
    const v1 = this.coordinate(3 * leaf + 1, j) - v;
    const u2 = this.coordinate(3 * leaf + 2, i) - u;
    const v2 = this.coordinate(3 * leaf + 2, j) - v;
    const determinant = u1 * v2 - u2 * v1;
    out[1] = ((point[i] - u) * v2 - u2 * (point[j] - v)) / determinant;
    out[2] = (u1 * (point[j] - v) - (point[i] - u) * v1) / determinant;
    out[0] = 1 - out[1] - out[2];
  }
}

const change = new Float64Array(3);
const undivided = new WeakMap<Roots, Leaves>();

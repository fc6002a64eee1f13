import type { CoarseMesh } from "./coarse-mesh.ts";
import { buildTopology, SIDE_END, SIDE_START, type Topology, triangleOf } from "./topology.ts";

/**
 * The elements: a conforming refinement of the coarse mesh. Each element keeps all three barycentric coordinates of
 * each of its corners, in its coarse triangle. Coordinates near zero keep their full relative precision, so grading
 * toward a vertex of the coarse mesh can go far below the rounding of x and y.
 */
export class Elements {
  readonly count: number;
  readonly topology: Topology;

  constructor(
    readonly coarse: CoarseMesh,
    /** The coarse triangles' vertices keep their numbers. */
    readonly vertexCount: number,
    /** The three vertices of each element, in ascending order. */
    readonly vertices: Int32Array,
    /** The coarse triangle that each element lies in. The elements are sorted by it. */
    readonly coarseTriangle: Int32Array,
    /** The nine barycentric coordinates of each element's corners. It is null if nothing has been divided. */
    private readonly corners: Float64Array | null,
    topology?: Topology,
  ) {
    this.count = coarseTriangle.length;
    this.topology = topology ?? (corners ? buildTopology(vertices, vertexCount) : coarse.topology);
  }

  static of(coarse: CoarseMesh): Elements {
    const known = undivided.get(coarse);
    if (known) return known;
    const coarseTriangle = new Int32Array(coarse.count);
    for (let k = 0; k < coarse.count; k++) coarseTriangle[k] = k;
    const elements = new Elements(coarse, coarse.vertexCount, coarse.vertices, coarseTriangle, null);
    undivided.set(coarse, elements);
    return elements;
  }

  /** The same division of a coarse mesh that has the same triangles, wherever its vertices lie. */
  movedTo(coarse: CoarseMesh): Elements {
    if (coarse === this.coarse) return this;
    return new Elements(coarse, this.vertexCount, this.vertices, this.coarseTriangle, this.corners, this.topology);
  }

  get areCoarse(): boolean {
    return this.corners === null;
  }

  /** Coordinate k, in its coarse triangle, of a corner (3·element + c). */
  coordinate(corner: number, k: number): number {
    if (this.corners) return this.corners[3 * corner + k];
    return corner % 3 === k ? 1 : 0;
  }

  region(element: number): number {
    return this.coarse.region[this.coarseTriangle[element]];
  }

  isOuter(element: number): boolean {
    return this.coarseTriangle[element] >= this.coarse.innerCount;
  }

  reachesInfinity(element: number): boolean {
    return this.vertices[3 * element] < this.coarse.arcs.length;
  }

  /**
   * The factor by which a polynomial series on an element converges with each degree, if the function is singular only at
   * infinity (Bernstein's ellipse). It is 0 for an inner element, and 1 for an element that reaches infinity.
   */
  decayByInfinity(element: number): number {
    if (!this.isOuter(element)) return 0;
    const nearness = [0, 1, 2].map((c) => this.coordinate(3 * element + c, 1) + this.coordinate(3 * element + c, 2));
    const root = Math.sqrt(Math.min(...nearness) / Math.max(...nearness));
    return (1 - root) / (1 + root);
  }

  /** The segment that a side lies on, or −1. */
  segmentOf(side: number): number {
    if (!this.corners) return this.coarse.segmentOf[side];
    const element = triangleOf(side);
    const start = 3 * element + SIDE_START[side % 3];
    const end = 3 * element + SIDE_END[side % 3];
    for (let k = 0; k < 3; k++) {
      if (this.coordinate(start, k) === 0 && this.coordinate(end, k) === 0) {
        return this.coarse.segmentOf[3 * this.coarseTriangle[element] + k];
      }
    }
    return -1;
  }

  /** The coordinate that is largest in an element, and so the one whose differences have lost digits. */
  dominant(element: number): number {
    const a = this.coordinate(3 * element, 0);
    const b = this.coordinate(3 * element, 1);
    const c = this.coordinate(3 * element, 2);
    if (a >= b && a >= c) return 0;
    return b >= c ? 1 : 2;
  }

  /** Writes the change in the coarse triangle's coordinates from one corner of an element to another. */
  difference(element: number, from: number, to: number, out: Float64Array, offset: number): void {
    if (!this.corners) {
      for (let k = 0; k < 3; k++) out[offset + k] = (k === to ? 1 : 0) - (k === from ? 1 : 0);
      return;
    }
    const skip = this.dominant(element);
    let sum = 0;
    for (let k = 0; k < 3; k++) {
      if (k === skip) continue;
      out[offset + k] = this.coordinate(3 * element + to, k) - this.coordinate(3 * element + from, k);
      sum += out[offset + k];
    }
    out[offset + skip] = -sum;
  }

  /** The squared length of a side, were its coarse triangle straight. */
  squaredLength(side: number): number {
    const element = triangleOf(side);
    this.difference(element, SIDE_START[side % 3], SIDE_END[side % 3], change, 0);
    return this.squaredChange(element);
  }

  /** The same between two points in or beside an element, which are given in its coarse triangle's coordinates. */
  squaredDistance(element: number, from: readonly number[], to: readonly number[]): number {
    const skip = this.dominant(element);
    for (let k = 0; k < 3; k++) change[k] = to[k] - from[k];
    change[skip] = -change[(skip + 1) % 3] - change[(skip + 2) % 3];
    return this.squaredChange(element);
  }

  private squaredChange(element: number): number {
    const { points, vertices } = this.coarse;
    const first = 3 * this.coarseTriangle[element];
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

  /** Writes the element's own barycentric coordinates of a point that is given in its coarse triangle's. */
  localise(element: number, point: ArrayLike<number>, out: Float64Array): void {
    const skip = this.dominant(element);
    const i = (skip + 1) % 3;
    const j = (skip + 2) % 3;
    const u = this.coordinate(3 * element, i);
    const v = this.coordinate(3 * element, j);
    const u1 = this.coordinate(3 * element + 1, i) - u;
    const v1 = this.coordinate(3 * element + 1, j) - v;
    const u2 = this.coordinate(3 * element + 2, i) - u;
    const v2 = this.coordinate(3 * element + 2, j) - v;
    const determinant = u1 * v2 - u2 * v1;
    out[1] = ((point[i] - u) * v2 - u2 * (point[j] - v)) / determinant;
    out[2] = (u1 * (point[j] - v) - (point[i] - u) * v1) / determinant;
    out[0] = 1 - out[1] - out[2];
  }
}

const change = new Float64Array(3);
const undivided = new WeakMap<CoarseMesh, Elements>();

import { copyOf, integers } from "../../base/pool.ts";
import { Elements } from "./elements.ts";
import { edgeOf, endCorner, startCorner } from "./topology.ts";

/** Each ring around a singular vertex is this fraction of the one outside it. */
export const GRADING = 0.25;

export interface Division {
  readonly elements: Elements;
  /** The element that each new one came from. */
  readonly parent: Int32Array;
  /** How many rings lie between a new element and the far side of its parent. */
  readonly ring: Int32Array;
}

/** A vertex, and its three coordinates in the coarse triangle at hand. */
export type Node = readonly [vertex: number, l0: number, l1: number, l2: number];

export class Divider {
  private readonly vertices: number[] = [];
  private readonly corners: number[] = [];
  private readonly parent: number[] = [];
  private readonly ring: number[] = [];
  /** The first new vertex on each edge. */
  private readonly firstOnEdge: Int32Array;
  private vertexCount: number;

  constructor(private readonly old: Elements) {
    this.firstOnEdge = integers(3 * old.count).fill(-1);
    this.vertexCount = old.vertexCount;
  }

  corner(corner: number): Node {
    const { old } = this;
    return [old.vertices[corner], old.coordinate(corner, 0), old.coordinate(corner, 1), old.coordinate(corner, 2)];
  }

  /** The k-th of `count` new vertices on a side, which lies `fraction` of the way from a to b. */
  between(side: number, k: number, count: number, a: Node, b: Node, fraction: number): Node {
    const edge = edgeOf(this.old.topology, side);
    if (this.firstOnEdge[edge] < 0) {
      this.firstOnEdge[edge] = this.vertexCount;
      this.vertexCount += count;
    }
    const mix = (i: 1 | 2 | 3): number => (1 - fraction) * a[i] + fraction * b[i];
    return [this.firstOnEdge[edge] + k, mix(1), mix(2), mix(3)];
  }

  add(parent: number, a: Node, b: Node, c: Node, ring = 0): void {
    const low = a[0] < b[0] ? a : b;
    const high = a[0] < b[0] ? b : a;
    this.addCorner(c[0] < low[0] ? c : low);
    this.addCorner(c[0] < low[0] ? low : c[0] < high[0] ? c : high);
    this.addCorner(c[0] < high[0] ? high : c);
    this.parent.push(parent);
    this.ring.push(ring);
  }

  private addCorner(node: Node): void {
    this.vertices.push(node[0]);
    this.corners.push(node[1], node[2], node[3]);
  }

  keep(element: number): void {
    this.add(element, this.corner(3 * element), this.corner(3 * element + 1), this.corner(3 * element + 2));
  }

  /** Adds two triangles, which share the shorter diagonal. The corners are given in order around the quadrilateral. */
  addQuadrilateral(parent: number, a: Node, b: Node, c: Node, d: Node): void {
    const [first, second] = [
      [a, c],
      [b, d],
    ].map(([from, to]) => this.old.squaredDistance(parent, from.slice(1), to.slice(1)));
    const [from, to, left, right] = first < second ? [a, c, b, d] : [b, d, a, c];
    this.add(parent, from, to, left);
    this.add(parent, from, to, right);
  }

  finish(): Division {
    const { old } = this;
    const parent = new Int32Array(this.parent);
    const coarseTriangle = parent.map((element) => old.coarseTriangle[element]);
    const vertices = new Int32Array(this.vertices);
    const elements = new Elements(old.coarse, this.vertexCount, vertices, coarseTriangle, copyOf(this.corners));
    return { elements, parent, ring: new Int32Array(this.ring) };
  }
}

/** Lays `rings[v]` rings, shrinking geometrically, around each vertex v. No side may join two such vertices. */
export function grade(elements: Elements, rings: Int32Array): Division {
  const divider = new Divider(elements);
  for (let element = 0; element < elements.count; element++) {
    const tip = [0, 1, 2].map((k) => 3 * element + k).find((corner) => rings[elements.vertices[corner]] > 0);
    if (tip === undefined) {
      divider.keep(element);
      continue;
    }
    const count = rings[elements.vertices[tip]];
    // Each ring is cut along its shorter diagonal, from the inner end of the longer ray to the outer end of the other.
    let [near, far] = [startCorner(tip), endCorner(tip)];
    if (elements.squaredLength(far) > (1 + 1e-6) * elements.squaredLength(near)) [near, far] = [far, near];
    const apex = divider.corner(tip);
    let [outerNear, outerFar] = [divider.corner(near), divider.corner(far)];
    for (let ring = 0; ring < count; ring++) {
      const innerNear = divider.between(far, ring, count, apex, outerNear, GRADING);
      const innerFar = divider.between(near, ring, count, apex, outerFar, GRADING);
      divider.add(element, outerNear, outerFar, innerFar, ring);
      divider.add(element, outerNear, innerFar, innerNear, ring);
      [outerNear, outerFar] = [innerNear, innerFar];
    }
    divider.add(element, apex, outerNear, outerFar, count);
  }
  return divider.finish();
}

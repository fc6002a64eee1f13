import { copyOf, integers } from "../../base/pool.ts";
import { Elements } from "./elements.ts";
import { edgeOf, endCorner, startCorner, triangleOf } from "./topology.ts";

/** Each ring around a singular vertex is this fraction of the one outside it. */
export const GRADING = 0.25;

/** An element is thin if its shortest side is less than this part of its longest. */
const NEEDLE_SIDE_RATIO = 0.125;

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

  /** Halves a thin element across its thickness, along its length, or both. */
  splitNeedle(base: number, across: boolean, along: boolean): void {
    const element = triangleOf(base);
    const [tip, a, b] = [base, startCorner(base), endCorner(base)].map((corner) => this.corner(corner));
    const middle = across ? this.between(base, 0, 1, a, b, 0.5) : undefined;
    if (middle && !along) {
      for (const end of [a, b]) this.add(element, tip, end, middle);
      return;
    }
    const [toA, toB] = [
      this.between(endCorner(base), 0, 1, tip, a, 0.5),
      this.between(startCorner(base), 0, 1, tip, b, 0.5),
    ];
    this.add(element, tip, toA, toB);
    this.add(element, toA, toB, middle ?? b);
    this.add(element, toA, a, middle ?? b);
    if (middle) this.add(element, toB, b, middle);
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

function longestSide(elements: Elements, element: number): number {
  let longest = 3 * element;
  for (let side = 3 * element + 1; side < 3 * element + 3; side++) {
    // The slack keeps rounding from deciding between equal sides.
    if (elements.squaredLength(side) > (1 + 1e-6) * elements.squaredLength(longest)) longest = side;
  }
  return longest;
}

/** The short side of an element that is long and thin, or −1. */
export function needleBase(elements: Elements, element: number): number {
  const lengths = [0, 1, 2].map((k) => elements.squaredLength(3 * element + k));
  const least = Math.min(...lengths);
  return least < NEEDLE_SIDE_RATIO ** 2 * Math.max(...lengths) ? 3 * element + lengths.indexOf(least) : -1;
}

/**
 * Halves the given sides. A triangle that has a side halved has its longest halved first (Rivara 1984),
 * which keeps the angles away from zero however often this is repeated. That would give a thin element a flat angle, so
 * in a `layered` mesh its two long sides are halved together, or its short side alone.
 */
export function bisect(elements: Elements, sides: readonly number[], layered = false): Division {
  const { twin } = elements.topology;
  const halved = new Uint8Array(twin.length);
  const waiting = [...sides];
  const baseOf = (element: number): number => (layered ? needleBase(elements, element) : -1);
  const follow = (side: number): void => {
    const base = baseOf(triangleOf(side));
    if (base < 0) waiting.push(longestSide(elements, triangleOf(side)));
    else if (side !== base) waiting.push(startCorner(base), endCorner(base));
  };
  for (let side = waiting.pop(); side !== undefined; side = waiting.pop()) {
    if (halved[side]) continue;
    halved[side] = 1;
    follow(side);
    if (twin[side] < 0) continue;
    halved[twin[side]] = 1;
    follow(twin[side]);
  }

  const divider = new Divider(elements);
  for (let element = 0; element < elements.count; element++) {
    if (!(halved[3 * element] || halved[3 * element + 1] || halved[3 * element + 2])) {
      divider.keep(element);
      continue;
    }
    const base = baseOf(element);
    if (base >= 0) {
      divider.splitNeedle(base, halved[base] === 1, halved[startCorner(base)] === 1);
      continue;
    }
    const longest = longestSide(elements, element);
    const apex = divider.corner(longest);
    const ends = [startCorner(longest), endCorner(longest)];
    const middle = divider.between(longest, 0, 1, divider.corner(ends[0]), divider.corner(ends[1]), 0.5);
    for (let k = 0; k < 2; k++) {
      const end = divider.corner(ends[k]);
      // The side from this end to the apex has the number of the corner opposite it.
      const side = ends[1 - k];
      if (halved[side]) {
        const half = divider.between(side, 0, 1, end, apex, 0.5);
        divider.add(element, end, middle, half);
        divider.add(element, half, middle, apex);
      } else divider.add(element, end, middle, apex);
    }
  }
  return divider.finish();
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

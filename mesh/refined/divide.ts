import { copyOf, integers } from "../../base/pool.ts";
import { Leaves } from "./leaves.ts";
import { edgeOf, endCorner, startCorner, triangleOf } from "./topology.ts";

/** Each ring around a singular vertex is this fraction of the one outside it. */
export const GRADING = 0.25;

/** A leaf is thin if its shortest side is less than this part of its longest. */
const NEEDLE_SIDE_RATIO = 0.125;

export interface Division {
  readonly leaves: Leaves;
  /** The leaf that each new one came from. */
  readonly parent: Int32Array;
  /** How many rings lie between a new leaf and the far side of its parent. */
  readonly ring: Int32Array;
}

/** A vertex, and its three coordinates in the root at hand. */
export type Node = readonly [vertex: number, l0: number, l1: number, l2: number];

export class Divider {
  private readonly vertices: number[] = [];
  private readonly corners: number[] = [];
  private readonly parent: number[] = [];
  private readonly ring: number[] = [];
  /** The first new vertex on each edge. */
  private readonly firstOnEdge: Int32Array;
  private vertexCount: number;

  constructor(private readonly old: Leaves) {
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

  keep(leaf: number): void {
    this.add(leaf, this.corner(3 * leaf), this.corner(3 * leaf + 1), this.corner(3 * leaf + 2));
  }

  /** Halves a thin leaf across its thickness, along its length, or both. */
  splitNeedle(base: number, across: boolean, along: boolean): void {
    const leaf = triangleOf(base);
    const [tip, a, b] = [base, startCorner(base), endCorner(base)].map((corner) => this.corner(corner));
    const middle = across ? this.between(base, 0, 1, a, b, 0.5) : undefined;
    if (middle && !along) {
      for (const end of [a, b]) this.add(leaf, tip, end, middle);
      return;
    }
    const [toA, toB] = [
      this.between(endCorner(base), 0, 1, tip, a, 0.5),
      this.between(startCorner(base), 0, 1, tip, b, 0.5),
    ];
    this.add(leaf, tip, toA, toB);
    this.add(leaf, toA, toB, middle ?? b);
    this.add(leaf, toA, a, middle ?? b);
    if (middle) this.add(leaf, toB, b, middle);
  }

  finish(): Division {
    const { old } = this;
    const parent = new Int32Array(this.parent);
    const root = parent.map((leaf) => old.root[leaf]);
    const vertices = new Int32Array(this.vertices);
    const leaves = new Leaves(old.roots, this.vertexCount, vertices, root, copyOf(this.corners));
    return { leaves, parent, ring: new Int32Array(this.ring) };
  }
}

function longestSide(leaves: Leaves, leaf: number): number {
  let longest = 3 * leaf;
  for (let side = 3 * leaf + 1; side < 3 * leaf + 3; side++) {
    // The slack keeps rounding from deciding between equal sides.
    if (leaves.squaredLength(side) > (1 + 1e-6) * leaves.squaredLength(longest)) longest = side;
  }
  return longest;
}

/** The short side of a leaf that is long and thin, or −1. */
export function needleBase(leaves: Leaves, leaf: number): number {
  const lengths = [0, 1, 2].map((k) => leaves.squaredLength(3 * leaf + k));
  const least = Math.min(...lengths);
  return least < NEEDLE_SIDE_RATIO ** 2 * Math.max(...lengths) ? 3 * leaf + lengths.indexOf(least) : -1;
}

/**
 * Halves the given sides. A triangle that has a side halved has its longest halved first (Rivara 1984),
 * which keeps the angles away from zero however often this is repeated. That would give a thin leaf a flat angle, so
 * in a `layered` mesh its two long sides are halved together, or its short side alone.
 */
export function bisect(leaves: Leaves, sides: readonly number[], layered = false): Division {
  const { twin } = leaves.topology;
  const halved = new Uint8Array(twin.length);
  const waiting = [...sides];
  const baseOf = (leaf: number): number => (layered ? needleBase(leaves, leaf) : -1);
  const follow = (side: number): void => {
    const base = baseOf(triangleOf(side));
    if (base < 0) waiting.push(longestSide(leaves, triangleOf(side)));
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

  const divider = new Divider(leaves);
  for (let leaf = 0; leaf < leaves.count; leaf++) {
    if (!(halved[3 * leaf] || halved[3 * leaf + 1] || halved[3 * leaf + 2])) {
      divider.keep(leaf);
      continue;
    }
    const base = baseOf(leaf);
    if (base >= 0) {
      divider.splitNeedle(base, halved[base] === 1, halved[startCorner(base)] === 1);
      continue;
    }
    const longest = longestSide(leaves, leaf);
    const apex = divider.corner(longest);
    const ends = [startCorner(longest), endCorner(longest)];
    const middle = divider.between(longest, 0, 1, divider.corner(ends[0]), divider.corner(ends[1]), 0.5);
    for (let k = 0; k < 2; k++) {
      const end = divider.corner(ends[k]);
      // The side from this end to the apex has the number of the corner opposite it.
      const side = ends[1 - k];
      if (halved[side]) {
        const half = divider.between(side, 0, 1, end, apex, 0.5);
        divider.add(leaf, end, middle, half);
        divider.add(leaf, half, middle, apex);
      } else divider.add(leaf, end, middle, apex);
    }
  }
  return divider.finish();
}

/** Lays `rings[v]` rings, shrinking geometrically, around each vertex v. No side may join two such vertices. */
export function grade(leaves: Leaves, rings: Int32Array): Division {
  const divider = new Divider(leaves);
  for (let leaf = 0; leaf < leaves.count; leaf++) {
    const tip = [0, 1, 2].map((k) => 3 * leaf + k).find((corner) => rings[leaves.vertices[corner]] > 0);
    if (tip === undefined) {
      divider.keep(leaf);
      continue;
    }
    const count = rings[leaves.vertices[tip]];
    // The diagonal from the inner end of the longer ray to the outer end of the shorter is the shorter one.
    let [near, far] = [startCorner(tip), endCorner(tip)];
    if (leaves.squaredLength(far) > (1 + 1e-6) * leaves.squaredLength(near)) [near, far] = [far, near];
    const apex = divider.corner(tip);
    let [outerNear, outerFar] = [divider.corner(near), divider.corner(far)];
    for (let ring = 0; ring < count; ring++) {
      const innerNear = divider.between(far, ring, count, apex, outerNear, GRADING);
      const innerFar = divider.between(near, ring, count, apex, outerFar, GRADING);
      divider.add(leaf, outerNear, outerFar, innerFar, ring);
      divider.add(leaf, outerNear, innerFar, innerNear, ring);
      [outerNear, outerFar] = [innerNear, innerFar];
    }
    divider.add(leaf, apex, outerNear, outerFar, count);
  }
  return divider.finish();
}

import { integers } from "../../base/pool.ts";
import { bisect, type Division, grade, needleBase } from "../../mesh/refined/divide.ts";
import type { Leaves } from "../../mesh/refined/leaves.ts";
import { locateLeaf, type RootPoint } from "../../mesh/refined/locate.ts";
import { endCorner, startCorner, triangleOf } from "../../mesh/refined/topology.ts";
import type { Refinement } from "../space.ts";

/** Rings to lay around a vertex. */
export interface Grading {
  /** The order of each new ring from the outside in, and last that of the leaves at the vertex. */
  readonly orders: readonly number[];
}

/** A point around which leaves are halved some times over. */
export interface Focus {
  readonly point: RootPoint;
  readonly times: number;
}

export interface Changes {
  readonly foci?: readonly Focus[];
  /** The new order of each leaf that is not graded. */
  readonly order: Uint8Array;
  readonly halve: readonly number[];
  /** Thin leaves follow a boundary layer, and keep their shape. */
  readonly layered?: boolean;
  readonly gradings: ReadonlyMap<number, Grading>;
}

export interface Refined extends Refinement {
  /** The leaf that each new one came from. */
  readonly parent: Int32Array;
}

/** The sides to halve so that a leaf shrinks. The short side of a stretched leaf is spared. */
export function longSides(leaves: Leaves, leaf: number): number[] {
  const sides = [3 * leaf, 3 * leaf + 1, 3 * leaf + 2];
  const lengths = sides.map((side) => leaves.squaredLength(side));
  return sides.filter((_, k) => lengths[k] > 0.2 * Math.max(...lengths));
}

/** Sides that stand in the way of rings: those that join two graded vertices, or face one under a wide angle. */
function obstacles(leaves: Leaves, gradings: Changes["gradings"]): number[] {
  const graded = new Uint8Array(leaves.vertexCount);
  for (const vertex of gradings.keys()) graded[vertex] = 1;
  const sides: number[] = [];
  for (let side = 0; side < 3 * leaves.count; side++) {
    const [start, end] = [startCorner(side), endCorner(side)];
    if (graded[leaves.vertices[start]] && graded[leaves.vertices[end]]) sides.push(side);
    else if (graded[leaves.vertices[side]]) {
      const [a, b, facing] = [start, end, side].map((k) => leaves.squaredLength(k));
      if (a + b - facing < 0.4 * Math.sqrt(a * b)) sides.push(side);
    }
  }
  return sides;
}

/** A side has the lower order of its two leaves, so a leaf gains little by being more than one above a neighbour. */
function level({ topology: { twin } }: Leaves, order: Uint8Array): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (let side = 0; side < twin.length; side++) {
      if (twin[side] < 0 || order[triangleOf(side)] >= order[triangleOf(twin[side])] - 1) continue;
      order[triangleOf(side)] = order[triangleOf(twin[side])] - 1;
      changed = true;
    }
  }
}

function inherited(order: Uint8Array, parent: Int32Array): Uint8Array {
  const orders = new Uint8Array(parent.length);
  for (let leaf = 0; leaf < parent.length; leaf++) orders[leaf] = order[parent[leaf]];
  return orders;
}

export function refine(old: Leaves, changes: Changes): Refined {
  const { gradings, foci = [], layered } = changes;
  let leaves = old;
  let parent: Int32Array = old.root.map((_, leaf) => leaf);
  const follow = (division: Division): void => {
    const before = parent;
    leaves = division.leaves;
    parent = division.parent.map((leaf) => before[leaf]);
  };
  const sides = [...changes.halve.flatMap((leaf) => longSides(old, leaf)), ...obstacles(old, gradings)];
  if (layered) sides.push(...changes.halve.map((leaf) => needleBase(old, leaf)).filter((side) => side >= 0));
  if (sides.length > 0) follow(bisect(old, sides, layered));
  const ungraded = leaves;
  let rings: Division | undefined;
  if (gradings.size > 0) {
    const counts = integers(leaves.vertexCount);
    for (const [vertex, { orders }] of gradings) counts[vertex] = orders.length - 1;
    rings = grade(leaves, counts);
    follow(rings);
  }
  let order = inherited(changes.order, parent);
  for (let leaf = 0; rings && leaf < leaves.count; leaf++) {
    for (let k = 0; k < 3; k++) {
      const grading = gradings.get(ungraded.vertices[3 * rings.parent[leaf] + k]);
      if (grading) order[leaf] = grading.orders[rings.ring[leaf]];
    }
  }
  for (let round = 0; foci.some(({ times }) => times > round); round++) {
    const holders = foci.filter(({ times }) => times > round).map(({ point }) => locateLeaf(leaves, point).leaf);
    const division = bisect(
      leaves,
      holders.flatMap((leaf) => longSides(leaves, leaf)),
      layered,
    );
    order = inherited(order, division.parent);
    follow(division);
  }
  level(leaves, order);
  return { leaves, order, parent };
}

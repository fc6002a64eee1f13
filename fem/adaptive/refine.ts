import { integers } from "../../base/pool.ts";
import { bisect } from "../../mesh/refined/bisect.ts";
import { type Cuts, needleBase } from "../../mesh/refined/closure.ts";
import { type Division, grade } from "../../mesh/refined/divide.ts";
import type { Elements } from "../../mesh/refined/elements.ts";
import { type CoarsePoint, locateElement } from "../../mesh/refined/locate.ts";
import { endCorner, startCorner, triangleOf } from "../../mesh/refined/topology.ts";
import type { Refinement } from "../space.ts";

/** Rings to lay around a vertex: the order of each from the outside in, and last that of the elements at the vertex. */
export type Grading = readonly number[];

/** A point around which elements are halved some times over. */
export interface Focus {
  readonly point: CoarsePoint;
  readonly times: number;
}

export interface Changes {
  readonly foci?: readonly Focus[];
  /** The new order of each element that is not graded. */
  readonly order: Uint8Array;
  readonly halve?: readonly number[];
  readonly cuts?: Cuts;
  /** Thin elements follow a boundary layer, and keep their shape. */
  readonly layered?: boolean;
  readonly gradings: ReadonlyMap<number, Grading>;
}

export interface Refined extends Refinement {
  /** The element that each new one came from. */
  readonly parent: Int32Array;
  /** For each old element, the one whose children may overlap it, or −1. */
  readonly partner?: Int32Array;
}

/** The sides to halve so that an element shrinks. The short side of a stretched element is spared. */
export function longSides(elements: Elements, element: number): number[] {
  const sides = [3 * element, 3 * element + 1, 3 * element + 2];
  const lengths = sides.map((side) => elements.squaredLength(side));
  return sides.filter((_, k) => lengths[k] > 0.2 * Math.max(...lengths));
}

/** Sides that stand in the way of rings: those that join two graded vertices, or face one under a wide angle. */
function obstacles(elements: Elements, gradings: Changes["gradings"]): number[] {
  const graded = new Uint8Array(elements.vertexCount);
  for (const vertex of gradings.keys()) graded[vertex] = 1;
  const sides: number[] = [];
  for (let side = 0; side < 3 * elements.count; side++) {
    const [start, end] = [startCorner(side), endCorner(side)];
    if (graded[elements.vertices[start]] && graded[elements.vertices[end]]) sides.push(side);
    else if (graded[elements.vertices[side]]) {
      const [a, b, facing] = [start, end, side].map((k) => elements.squaredLength(k));
      if (a + b - facing < 0.4 * Math.sqrt(a * b)) sides.push(side);
    }
  }
  return sides;
}

/** Raises each order to within one of its neighbours', since a side has the lower order of its two elements. */
function level({ topology: { twin } }: Elements, order: Uint8Array): void {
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
  for (let element = 0; element < parent.length; element++) orders[element] = order[parent[element]];
  return orders;
}

/** Makes the changes: halves elements, lays rings, halves around points, and evens out the orders. */
export function refine(old: Elements, changes: Changes): Refined {
  const { halve = [], gradings, foci = [], layered, cuts } = changes;
  let elements = old;
  let parent: Int32Array = old.coarseTriangle.map((_, element) => element);
  const follow = (division: Division): void => {
    const before = parent;
    elements = division.elements;
    parent = division.parent.map((element) => before[element]);
  };
  const sides = [...halve.flatMap((element) => longSides(old, element)), ...obstacles(old, gradings)];
  if (layered) sides.push(...halve.map((element) => needleBase(old, element)).filter((side) => side >= 0));
  const halves = sides.length > 0 || cuts ? bisect(old, sides, layered, cuts) : undefined;
  if (halves) follow(halves);
  const partner = halves?.partner;
  const ungraded = elements;
  let rings: Division | undefined;
  if (gradings.size > 0) {
    const counts = integers(elements.vertexCount);
    for (const [vertex, orders] of gradings) counts[vertex] = orders.length - 1;
    rings = grade(elements, counts);
    follow(rings);
  }
  // The children of two elements that were cut as one take the higher of their orders.
  const shared = changes.order.map((own, element) => Math.max(own, changes.order[partner?.[element] ?? -1] ?? 0));
  let order = inherited(shared, parent);
  for (let element = 0; rings && element < elements.count; element++) {
    for (let k = 0; k < 3; k++) {
      const grading = gradings.get(ungraded.vertices[3 * rings.parent[element] + k]);
      if (grading) order[element] = grading[rings.ring[element]];
    }
  }
  for (let round = 0; foci.some(({ times }) => times > round); round++) {
    const waiting = foci.filter(({ times }) => times > round);
    const around = waiting.flatMap(({ point }) => longSides(elements, locateElement(elements, point).element));
    const division = bisect(elements, around, layered);
    order = inherited(order, division.parent);
    follow(division);
  }
  level(elements, order);
  return { elements, order, parent, partner };
}

import { integers } from "../../base/pool.ts";
import { Closure, CUT, type Cuts, longestSide, pairUp, SHRINK, third } from "./closure.ts";
import { Divider, type Division, type Node } from "./divide.ts";
import type { Elements } from "./elements.ts";
import { endCorner, startCorner, triangleOf } from "./topology.ts";

export interface Bisection extends Division {
  /** For each old element, the one with which it was cut as a quadrilateral, or −1. Their children overlap both. */
  readonly partner: Int32Array;
}

function middleOf(divider: Divider, side: number): Node {
  return divider.between(side, 0, 1, divider.corner(startCorner(side)), divider.corner(endCorner(side)), 0.5);
}

/** Cuts two elements as one quadrilateral. Their common side is dropped, so four elements do the work of six. */
function splitPair(elements: Elements, divider: Divider, closure: Closure, diagonal: number): void {
  const [[m, near, far], [n, otherNear, otherFar]] = [diagonal, elements.topology.twin[diagonal]].map((side) => {
    const [cut] = closure.halvedSides(triangleOf(side)).filter((each) => each !== side);
    return [middleOf(divider, cut), divider.corner(side), divider.corner(third(side, cut))];
  });
  divider.addQuadrilateral(triangleOf(diagonal), m, near, otherFar, n);
  divider.addQuadrilateral(triangleOf(diagonal), n, otherNear, far, m);
}

/** Joins the middles of an element's halved sides to one another or, if there is only one, to the opposite corner. */
function splitDirectly(divider: Divider, element: number, sides: readonly number[]): void {
  const middles = sides.map((side) => middleOf(divider, side));
  const corners = sides.map((side) => divider.corner(side));
  if (sides.length === 1) {
    for (const end of [startCorner(sides[0]), endCorner(sides[0])])
      divider.add(element, corners[0], divider.corner(end), middles[0]);
  } else if (sides.length === 2) {
    divider.add(element, divider.corner(third(sides[0], sides[1])), middles[0], middles[1]);
    divider.addQuadrilateral(element, corners[0], corners[1], middles[0], middles[1]);
  } else {
    for (let k = 0; k < 3; k++) divider.add(element, corners[k], middles[(k + 1) % 3], middles[(k + 2) % 3]);
    divider.add(element, middles[0], middles[1], middles[2]);
  }
}

function splitFromLongest(elements: Elements, divider: Divider, halved: Uint8Array, element: number): void {
  const longest = longestSide(elements, element);
  const [apex, middle] = [divider.corner(longest), middleOf(divider, longest)];
  for (const corner of [startCorner(longest), endCorner(longest)]) {
    // The side from this end to the apex has the number of the corner opposite it.
    const [end, side] = [divider.corner(corner), third(corner, longest)];
    if (halved[side]) {
      const half = middleOf(divider, side);
      divider.add(element, end, middle, half);
      divider.add(element, half, middle, apex);
    } else divider.add(element, end, middle, apex);
  }
}

/**
 * Halves the given sides. A triangle that has a side halved has its longest halved first (Rivara 1984),
 * which keeps the angles away from zero however often this is repeated. That would give a thin element a flat angle, so
 * in a `layered` mesh its two long sides are halved together, or its short side alone. The elements of `cuts` keep their
 * level side whole, and so grow thinner. A cut spreads only as far as needles carry it.
 */
export function bisect(elements: Elements, sides: readonly number[], layered = false, cuts?: Cuts): Bisection {
  const closure = new Closure(elements, layered, cuts?.level);
  for (const side of sides) closure.halve(side, SHRINK);
  for (const element of cuts?.elements ?? []) {
    const level = cuts?.level[element] ?? -1;
    for (const side of [startCorner(level), endCorner(level)]) closure.halve(side, CUT);
  }
  closure.complete();
  const diagonals = cuts ? pairUp(elements, closure, cuts.level) : integers(elements.count).fill(-1);
  const partner = diagonals.map((side) => (side < 0 ? -1 : triangleOf(elements.topology.twin[side])));
  const divider = new Divider(elements);
  for (let element = 0; element < elements.count; element++) {
    const halved = closure.halvedSides(element);
    if (partner[element] > element) splitPair(elements, divider, closure, diagonals[element]);
    else if (partner[element] >= 0) continue;
    else if (halved.length === 0) divider.keep(element);
    else if (closure.shrinks[element] && closure.baseOf(element) < 0)
      splitFromLongest(elements, divider, closure.halved, element);
    else splitDirectly(divider, element, halved);
  }
  return { ...divider.finish(), partner };
}

// Which sides of a mesh are halved together.

import { integers } from "../../base/pool.ts";
import type { Elements } from "./elements.ts";
import { endCorner, startCorner, triangleOf } from "./topology.ts";

/** An element is a needle if its shortest side is less than this part of its longest. */
const NEEDLE_SIDE_RATIO = 0.125;
/** Two elements are cut as one only if each end of their common side has at least this weight in the far corner. */
const LEAST_CONVEXITY = 0.1;

/** Why a side is halved: for a cut in one direction, or so that elements shrink and keep their shape. */
export const [CUT, SHRINK] = [1, 2];

/** Elements that are to be halved in one direction only. */
export interface Cuts {
  readonly elements: readonly number[];
  /** For every element, the side along which its error hardly varies, or −1. A cut runs parallel to it. */
  readonly level: Int32Array;
}

export function longestSide(elements: Elements, element: number): number {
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

/** The corner, or the side, that is neither of two others of one element. */
export function third(a: number, b: number): number {
  return 9 * triangleOf(a) + 3 - a - b;
}

/** Finds all the sides that must be halved with some given ones, so that no angle becomes flat. */
export class Closure {
  readonly halved: Uint8Array;
  /** 1 for each element that is divided so as to keep its shape. */
  readonly shrinks: Uint8Array;
  private readonly waiting: number[] = [];

  constructor(
    private readonly elements: Elements,
    private readonly layered: boolean,
    private readonly level?: Int32Array,
  ) {
    this.halved = new Uint8Array(3 * elements.count);
    this.shrinks = new Uint8Array(elements.count);
  }

  baseOf(element: number): number {
    return this.layered ? needleBase(this.elements, element) : -1;
  }

  halvedSides(element: number): number[] {
    return [3 * element, 3 * element + 1, 3 * element + 2].filter((side) => this.halved[side]);
  }

  halve(side: number, reason: number): void {
    if (this.halved[side]) return;
    for (const each of [side, this.elements.topology.twin[side]]) {
      if (each < 0) continue;
      this.halved[each] = 1;
      if (reason === SHRINK) this.shrinks[triangleOf(each)] = 1;
      this.waiting.push(triangleOf(each));
    }
  }

  shrink(element: number): void {
    this.shrinks[element] = 1;
    this.waiting.push(element);
  }

  complete(): void {
    const { elements, halved, waiting } = this;
    for (let element = waiting.pop(); element !== undefined; element = waiting.pop()) {
      if (elements.isOuter(element)) this.shrinks[element] = 1;
      const shrinks = this.shrinks[element];
      const base = shrinks ? this.baseOf(element) : needleBase(elements, element);
      if (base < 0) {
        if (shrinks) this.halve(longestSide(elements, element), SHRINK);
        continue;
      }
      // A cut that enters a needle through a long side must leave it through another side.
      const [first, second] = [startCorner(base), endCorner(base)];
      if (halved[first] === halved[second]) continue;
      const other = halved[first] ? second : first;
      if (shrinks) this.halve(other, SHRINK);
      else if (!halved[base]) this.halve(this.level?.[element] === other ? base : other, CUT);
    }
  }
}

/** Whether two elements make a convex quadrilateral that is cut from one side to the opposite one, over this diagonal. */
function isQuadrilateral(elements: Elements, closure: Closure, diagonal: number, level: Int32Array): boolean {
  const sides = [diagonal, elements.topology.twin[diagonal]];
  const pair = sides.map(triangleOf);
  if (sides[1] < 0 || elements.coarseTriangle[pair[0]] !== elements.coarseTriangle[pair[1]]) return false;
  const rests = sides.map((side, k) => closure.halvedSides(pair[k]).filter((each) => each !== side));
  if (rests.some((rest, k) => rest.length !== 1 || level[pair[k]] === sides[k] || elements.isOuter(pair[k])))
    return false;
  if (elements.vertices[rests[0][0]] === elements.vertices[rests[1][0]]) return false;
  if (sides.every((side, k) => longestSide(elements, pair[k]) !== side)) return false;
  const local = new Float64Array(3);
  elements.localise(
    pair[0],
    [0, 1, 2].map((k) => elements.coordinate(sides[1], k)),
    local,
  );
  return [startCorner(diagonal), endCorner(diagonal)].every((corner) => local[corner % 3] > LEAST_CONVEXITY);
}

/**
 * Finds the diagonal of each element that is half of a quadrilateral, or −1. A cut along a lone needle would leave a flat
 * angle, so that needle shrinks instead.
 */
export function pairUp(elements: Elements, closure: Closure, level: Int32Array): Int32Array {
  const { twin } = elements.topology;
  const diagonals = integers(elements.count);
  for (let isSettled = false; !isSettled; ) {
    closure.complete();
    diagonals.fill(-1);
    isSettled = true;
    const isFree = (element: number): boolean =>
      diagonals[element] < 0 && (!closure.shrinks[element] || closure.baseOf(element) >= 0);
    for (let side = 0; side < twin.length; side++) {
      if (!closure.halved[side] || twin[side] < side || !isFree(triangleOf(side)) || !isFree(triangleOf(twin[side])))
        continue;
      if (!isQuadrilateral(elements, closure, side, level)) continue;
      for (const each of [side, twin[side]]) diagonals[triangleOf(each)] = each;
    }
    for (let element = 0; element < elements.count; element++) {
      if (diagonals[element] >= 0 || closure.shrinks[element] || closure.halvedSides(element).length !== 2) continue;
      const base = needleBase(elements, element);
      if (base < 0 || !closure.halved[base]) continue;
      closure.shrink(element);
      isSettled = false;
    }
  }
  return diagonals;
}

import { checkCount, checkUnknowns, type FixedMesh, SIZE_SLACK } from "../../forms/fixed-mesh.ts";
import { twiceArea } from "../../mesh/mesh.ts";
import { bisect } from "../../mesh/refined/bisect.ts";
import { Elements } from "../../mesh/refined/elements.ts";
import { quarter } from "../../mesh/refined/quarter.ts";
import { ringsOutTo } from "../adaptive/plan.ts";
import { refine } from "../adaptive/refine.ts";
import { MOST_ENTRIES } from "../adaptive/tuning.ts";
import { functionCount } from "../element/basis.ts";
import type { Layout } from "../layout.ts";

/** A mesh is quasi-uniform if a square of its size holds at most this many triangles, on average. Bisection gives 4 to 12. */
const MOST_PER_SQUARE = 16;
/** No mesh has fewer than equilateral triangles give. */
const FEWEST_PER_SQUARE = 4 / Math.sqrt(3);
/** In an axisymmetric cell, what lies beyond this many radii of the open edge changes a flux only by rounding. */
const FURTHEST_RING = 1e13;

/** Triangles that are yet to be quartered some times. */
export interface Unquartered {
  readonly elements: Elements;
  readonly quarterings: number;
}

export function longestSideOf(elements: Elements): number {
  let longest = 0;
  for (let side = 0; side < 3 * elements.count; side++) longest = Math.max(longest, elements.squaredLength(side));
  return Math.sqrt(longest);
}

function bisectedTo(size: number, start: Elements, check: (count: number) => void): Elements {
  const most = (size * (1 + SIZE_SLACK)) ** 2;
  for (let elements = start; ; ) {
    check(elements.count);
    const sides: number[] = [];
    for (let side = 0; side < 3 * elements.count; side++) if (elements.squaredLength(side) > most) sides.push(side);
    if (sides.length === 0) return elements;
    elements = bisect(elements, sides, true).elements;
  }
}

/** Rings carry the mesh beyond an open edge, out to the length at which storage, a reaction or a flow bends the fields. */
function withFarRings(elements: Elements, { coarse, problem }: Layout): Elements {
  const gradings = new Map<number, number[]>();
  coarse.arcs.forEach(({ radius }, vertex) => {
    const furthest = problem.axisymmetric ? FURTHEST_RING : Number.POSITIVE_INFINITY;
    const rings = ringsOutTo(Math.min(furthest, (problem.reach ?? 0) / radius));
    if (rings > 0) gradings.set(vertex, new Array(rings + 1).fill(1));
  });
  if (gradings.size === 0) return elements;
  return refine(elements, { order: new Uint8Array(elements.count).fill(1), gradings }).elements;
}

/**
 * Plans a mesh whose sides are no longer than the size, and refuses one that would be too large. Long sides are bisected
 * only until the mesh is quasi-uniform, and from there on every triangle is quartered. So half the size gives a nested mesh,
 * unless the drawing's own features are smaller than the size. Beyond an open edge, lengths are those of the mirror image inside.
 */
export function planTriangles(layout: Layout, { size, order, halvings }: FixedMesh): Unquartered {
  const { coarse, fields } = layout;
  let area = 0;
  let fieldArea = 0;
  for (let k = 0; k < coarse.count; k++) {
    const { points, vertices } = coarse;
    const own = Math.abs(twiceArea(points, vertices[3 * k], vertices[3 * k + 1], vertices[3 * k + 2])) / 2;
    area += own;
    for (const { part } of fields) if (part[k] >= 0) fieldArea += own;
  }
  const check = (count: number): void => {
    const weighed = (count * 4 ** halvings * fieldArea) / area;
    // A large mesh has half as many vertices as triangles, and each order adds a row of unknowns.
    checkUnknowns((weighed * order * order) / 2);
    checkCount(weighed * functionCount(order) ** 2, MOST_ENTRIES, "entries in its matrices");
  };
  check((FEWEST_PER_SQUARE * area) / size ** 2);
  let elements = Elements.of(coarse);
  const excess = longestSideOf(elements) / (size * (1 + SIZE_SLACK));
  let quarterings = Math.max(0, Math.ceil(Math.log2(excess)) - 1);
  for (; ; quarterings--) {
    const side = size * 2 ** quarterings;
    elements = bisectedTo(side, elements, check);
    if (quarterings === 0 || elements.count <= (MOST_PER_SQUARE * area) / side ** 2) break;
  }
  elements = withFarRings(elements, layout);
  check(elements.count * 4 ** quarterings);
  return { elements, quarterings: quarterings + halvings };
}

export function quartered({ elements, quarterings }: Unquartered): Elements {
  let divided = elements;
  for (let k = 0; k < quarterings; k++) divided = quarter(divided);
  return divided;
}

import { doubles } from "../base/pool.ts";
import { isVolume, regionsOf } from "../forms/selection.ts";
import { unknownOf, type WeakForm } from "../forms/terms.ts";
import { endCorner, SIDE_END, SIDE_START, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import { gaussRule } from "../solvers/numerics/gauss.ts";
import { functionCount, MAX_ORDER, projectValues, sideFunction, tabulate } from "./element/basis.ts";
import { Patcher } from "./patches.ts";
import type { Space } from "./space.ts";

/** The space of the pass before, and the element there that each new one came from. */
export interface Ancestry {
  readonly space: Space;
  readonly parent: Int32Array;
  /** For each element there, the one with which it was divided as a whole, or −1. A child may lie across both. */
  readonly partner?: Int32Array;
}

const old = new Float64Array(functionCount(MAX_ORDER));
const projected = new Float64Array(MAX_ORDER + 1);
const point = new Float64Array(3);
const local = new Float64Array(3);

export function isUndivided(space: Space, before: Ancestry, element: number): boolean {
  const { vertices } = before.space.elements;
  for (let k = 0; k < 3; k++)
    if (space.elements.vertices[3 * element + k] !== vertices[3 * before.parent[element] + k]) return false;
  return true;
}

/** Writes into x the coefficients of field f on one side, from the solution `from` of the pass before. */
function carrySide(space: Space, before: Ancestry, f: number, side: number, from: Float64Array, x: Float64Array): void {
  const { elements, start, layout } = space;
  const element = triangleOf(side);
  const parent = before.parent[element];
  const { unknowns, lift } = space.fields[f];
  const set = (i: number, value: number): void => {
    const entry = start[element] + i;
    if (unknowns[entry] >= layout.borderSize) x[unknowns[entry]] = value - (lift?.[entry] ?? 0);
  };
  if (isUndivided(space, before, element)) {
    before.space.gather(before.space.fields[f], parent, from, old);
    const count = functionCount(before.space.order[parent]);
    for (let i = 0; i < Math.min(count, start[element + 1] - start[element]); i++) set(i, old[i]);
    return;
  }
  const order = space.sideOrder(side);
  const { nodes } = gaussRule(order + 2);
  const values = doubles(nodes.length + 2);
  const depths = doubles(values.length).fill(Number.NEGATIVE_INFINITY);
  const at = doubles(3 * values.length);
  for (const holder of [parent, before.partner?.[parent] ?? -1]) {
    if (holder < 0) continue;
    for (let end = 0; end < 2; end++) {
      const corner = end ? endCorner(side) : startCorner(side);
      for (let k = 0; k < 3; k++) point[k] = elements.coordinate(corner, k);
      before.space.elements.localise(holder, point, local);
      at.set(local, 3 * end);
    }
    for (let i = 6; i < at.length; i++) at[i] = at[i % 3] + nodes[((i / 3) | 0) - 2] * (at[3 + (i % 3)] - at[i % 3]);
    before.space.gather(before.space.fields[f], holder, from, old);
    const count = functionCount(before.space.order[holder]);
    const { value, points } = tabulate(before.space.order[holder], at);
    for (let q = 0; q < points; q++) {
      // Each point is read in the element that it lies deeper in.
      const depth = Math.min(at[3 * q], at[3 * q + 1], at[3 * q + 2]);
      if (depth < depths[q]) continue;
      depths[q] = depth;
      values[q] = 0;
      for (let i = 0; i < count; i++) values[q] += old[i] * value[i * points + q];
    }
  }
  projectValues(order, values, projected);
  set(SIDE_START[side % 3], projected[0]);
  set(SIDE_END[side % 3], projected[1]);
  for (let degree = 2; degree <= space.sideOrder(side); degree++)
    set(sideFunction(side % 3, degree), projected[degree]);
}

/** A first guess from the pass before. Only what nonlinear terms read is carried, as one Newton step finds the rest. */
export function carry(space: Space, before: Ancestry, forms: readonly WeakForm[], coarser: Float64Array): Float64Array {
  const x = doubles(space.size);
  x.set(coarser.subarray(0, space.layout.borderSize));
  const { twin } = space.elements.topology;
  for (const { over, of } of forms) {
    if (over === "nowhere") continue;
    const patcher = new Patcher(space, of);
    const edges = typeof over === "object" && "edges" in over ? over.edges : undefined;
    const sides =
      edges !== undefined
        ? patcher.sides(edges).flatMap((side) => (twin[side] < 0 ? [side] : [side, twin[side]]))
        : patcher.elements(isVolume(over) ? regionsOf(over) : undefined).flatMap((k) => [3 * k, 3 * k + 1, 3 * k + 2]);
    for (const unknown of new Set(of.map(unknownOf))) {
      if (unknown.kind === "scalar") continue;
      for (const side of sides) carrySide(space, before, space.layout.fieldIndex(unknown), side, coarser, x);
    }
  }
  return x;
}

// Along an axis, order p has the functions 1 − s, s, and the integrated Legendre polynomials of the degrees 2 to p.
// Order 0 has the constant alone. Function (a, b) of an element is number a · (functions along the second axis) + b.

import { cached } from "../../base/cached.ts";
import type { Int } from "../../base/wasm.ts";
import { MAX_ORDER, scaledLegendre } from "../element/basis.ts";

/** Function a at point q is entry `a * points + q`. */
export interface LineShapes {
  readonly count: Int;
  readonly points: Int;
  readonly value: Float64Array;
  /** By s. */
  readonly slope: Float64Array;
}

const legendre = new Float64Array(MAX_ORDER + 1);
const tables = new WeakMap<Float64Array, LineShapes[]>();

function tabulate(order: number, nodes: Float64Array): LineShapes {
  const points = nodes.length;
  const value = new Float64Array((order + 1) * points).fill(1);
  const slope = new Float64Array(value.length);
  for (let q = 0; q < points && order > 0; q++) {
    [value[q], value[points + q], slope[q], slope[points + q]] = [1 - nodes[q], nodes[q], -1, 1];
    scaledLegendre(order, 2 * nodes[q] - 1, 1, legendre);
    for (let k = 2; k <= order; k++) {
      value[k * points + q] = (legendre[k] - legendre[k - 2]) / (2 * k - 1);
      slope[k * points + q] = 2 * legendre[k - 1];
    }
  }
  return { count: order + 1, points, value, slope };
}

/** The functions of an order at some points, which are kept for as long as the points are. */
export function lineShapes(order: number, nodes: Float64Array): LineShapes {
  const byOrder = cached(tables, nodes, () => []);
  byOrder[order] ??= tabulate(order, nodes);
  return byOrder[order];
}

/** The one function that is not zero at an end. */
export function endFunction(order: number, end: number): number {
  return order === 0 ? 0 : end;
}

/** ∫ ψ′² ds of the function of a degree. For degree 1 that function is s. */
export function slopeEnergy(degree: number): number {
  return 4 / (degree === 1 ? 4 : 2 * degree - 1);
}

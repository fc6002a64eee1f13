import { doubles } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import { SIDE_END, SIDE_START } from "../../mesh/refined/topology.ts";
import { gaussRule } from "../../solvers/numerics/gauss.ts";

// Hierarchical shape functions in the coordinates (u, v) = (λ1, λ2), ordered by degree: the three corners, then for
// each degree k one function on each side and k − 2 inside. They are scaled integrated Legendre polynomials
// (Schöberl and Zaglmayr 2005). Sides run from the lower vertex to the higher, so neighbours need no change of sign.

export const MAX_ORDER = 12;

export function functionCount(order: number): Int {
  return ((order + 1) * (order + 2)) >> 1;
}

export function sideFunction(side: number, degree: number): number {
  return functionCount(degree - 1) + side;
}

const DU = [-1, 1, 0];
const DV = [-1, 0, 1];
const legendre = new Float64Array(MAX_ORDER + 1);
const jacobi = new Float64Array(MAX_ORDER + 1);
const jacobiSlope = new Float64Array(MAX_ORDER + 1);

/** tᵏ Pₖ(x/t) for k up to `order`. */
export function scaledLegendre(order: number, x: number, t: number, out: Float64Array): void {
  out[0] = 1;
  out[1] = x;
  for (let k = 2; k <= order; k++) out[k] = ((2 * k - 1) * x * out[k - 1] - (k - 1) * t * t * out[k - 2]) / k;
}

/** The Jacobi polynomials Pₖ^(α,0)(x) for k up to `order`, and their slopes. */
export function jacobiSeries(order: number, alpha: number, x: number, out: Float64Array, slope: Float64Array): void {
  out[0] = 1;
  slope[0] = 0;
  out[1] = ((alpha + 2) * x + alpha) / 2;
  slope[1] = (alpha + 2) / 2;
  for (let k = 2; k <= order; k++) {
    const c = 2 * k + alpha;
    const divisor = 2 * k * (k + alpha) * (c - 2);
    const rise = ((c - 1) * c * (c - 2)) / divisor;
    const factor = rise * x + ((c - 1) * alpha * alpha) / divisor;
    const back = (2 * (k + alpha - 1) * (k - 1) * c) / divisor;
    out[k] = factor * out[k - 1] - back * out[k - 2];
    slope[k] = factor * slope[k - 1] + rise * out[k - 1] - back * slope[k - 2];
  }
}

/** Function i at point q is entry `i * points + q`. */
export interface Shapes {
  readonly points: Int;
  readonly value: Float64Array;
  readonly du: Float64Array;
  readonly dv: Float64Array;
}

/** Tabulates the basis at points given by three barycentric coordinates each. */
export function tabulate(order: number, at: Float64Array): Shapes {
  const points = at.length / 3;
  const size = functionCount(order) * points;
  const all = doubles(3 * size);
  writeShapes(order, at, all);
  return { points, value: all.subarray(0, size), du: all.subarray(size, 2 * size), dv: all.subarray(2 * size) };
}

/** Writes the values, then ∂/∂u, then ∂/∂v. @wasm */
function writeShapes(order: Int, at: Float64Array, out: Float64Array): void {
  const points: Int = at.length / 3;
  const size = functionCount(order) * points;
  const value = out.subarray(0, size);
  const du = out.subarray(size, 2 * size);
  const dv = out.subarray(2 * size);
  const legendre = new Float64Array(order + 1);
  const jacobi = new Float64Array(order + 1);
  const jacobiSlope = new Float64Array(order + 1);
  for (let q = 0; q < points; q++) {
    for (let side = 0; side < 3; side++) {
      value[side * points + q] = at[3 * q + side];
      du[side * points + q] = DU[side];
      dv[side * points + q] = DV[side];
      const a = SIDE_START[side];
      const b = SIDE_END[side];
      const t = at[3 * q + a] + at[3 * q + b];
      scaledLegendre(order, at[3 * q + b] - at[3 * q + a], t, legendre);
      for (let k = 2; k <= order; k++) {
        const entry = sideFunction(side, k) * points + q;
        value[entry] = (legendre[k] - t * t * legendre[k - 2]) / (2 * k - 1);
        du[entry] = legendre[k - 1] * (DU[b] - DU[a]) - t * legendre[k - 2] * (DU[a] + DU[b]);
        dv[entry] = legendre[k - 1] * (DV[b] - DV[a]) - t * legendre[k - 2] * (DV[a] + DV[b]);
      }
    }
    const height = at[3 * q];
    for (let i = 2; i < order; i++) {
      jacobiSeries(order - i - 1, 2 * i - 1, 2 * height - 1, jacobi, jacobiSlope);
      const base = sideFunction(0, i) * points + q;
      for (let j = 0; i + j < order; j++) {
        const entry = (functionCount(i + j) + 3 + j) * points + q;
        const blend = height * jacobi[j];
        const blendSlope = jacobi[j] + 2 * height * jacobiSlope[j];
        value[entry] = value[base] * blend;
        du[entry] = du[base] * blend - value[base] * blendSlope;
        dv[entry] = dv[base] * blend - value[base] * blendSlope;
      }
    }
  }
}

/** Along a side, at points s from 0 to 1: a row of ones, the two ends' functions, then one for each degree. */
export function tabulateSide(order: number, at: Float64Array): Float64Array {
  const points = at.length;
  const table = doubles((order + 2) * points);
  for (let q = 0; q < points; q++) {
    table[q] = 1;
    table[points + q] = 1 - at[q];
    table[2 * points + q] = at[q];
    scaledLegendre(order, 2 * at[q] - 1, 1, legendre);
    for (let k = 2; k <= order; k++) table[(k + 1) * points + q] = (legendre[k] - legendre[k - 2]) / (2 * k - 1);
  }
  return table;
}

/** The coefficients, by degree, of the side functions that best match the slope of f(s). Entries 0 and 1 are its ends. */
export function projectOnSide(order: number, f: (s: number) => number, out: Float64Array): void {
  const values = [0, 1, ...gaussRule(order + 2).nodes].map((s) => f(s));
  projectValues(order, values, out);
}

/** The same, from the values at the two ends and then at the points of `gaussRule(order + 2)`. */
export function projectValues(order: number, values: ArrayLike<number>, out: Float64Array): void {
  const { nodes, weights } = gaussRule(order + 2);
  out.fill(0);
  out[0] = values[0];
  out[1] = values[1];
  for (let q = 0; q < nodes.length && order > 1; q++) {
    const rest = values[q + 2] - (out[0] + nodes[q] * (out[1] - out[0]));
    jacobiSeries(order - 1, 0, 2 * nodes[q] - 1, jacobi, jacobiSlope);
    for (let k = 2; k <= order; k++) out[k] -= (2 * k - 1) * weights[q] * rest * jacobiSlope[k - 1];
  }
}

/** The barycentric coordinates of points s along a side. */
export function alongSide(side: number, at: ArrayLike<number>): Float64Array {
  const coordinates = doubles(3 * at.length);
  for (let q = 0; q < at.length; q++) {
    coordinates[3 * q + SIDE_START[side]] = 1 - at[q];
    coordinates[3 * q + SIDE_END[side]] = at[q];
  }
  return coordinates;
}

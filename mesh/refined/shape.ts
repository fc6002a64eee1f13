/** The exact map of one coarse triangle, from a flat list of numbers that a compiled loop can read. */
import type { Int } from "../../base/wasm.ts";
import { SIDE_END, SIDE_START } from "./topology.ts";

/**
 * A shape begins with x and y of its three corners. From `RAYS` come the rays at corners 1 and 2, and `OUTER` is 1, if
 * corner 0 is at infinity. From `BULGES` come four places in the list, between which lie each side's coefficients.
 */
export const RAYS = 6;
export const OUTER = 10;
export const BULGES = 11;
export const SHAPE_HEAD = 15;

/** Where `mapPoint` writes: the point, then ∂x/∂λₖ and ∂y/∂λₖ for each k. Only differences in k have meaning. */
export const MAPPED_SIZE = 12;
/** The rest is room for a side's bulge and its slope. */
const CURVE = 8;

/** Writes x and y of Σ cₖ zᵏ, and their derivatives in z, to `out` from `at` on. The cₖ lie from `first` to `end`. */
export function bulgeAt(coefficients: Float64Array, first: Int, end: Int, z: number, out: Float64Array, at: Int): void {
  let x = 0;
  let y = 0;
  let dx = 0;
  let dy = 0;
  for (let k = end - 2; k >= first; k -= 2) {
    dx = dx * z + x;
    dy = dy * z + y;
    x = x * z + coefficients[k];
    y = y * z + coefficients[k + 1];
  }
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = dx;
  out[at + 3] = dy;
}

/** Writes the bulge of a side at z, which runs from −1 to 1 along it. False if it is straight. */
function bulge(shape: Float64Array, side: Int, z: number, out: Float64Array): boolean {
  const first = shape[BULGES + side] | 0;
  const end = shape[BULGES + side + 1] | 0;
  bulgeAt(shape, first, end, z, out, CURVE);
  return end > first;
}

/** x = P(s) + (1/t − 1) D(s), with P on the arc and D its ray. So 1/distance, the far field of a source, is linear in t. */
function mapOuter(shape: Float64Array, l0: number, l1: number, l2: number, out: Float64Array): void {
  const t = l1 + l2;
  const s = l2 / t;
  const rest = l1 / t;
  const beyond = l0 / t;
  bulge(shape, 0, s - rest, out);
  for (let axis = 0; axis < 2; axis++) {
    const a = shape[2 + axis];
    const b = shape[4 + axis];
    const rayA = shape[RAYS + axis];
    const rayB = shape[RAYS + 2 + axis];
    const offset = s * rest * out[CURVE + axis];
    const offsetSlope = (rest - s) * out[CURVE + axis] + 2 * s * rest * out[CURVE + 2 + axis];
    const ray = rest * rayA + s * rayB + offset;
    const alongS = (b - a + offsetSlope + beyond * (rayB - rayA + offsetSlope)) / t;
    const alongT = -ray / (t * t);
    out[axis] = rest * a + s * b + offset + beyond * ray;
    out[2 + axis] = 0;
    out[4 + axis] = alongT - s * alongS;
    out[6 + axis] = alongT + rest * alongS;
  }
}

export function mapPoint(shape: Float64Array, l0: number, l1: number, l2: number, out: Float64Array): void {
  if (shape[OUTER] === 1) {
    mapOuter(shape, l0, l1, l2, out);
    return;
  }
  for (let axis = 0; axis < 2; axis++) {
    out[axis] = l0 * shape[axis] + l1 * shape[2 + axis] + l2 * shape[4 + axis];
    out[2 + axis] = 0;
    out[4 + axis] = shape[2 + axis] - shape[axis];
    out[6 + axis] = shape[4 + axis] - shape[axis];
  }
  for (let k = 0; k < 3 && shape.length > SHAPE_HEAD; k++) {
    const la = k === 0 ? l1 : l0;
    const lb = k === 2 ? l1 : l2;
    if (!bulge(shape, k, lb - la, out)) continue;
    for (let axis = 0; axis < 2; axis++) {
      const value = out[CURVE + axis];
      const slope = out[CURVE + 2 + axis];
      out[axis] += la * lb * value;
      out[2 + 2 * SIDE_START[k] + axis] += lb * (value - la * slope);
      out[2 + 2 * SIDE_END[k] + axis] += la * (value + lb * slope);
    }
  }
}

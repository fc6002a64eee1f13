/** The matrix and the residual of ∫ k ∇u·∇v on one element. */
import { type Int, lasting } from "../../base/wasm.ts";
import { functionCount } from "./basis.ts";
import { FRAME_SIZE } from "./geometry.ts";
import { shapesAt, type TriangleRule, triangleRule } from "./quadrature.ts";

/** The slopes of an order's functions at a rule's points. */
export interface Slopes {
  readonly count: Int;
  readonly points: Int;
  /** A row for each function: ∂/∂u at every point, then ∂/∂v. */
  readonly table: Float64Array;
}

/** An element's *metric* has so many rows, with an entry for each point: ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y and the weight. */
export const METRIC_ROWS = 5;

const slopes: Slopes[][] = [];

export function slopesAt(order: number, side: number): Slopes {
  slopes[order] ??= [];
  if (slopes[order][side]) return slopes[order][side];
  const { points, du, dv } = shapesAt(order, side);
  const table = lasting(2 * du.length);
  for (let row = 0; row < du.length; row += points) {
    table.set(du.subarray(row, row + points), 2 * row);
    table.set(dv.subarray(row, row + points), 2 * row + points);
  }
  slopes[order][side] = { count: functionCount(order), points, table };
  return slopes[order][side];
}

/** The metric from the frames at a rule's points, where k times the swept length is `flat` + `radial` · x. @wasm */
export function writeMetric(
  frames: Float64Array,
  weights: Float64Array,
  flat: number,
  radial: number,
  out: Float64Array,
): void {
  const points = weights.length;
  for (let q = 0, at = 0; q < points; q++, at += FRAME_SIZE) {
    for (let i = 0; i < 4; i++) out[i * points + q] = frames[at + 2 + i];
    out[4 * points + q] = (flat + radial * frames[at]) * frames[at + 6] * weights[q];
  }
}

/** The metric of a straight element, from its one frame. */
function writeStraightMetric(frame: Float64Array, at: Float64Array, weights: Float64Array, out: Float64Array): void {
  const points = weights.length;
  for (let q = 0; q < points; q++) {
    for (let i = 0; i < 4; i++) out[i * points + q] = frame[i];
    out[4 * points + q] = weights[q] * (at[3 * q] * frame[4] + at[3 * q + 1] * frame[5] + at[3 * q + 2] * frame[6]);
  }
}

/** Turns ∂/∂u and ∂/∂v into weighted fluxes. Passing through x and y keeps the digits of a stretched element. */
function writeFluxes(
  points: Int,
  metric: Float64Array,
  from: Float64Array,
  first: Int,
  out: Float64Array,
  to: Int,
): void {
  // @lanes
  for (let q = 0; q < points; q++) {
    const ux = metric[q];
    const uy = metric[points + q];
    const vx = metric[2 * points + q];
    const vy = metric[3 * points + q];
    const du = metric[4 * points + q] * from[first + q];
    const dv = metric[4 * points + q] * from[first + points + q];
    const alongX = du * ux + dv * vx;
    const alongY = du * uy + dv * vy;
    out[to + q] = alongX * ux + alongY * uy;
    out[to + points + q] = alongX * vx + alongY * vy;
  }
}

function setPair(out: Float64Array, count: Int, i: Int, j: Int, value: number): void {
  out[i * count + j] = value;
  out[j * count + i] = value;
}

/** Writes the element's matrix, three rows and three columns at a time. @wasm */
export function writeStiffness({ count, points, table }: Slopes, metric: Float64Array, out: Float64Array): void {
  const depth = 2 * points;
  const fluxes = new Float64Array(3 * depth);
  for (let i = 0; i < count; i += 3) {
    // The last group of three rows may overlap the one before, so that no remainder needs code of its own.
    const row = Math.min(i, count - 3);
    for (let k = 0; k < 3; k++) writeFluxes(points, metric, table, (row + k) * depth, fluxes, k * depth);
    for (let j = 0; j <= i; j += 3) {
      const column = Math.min(j, count - 3);
      let s00 = 0;
      let s01 = 0;
      let s02 = 0;
      let s10 = 0;
      let s11 = 0;
      let s12 = 0;
      let s20 = 0;
      let s21 = 0;
      let s22 = 0;
      // @lanes
      for (let k = 0; k < depth; k++) {
        const a0 = fluxes[k];
        const a1 = fluxes[depth + k];
        const a2 = fluxes[2 * depth + k];
        const b0 = table[column * depth + k];
        s00 += a0 * b0;
        s10 += a1 * b0;
        s20 += a2 * b0;
        const b1 = table[(column + 1) * depth + k];
        s01 += a0 * b1;
        s11 += a1 * b1;
        s21 += a2 * b1;
        const b2 = table[(column + 2) * depth + k];
        s02 += a0 * b2;
        s12 += a1 * b2;
        s22 += a2 * b2;
      }
      setPair(out, count, row, column, s00);
      setPair(out, count, row, column + 1, s01);
      setPair(out, count, row, column + 2, s02);
      setPair(out, count, row + 1, column, s10);
      setPair(out, count, row + 1, column + 1, s11);
      setPair(out, count, row + 1, column + 2, s12);
      setPair(out, count, row + 2, column, s20);
      setPair(out, count, row + 2, column + 1, s21);
      setPair(out, count, row + 2, column + 2, s22);
    }
  }
}

/** Replaces the element's coefficients by the matrix times them. `fluxes` is scratch, of two entries for each point. */
function applyStiffness(
  { count, points, table }: Slopes,
  metric: Float64Array,
  local: Float64Array,
  fluxes: Float64Array,
): void {
  const depth = 2 * points;
  for (let k = 0; k < depth; k++)
    fluxes[k] = (local[1] - local[0]) * table[depth + k] + (local[2] - local[0]) * table[2 * depth + k];
  for (let i = 3; i < count; i += 3) {
    const row = Math.min(i, count - 3);
    const a = row < i ? 0 : local[row];
    const b = row + 1 < i ? 0 : local[row + 1];
    const c = local[row + 2];
    // @lanes
    for (let k = 0; k < depth; k++)
      fluxes[k] += a * table[row * depth + k] + b * table[(row + 1) * depth + k] + c * table[(row + 2) * depth + k];
  }
  writeFluxes(points, metric, fluxes, 0, fluxes, 0);
  for (let i = 0; i < count; i += 3) {
    const row = Math.min(i, count - 3);
    let a = 0;
    let b = 0;
    let c = 0;
    // @lanes
    for (let k = 0; k < depth; k++) {
      const flux = fluxes[k];
      a += flux * table[row * depth + k];
      b += flux * table[(row + 1) * depth + k];
      c += flux * table[(row + 2) * depth + k];
    }
    local[row] = a;
    local[row + 1] = b;
    local[row + 2] = c;
  }
}

/** Replaces an element's coefficients by its residual. @wasm */
export function applyCurved(slopes: Slopes, metric: Float64Array, local: Float64Array): void {
  const fluxes = new Float64Array(2 * slopes.points);
  applyStiffness(slopes, metric, local, fluxes);
}

/** @wasm */
function applyWide(slopes: Slopes, frame: Float64Array, { at, weights }: TriangleRule, local: Float64Array): void {
  const metric = new Float64Array(METRIC_ROWS * slopes.points);
  const fluxes = new Float64Array(2 * slopes.points);
  writeStraightMetric(frame, at, weights, metric);
  applyStiffness(slopes, metric, local, fluxes);
}

/** Up to this order a straight element takes less time than a call to compiled code. */
const NARROW = 2;
const narrowMetric = new Float64Array(METRIC_ROWS * (NARROW + 1) ** 2);
const narrowFluxes = new Float64Array(2 * (NARROW + 1) ** 2);

export function applyStraight(order: number, frame: Float64Array, local: Float64Array): void {
  const rule = triangleRule(order + 1);
  if (order > NARROW) {
    applyWide(slopesAt(order, order + 1), frame, rule, local);
    return;
  }
  writeStraightMetric(frame, rule.at, rule.weights, narrowMetric);
  applyStiffness(slopesAt(order, order + 1), narrowMetric, local, narrowFluxes);
}

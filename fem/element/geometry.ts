import { doubles } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import type { Elements } from "../../mesh/refined/elements.ts";
import { MAPPED_SIZE, mapPoint } from "../../mesh/refined/shape.ts";

/** At each point: x, y, ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y and the area of the unit square of (u, v). */
export const FRAME_SIZE = 7;

/** For more points than this, compiled code saves more time than its call costs. */
const FEW_POINTS = 4;

const mapped = new Float64Array(MAPPED_SIZE);
const change = new Float64Array(6);
const corners = new Float64Array(9);

/** Writes the frame of an element at points given by three barycentric coordinates each. */
export function writeFrames(elements: Elements, element: number, at: Float64Array, out: Float64Array): void {
  const shape = elements.coarse.shapeOf(elements.coarseTriangle[element]);
  elements.difference(element, 0, 1, change, 0);
  elements.difference(element, 0, 2, change, 3);
  for (let k = 0; k < 9; k++) corners[k] = elements.coordinate(3 * element + ((k / 3) | 0), k % 3);
  if (at.length > 3 * FEW_POINTS) mapManyFrames(shape, corners, change, at, out);
  else mapFrames(shape, corners, change, at, mapped, out);
}

/** @wasm */
function mapManyFrames(
  shape: Float64Array,
  corners: Float64Array,
  change: Float64Array,
  at: Float64Array,
  out: Float64Array,
): void {
  const mapped = new Float64Array(MAPPED_SIZE);
  mapFrames(shape, corners, change, at, mapped, out);
}

function mapFrames(
  shape: Float64Array,
  corners: Float64Array,
  change: Float64Array,
  at: Float64Array,
  mapped: Float64Array,
  out: Float64Array,
): void {
  for (let q = 0, to = 0; q < at.length; q += 3, to += FRAME_SIZE) {
    mapPoint(
      shape,
      at[q] * corners[0] + at[q + 1] * corners[3] + at[q + 2] * corners[6],
      at[q] * corners[1] + at[q + 1] * corners[4] + at[q + 2] * corners[7],
      at[q] * corners[2] + at[q + 1] * corners[5] + at[q + 2] * corners[8],
      mapped,
    );
    const xu = change[1] * (mapped[4] - mapped[2]) + change[2] * (mapped[6] - mapped[2]);
    const yu = change[1] * (mapped[5] - mapped[3]) + change[2] * (mapped[7] - mapped[3]);
    const xv = change[4] * (mapped[4] - mapped[2]) + change[5] * (mapped[6] - mapped[2]);
    const yv = change[4] * (mapped[5] - mapped[3]) + change[5] * (mapped[7] - mapped[3]);
    const determinant = xu * yv - xv * yu;
    out[to] = mapped[0];
    out[to + 1] = mapped[1];
    out[to + 2] = yv / determinant;
    out[to + 3] = -xv / determinant;
    out[to + 4] = -yu / determinant;
    out[to + 5] = xu / determinant;
    out[to + 6] = Math.abs(determinant);
  }
}

/** ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y, and at each corner the weight of the unit square of (u, v). */
export const STRAIGHT_SIZE = 7;

/** Writes the frame of a straight element. Its weights are `factor` times the swept area. */
export function writeStraightFrame(
  elements: Elements,
  element: number,
  measure: { sweep(x: number): number },
  factor: number,
  out: Float64Array,
): void {
  const { points, vertices } = elements.coarse;
  const first = 3 * elements.coarseTriangle[element];
  const a = 2 * vertices[first];
  const b = 2 * vertices[first + 1];
  const c = 2 * vertices[first + 2];
  let xu = points[b] - points[a];
  let yu = points[b + 1] - points[a + 1];
  let xv = points[c] - points[a];
  let yv = points[c + 1] - points[a + 1];
  out[4] = points[a];
  out[5] = points[b];
  out[6] = points[c];
  if (!elements.areCoarse) {
    elements.difference(element, 0, 1, change, 0);
    elements.difference(element, 0, 2, change, 3);
    const xb = xu;
    const yb = yu;
    xu = change[1] * xb + change[2] * xv;
    yu = change[1] * yb + change[2] * yv;
    xv = change[4] * xb + change[5] * xv;
    yv = change[4] * yb + change[5] * yv;
    for (let k = 0, corner = 3 * element; k < 3; k++, corner++) {
      out[4 + k] =
        elements.coordinate(corner, 0) * points[a] +
        elements.coordinate(corner, 1) * points[b] +
        elements.coordinate(corner, 2) * points[c];
    }
  }
  const determinant = xu * yv - xv * yu;
  out[0] = yv / determinant;
  out[1] = -xv / determinant;
  out[2] = -yu / determinant;
  out[3] = xu / determinant;
  for (let k = 4; k < 7; k++) out[k] = factor * measure.sweep(out[k]) * Math.abs(determinant);
}

export function framesOf(elements: Elements, element: number, at: Float64Array): Float64Array {
  const frames = doubles((FRAME_SIZE * at.length) / 3);
  writeFrames(elements, element, at, frames);
  return frames;
}

/** The x or y component of ∇λₖ, from the frame that begins at `offset`. */
export function cornerGradient(frames: Float64Array, offset: Int, k: Int, axis: Int): number {
  if (k > 0) return frames[offset + 2 * k + axis];
  return -frames[offset + 2 + axis] - frames[offset + 4 + axis];
}

export const CENTROID = Float64Array.of(1 / 3, 1 / 3, 1 / 3);
export const CORNERS = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

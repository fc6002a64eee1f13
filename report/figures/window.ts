import { twiceArea } from "../../mesh/mesh.ts";
import type { Drawing, FineMesh } from "../../physics/detail/types.ts";
import { type Box, rangeOf } from "./axes.ts";

const HISTOGRAM_BINS = 50;
/** A field is flat where it lies within this share of its span from its commonest value. */
const FLAT_SHARE = 0.05;
/** An axis is cut down if all that is not flat lies within this share of it. */
const ZOOM_SHARE = 0.2;

/** The value that most of the cell's area is near. */
function commonest({ points, triangles }: FineMesh, values: Float64Array, low: number, span: number): number {
  const areas = new Float64Array(HISTOGRAM_BINS + 1);
  for (let t = 0; t < triangles.length; t += 3) {
    const shade = Math.round((HISTOGRAM_BINS * (values[triangles[t]] - low)) / span);
    if (shade >= 0) areas[shade] += twiceArea(points, triangles[t], triangles[t + 1], triangles[t + 2]);
  }
  return low + (span * areas.indexOf(Math.max(...areas))) / HISTOGRAM_BINS;
}

/** The part of a cell in which to show some fields, if all that they do is in a small part, as in a diffusion layer. */
export function windowOn(
  mesh: FineMesh,
  bounds: Drawing["bounds"],
  fields: readonly Float64Array[],
): Drawing["bounds"] | undefined {
  const [from, to] = [Float64Array.of(Infinity, Infinity), Float64Array.of(-Infinity, -Infinity)];
  for (const values of fields) {
    const [low, high] = rangeOf([values]);
    if (!(high - low > 1e-9 * Math.max(-low, high))) continue;
    const flat = commonest(mesh, values, low, high - low);
    for (let k = 0; k < mesh.points.length; k++) {
      if (!(Math.abs(values[k >> 1] - flat) > FLAT_SHARE * (high - low))) continue;
      from[k & 1] = Math.min(from[k & 1], mesh.points[k]);
      to[k & 1] = Math.max(to[k & 1], mesh.points[k]);
    }
  }
  const spans = [0, 1].map((axis) => to[axis] - from[axis]);
  const whole = [0, 1].map((axis) => bounds[1][axis] - bounds[0][axis]);
  if (!spans.every((span) => span > 0) || spans.every((span, axis) => span > ZOOM_SHARE * whole[axis]))
    return undefined;
  const ends = (axis: number): number[] => [
    Math.max(bounds[0][axis], from[axis] - 0.6 * spans[axis]),
    Math.min(bounds[1][axis], to[axis] + 0.6 * spans[axis]),
  ];
  const [[left, right], [bottom, top]] = [ends(0), ends(1)];
  return [
    [left, bottom],
    [right, top],
  ];
}

/** The part of a loop of pixels that lies in a box (Sutherland and Hodgman). */
export function clipLoop(loop: readonly number[], { left, top, width, height }: Box): readonly number[] {
  return [left, top, left + width, top + height].reduce((points, limit, side) => {
    const depth = (k: number): number => (side < 2 ? 1 : -1) * (points[k + (side & 1)] - limit);
    const kept: number[] = [];
    for (let k = 0, before = points.length - 2; k < points.length; before = k, k += 2) {
      if (depth(k) >= 0 !== depth(before) >= 0) {
        const s = depth(before) / (depth(before) - depth(k));
        for (const axis of [0, 1]) kept.push((1 - s) * points[before + axis] + s * points[k + axis]);
      }
      if (depth(k) >= 0) kept.push(points[k], points[k + 1]);
    }
    return kept;
  }, loop);
}

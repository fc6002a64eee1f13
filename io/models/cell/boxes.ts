// Boxes that cover a part of a cell, on each of which an expression can be bounded.

import type { Mesh } from "../../../mesh/mesh.ts";
import { rangeOf } from "../../../mesh/refined/coarse-mesh.ts";
import { segmentAt } from "../../../mesh/refined/curve.ts";
import { type Box, hull, type Interval } from "../../quantity/interval.ts";

/** An edge is cut into about so many parts. */
const PARTS_PER_EDGE = 16;

export function boxesAlong(mesh: Mesh, name: string): Box[] {
  const segments = mesh.segments.filter(({ names }) => names.includes(name));
  const count = Math.ceil(PARTS_PER_EDGE / segments.length);
  const parts = segments.flatMap((segment) =>
    Array.from({ length: count }, (_, k) => [0, 0.5, 1].map((s) => segmentAt(mesh, segment, (k + s) / count).at)),
  );
  const together = Math.ceil(parts.length / (2 * PARTS_PER_EDGE));
  return Array.from({ length: Math.ceil(parts.length / together) }, (_, k) => {
    const points = parts.slice(k * together, (k + 1) * together).flat();
    const [x, y] = [0, 1].map((axis) => points.map((point): Interval => [point[axis], point[axis]]).reduce(hull));
    return { x, y };
  });
}

/** The box around a cell is cut into so many parts each way. */
const PARTS_PER_AXIS = 5;

export function boxesAround({ points }: Mesh): Box[] {
  const [xs, ys] = [0, 1].map((axis) => {
    const [least, most] = rangeOf(points, axis);
    const at = (k: number): number => least + ((most - least) * k) / PARTS_PER_AXIS;
    return Array.from({ length: PARTS_PER_AXIS }, (_, k) => [at(k), at(k + 1)] as const);
  });
  return xs.flatMap((x) => ys.map((y) => ({ x, y })));
}

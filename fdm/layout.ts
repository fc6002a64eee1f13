import { bisectRight } from "d3-array";
import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { rangeOf } from "../mesh/refined/coarse-mesh.ts";

export type Pair<T> = readonly [x: T, y: T];

/** A rectilinear geometry as a table of blocks. Block (i, j) is number i + j · columns, from the bottom left. */
export interface Layout {
  /** The ascending coordinates of the lines between the blocks, the outer ones included. */
  readonly lines: Pair<Float64Array>;
  /** −1 where there is no medium. */
  readonly region: Int32Array;
  /** The segment on a side of a block, or −1. Sides 0 to 3 face −x, +x, −y and +y. */
  segmentAt(block: number, side: number): number;
  /** The blocks are the pixels of a detailed image: too many to grade, and fine enough to be cells as they are. */
  readonly pixels: boolean;
}

/** A mesh that comes with its blocks. */
export interface BlockMesh extends Mesh {
  readonly layout: Layout;
}

/** The last index whose value is at most `value`, or −1. */
export function floorIndex(ascending: Float64Array, value: number): number {
  return bisectRight(ascending, value) - 1;
}

export function unsuited(cause: string): InputError {
  return new InputError(`${cause} Leave out "method: fd" to solve this case by finite elements.`, ["method"]);
}

/** Coordinates closer than this share of their range are one line. */
const SAME_LINE = 1e-10;

function tolerances({ points }: Mesh): Pair<number> {
  const [x, y] = [0, 1].map((axis) => {
    const [least, most] = rangeOf(points, axis);
    return SAME_LINE * (most - least) + 4 * Number.EPSILON * Math.max(most, -least);
  });
  return [x, y];
}

/** For each segment, the axis that it runs along. */
function directions({ points, segments }: Mesh, near: Pair<number>): Uint8Array {
  return Uint8Array.from(segments, ({ from, to, open, bulge, names }) => {
    const edge = (): string => {
      const [start, end] = [from, to].map((vertex) => formatPoint(points[2 * vertex], points[2 * vertex + 1]));
      return `the edge ${names.length > 0 ? `"${names[0]}" ` : ""}from ${start} to ${end}`;
    };
    if (open) throw unsuited(`A finite-difference grid cannot reach infinity, and ${edge()} is open.`);
    if (bulge?.some((offset, k) => Math.abs(offset) > near[k % 2])) {
      throw unsuited(`A finite-difference grid needs straight edges, and ${edge()} is curved.`);
    }
    if (Math.abs(points[2 * from + 1] - points[2 * to + 1]) <= near[1]) return 0;
    if (Math.abs(points[2 * from] - points[2 * to]) <= near[0]) return 1;
    throw unsuited(`A finite-difference grid needs edges along x or y, and ${edge()} is slanted.`);
  });
}

/** The lines through every vertex at which an edge turns, ends or changes its kind. */
function findLines(mesh: Mesh, along: Uint8Array, kinds: readonly string[], near: Pair<number>): Pair<Float64Array> {
  const meeting = new Map<number, number[]>();
  mesh.segments.forEach(({ from, to }, k) => {
    for (const vertex of [from, to]) meeting.set(vertex, [...(meeting.get(vertex) ?? []), k]);
  });
  const corners = [...meeting]
    .filter(
      ([, [a, b, third]]) => b === undefined || third !== undefined || along[a] !== along[b] || kinds[a] !== kinds[b],
    )
    .map(([vertex]) => vertex);
  const [x, y] = [0, 1].map((axis) =>
    Float64Array.from(corners, (vertex) => mesh.points[2 * vertex + axis])
      .sort()
      .filter((value, k, all) => k === 0 || value - all[k - 1] > near[axis]),
  );
  return [x, y];
}

/** Gives each block the region of the triangle that covers its centre. */
function paintRegions({ points, triangles, region }: Mesh, lines: Pair<Float64Array>): Int32Array {
  const [xs, ys] = lines.map((line) => line.subarray(1).map((end, k) => (line[k] + end) / 2));
  const painted = new Int32Array(xs.length * ys.length).fill(-1);
  for (let t = 0; t < region.length; t++) {
    // In one order for all triangles, so that two neighbours find the same crossing and leave no gap.
    const [a, b, c] = [0, 1, 2].map((k) => 2 * triangles[3 * t + k]).sort((p, q) => points[p + 1] - points[q + 1]);
    const crossing = (p: number, q: number, y: number): number =>
      points[p] + ((points[q] - points[p]) * (y - points[p + 1])) / (points[q + 1] - points[p + 1]);
    for (let j = floorIndex(ys, points[a + 1]) + 1; ys[j] <= points[c + 1]; j++) {
      const long = crossing(a, c, ys[j]);
      const short = ys[j] <= points[b + 1] ? crossing(a, b, ys[j]) : crossing(b, c, ys[j]);
      const [first, last] = [Math.min(long, short), Math.max(long, short)].map((x) => floorIndex(xs, x) + 1);
      painted.fill(region[t], j * xs.length + first, j * xs.length + last);
    }
  }
  return painted;
}

/** Finds the blocks of a rectilinear mesh. Neighbouring segments of one kind may be joined. */
export function layoutOf(mesh: Mesh | BlockMesh, kindOf: (segment: number) => string): Layout {
  if ("layout" in mesh) return mesh.layout;
  const near = tolerances(mesh);
  const along = directions(mesh, near);
  const kinds = mesh.segments.map((_, k) => kindOf(k));
  const lines = findLines(mesh, along, kinds, near);
  const [columns, rows] = lines.map((line) => line.length - 1);
  if (columns * rows > LIMITS.gridBlocks) {
    throw unsuited(
      `The corners cut this cell into ${columns} × ${rows} blocks, and a grid allows ${LIMITS.gridBlocks}.`,
    );
  }
  const segments = new Int32Array(4 * columns * rows).fill(-1);
  mesh.segments.forEach(({ from, to }, segment) => {
    const [axis, normal] = [along[segment], 1 - along[segment]];
    const lineOf = (vertex: number, on: number): number =>
      floorIndex(lines[on], mesh.points[2 * vertex + on] + near[on]);
    const [line, start, end] = [lineOf(from, normal), lineOf(from, axis), lineOf(to, axis)];
    for (let k = Math.min(start, end); k < Math.max(start, end); k++) {
      for (const upper of [0, 1]) {
        const at = line - upper;
        if (at < 0 || at >= lines[normal].length - 1) continue;
        segments[4 * (axis === 0 ? k + at * columns : at + k * columns) + 2 * normal + upper] = segment;
      }
    }
  });
  const segmentAt = (block: number, side: number): number => segments[4 * block + side];
  return { lines, region: paintRegions(mesh, lines), segmentAt, pixels: false };
}

import { checkMesh } from "../../../mesh/index.ts";
import type { Mesh, Point, Segment } from "../../../mesh/mesh.ts";
import { type Arc, bounds, chordCoordinates, distance, distanceTo, type Weighted } from "./arcs.ts";
import { curvePoint } from "./biarcs.ts";
import { PointTree } from "./point-tree.ts";

type Curve = readonly Weighted[];

/** Chebyshev points. The pieces of curve are nearly straight, so these fix one to rounding. */
const NODES = Array.from({ length: 7 }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / 7));

/** A curve seen as a graph over its chord, which is a regular parameter even where a handle has no length. */
class Graph {
  private readonly chord: Pick<Arc, "from" | "to">;

  constructor(private readonly curve: Curve) {
    this.chord = { from: curvePoint(curve, 0), to: curvePoint(curve, 1) };
  }

  along(point: Point): number {
    return Math.min(1, Math.max(0, chordCoordinates(this.chord, point)[0]));
  }

  /** By the Illinois variant of false position. */
  pointOver(along: number): Point {
    let [older, olderMiss, newer, newerMiss] = [0, -along, 1, 1 - along];
    let point = this.chord.to;
    for (let step = 0; step < 60 && Math.abs(newerMiss) > 1e-13; step++) {
      const t = newer - (newerMiss * (newer - older)) / (newerMiss - olderMiss);
      point = curvePoint(this.curve, t);
      const miss = this.along(point) - along;
      if (miss * newerMiss < 0) [older, olderMiss] = [newer, newerMiss];
      else olderMiss /= 2;
      [newer, newerMiss] = [t, miss];
    }
    return point;
  }

  /** The `bulge` of a mesh segment that follows the curve between two points. */
  bulge(from: Point, to: Point): Float64Array {
    const [start, end] = [this.along(from), this.along(to)];
    const [first, last] = [this.pointOver(start), this.pointOver(end)];
    const shares = NODES.map((z) => (1 + z) / 2);
    const points = shares.map((s) => this.pointOver(start + s * (end - start)));
    const [xs, ys] = [0, 1].map((axis) =>
      monomials(shares.map((s, k) => (points[k][axis] - first[axis] - s * (last[axis] - first[axis])) / (s * (1 - s)))),
    );
    return Float64Array.from(xs.flatMap((x, k) => [x, ys[k]]));
  }
}

/** The coefficients of the polynomial with these values at the nodes (Björck and Pereyra). */
function monomials(values: readonly number[]): number[] {
  const terms = [...values];
  const last = terms.length - 1;
  for (let k = 0; k < last; k++) {
    for (let i = last; i > k; i--) terms[i] = (terms[i] - terms[i - 1]) / (NODES[i] - NODES[i - k - 1]);
  }
  for (let k = last - 1; k >= 0; k--) for (let i = k; i < last; i++) terms[i] -= NODES[k] * terms[i + 1];
  return terms;
}

function vertexOf(points: Float64Array, vertex: number): Point {
  return [points[2 * vertex], points[2 * vertex + 1]];
}

/** The true curve of each segment that lies on one of the arcs. */
function matchSegments({ points, segments }: Mesh, arcs: readonly Arc[]): Map<Segment, Graph> {
  const middles = segments.map(({ from, to, bulge }): Point => {
    const [x, y] = [0, 1].map(
      (axis) => (points[2 * from + axis] + points[2 * to + axis]) / 2 + (bulge?.[axis] ?? 0) / 4,
    );
    return [x, y];
  });
  const tree = new PointTree(middles);
  const graphs = new Map<Segment, Graph>();
  for (const arc of arcs) {
    if (!arc.curve) continue;
    const graph = new Graph(arc.curve);
    const rounding = 1e-7 * distance(arc.from, arc.to) + 1e-14 * Math.hypot(...arc.from);
    for (const index of tree.within(bounds([arc], rounding))) {
      const { from, to } = segments[index];
      const marks = [middles[index], vertexOf(points, from), vertexOf(points, to)];
      if (marks.every((mark) => distanceTo(arc, mark) <= rounding)) graphs.set(segments[index], graph);
    }
  }
  return graphs;
}

/**
 * Bends the edges of a mesh from the arcs that stood in for ellipses and splines onto the curves themselves.
 * Gives undefined if that would fold a triangle, as it may where a curve is tangent to another edge.
 */
export function restoreCurves(mesh: Mesh, arcs: readonly Arc[]): Mesh | undefined {
  if (arcs.length === 0) return mesh;
  const graphs = matchSegments(mesh, arcs);
  // Only a vertex between two curved segments moves onto the curve. They count 1 and others 3, so it totals 2.
  const load = new Int32Array(mesh.points.length / 2);
  for (const segment of mesh.segments) {
    for (const end of [segment.from, segment.to]) load[end] += graphs.has(segment) ? 1 : 3;
  }
  const points = mesh.points.slice();
  for (const [{ from, to }, graph] of graphs) {
    for (const end of [from, to]) {
      if (load[end] === 2) points.set(graph.pointOver(graph.along(vertexOf(mesh.points, end))), 2 * end);
    }
  }
  const segments = mesh.segments.map((segment) => {
    const bulge = graphs.get(segment)?.bulge(vertexOf(points, segment.from), vertexOf(points, segment.to));
    return bulge ? { ...segment, bulge } : segment;
  });
  const bent = { ...mesh, points, segments };
  try {
    checkMesh(bent);
    return bent;
  } catch {
    return undefined;
  }
}

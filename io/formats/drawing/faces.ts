import type { Point } from "../../../mesh/mesh.ts";
import { type Arc, distance, reverse, signedArea, sweep } from "./arcs.ts";
import { append, connectedParts, type Edge } from "./network.ts";

/** An edge, run one way. */
export interface Side extends Arc {
  readonly edge: Edge;
}

/** A closed chain of sides, with the space that it bounds on its left. */
export interface Face {
  readonly sides: readonly Side[];
  readonly area: number;
}

/** Edges that hang together, and the faces into which they cut the plane. */
export interface Figure {
  readonly edges: readonly Edge[];
  readonly outside: Face;
  readonly faces: readonly Face[];
  /** The two faces along each edge. */
  readonly beside: ReadonlyMap<Edge, readonly Face[]>;
}

/** The direction in which a side is seen a short way from its start. This tells tangent arcs apart. */
function bearing(side: Side, reach: number): number {
  const { from, to } = side;
  const half = sweep(side) / 2;
  const angle =
    Math.atan2(to[1] - from[1], to[0] - from[0]) - half + Math.asin((reach * Math.sin(half)) / distance(from, to));
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

function trace(edges: readonly Edge[]): Figure {
  const leaving = new Map<Point, { out: Side; back: Side }[]>();
  for (const edge of edges) {
    const forward = { from: edge.from, to: edge.to, bulge: edge.bulge, edge };
    const backward = { ...reverse(edge), edge };
    append(leaving, edge.from, { out: forward, back: backward });
    append(leaving, edge.to, { out: backward, back: forward });
  }
  // Turning as far left as possible at each vertex keeps one face on the left.
  const next = new Map<Side, Side>();
  for (const fan of leaving.values()) {
    const reach = fan.reduce((least, { out }) => Math.min(least, distance(out.from, out.to)), Infinity) / 4;
    fan.sort((a, b) => bearing(b.out, reach) - bearing(a.out, reach));
    for (const [index, { back }] of fan.entries()) next.set(back, fan[(index + 1) % fan.length].out);
  }
  const faces: Face[] = [];
  const beside = new Map<Edge, Face[]>();
  for (const start of next.keys()) {
    const sides = [start];
    for (let side = next.get(start); side && side !== start; side = next.get(side)) sides.push(side);
    const face = { sides, area: signedArea(sides) };
    faces.push(face);
    for (const side of sides) {
      next.delete(side);
      append(beside, side.edge, face);
    }
  }
  const outside = faces.reduce((least, face) => (face.area < least.area ? face : least));
  return { edges, outside, faces: faces.filter((face) => face !== outside), beside };
}

/** The figures of a drawing. An edge with one face on both sides, such as the slit to a keyhole, bounds nothing. */
export function findFigures(edges: readonly Edge[]): { figures: Figure[]; slits: Edge[] } {
  const traced = connectedParts(edges).map(trace);
  const slits = new Set(
    traced.flatMap(({ beside }) => [...beside].flatMap(([edge, [a, b]]) => (a === b ? [edge] : []))),
  );
  const figures = slits.size === 0 ? traced : connectedParts(edges.filter((edge) => !slits.has(edge))).map(trace);
  return { figures, slits: [...slits] };
}

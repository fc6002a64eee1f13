import { InputError } from "../../base/errors.ts";
import type { Edge } from "./arrange.ts";
import {
  addVertex,
  type Curve,
  curveAlong,
  cutCurve,
  distance,
  lengthOf,
  offsetFrom,
  partsOf,
  pointAt,
  project,
  type Vertex,
} from "./curve.ts";
import { type Drawing, pathOf } from "./loops.ts";
import { middleOf } from "./messages.ts";
import { forNearPairs } from "./pairs.ts";

const WIDEST_SWEEP = Math.PI / 4;
const MOST_ROUNDS = 100;

/** A part of an edge that will be one side of a triangle. It runs the same way as its edge. */
export interface Piece extends Curve {
  readonly edge: Edge;
}

export function tooNarrow(piece: Piece): InputError {
  const message = `The gap beside the edge near ${middleOf(piece)} is too narrow to mesh. Close it exactly, or widen it.`;
  return new InputError(message, pathOf(piece.edge.strokes[0]));
}

function cutAt(piece: Piece, fractions: readonly number[], vertices: Vertex[]): Piece[] {
  if (fractions.length === 0) return [piece];
  return cutCurve(
    piece,
    fractions.map((s) => ({ s, vertex: addVertex(vertices, pointAt(piece, s)) })),
  );
}

/** Where to cut a curved piece so that a vertex is no longer between it and its chord; −1 if it is not there now. */
function clearingCut(arc: Piece, vertex: Vertex, snap: number): number {
  const { a, b, sweep } = arc;
  if (vertex === a || vertex === b) return -1;
  const side = Math.sign(sweep);
  const beyondChord = side * offsetFrom({ a, b, sweep: 0 }, vertex.x, vertex.y);
  if (beyondChord < -snap / 2 || side * offsetFrom(arc, vertex.x, vertex.y) > 0) return -1;
  const s = project(arc, vertex.x, vertex.y);
  return s > 0 && s < 1 ? s : -1;
}

/**
 * Cuts edges into pieces whose chords can stand in for them: no vertex lies between a piece and its chord. Since the
 * edges do not cross, the chords then do not cross either.
 */
export function cutIntoPieces(edges: readonly Edge[], { vertices, snap }: Drawing, maxEdge: number): Piece[] {
  const cutEvenly = (curve: Curve, edge: Edge): Piece[] => {
    const { a, b, sweep, spans } = curve;
    const turns = spans ? 0 : Math.abs(sweep) / WIDEST_SWEEP;
    const count = Math.ceil(Math.max(turns, lengthOf(curve) / maxEdge) * (1 - 1e-9));
    const fractions = Array.from({ length: count - 1 }, (_, k) => (k + 1) / count);
    return cutAt({ a, b, sweep, spans, edge }, fractions, vertices);
  };
  let pieces = edges.flatMap((edge) => {
    if (!edge.spans) return cutEvenly(edge, edge);
    const parts = partsOf(edge, (point) => addVertex(vertices, point));
    return parts.flatMap(({ a, b, spans = [] }) => cutEvenly(curveAlong(a, b, spans), edge));
  });
  if (edges.every(({ sweep }) => sweep === 0)) return pieces;
  for (let round = 0; ; round++) {
    const cuts = new Map<Piece, number>();
    const propose = (arc: Piece, s: number): void => {
      if (Math.abs(s - 0.5) < Math.abs((cuts.get(arc) ?? 0) - 0.5)) cuts.set(arc, s);
    };
    const clear = (arc: Piece, other: Piece): void => {
      if (arc.sweep === 0 || (arc.edge === other.edge && !arc.spans)) return;
      if ((arc.a === other.a && arc.b === other.b) || (arc.a === other.b && arc.b === other.a)) propose(arc, 0.5);
      propose(arc, clearingCut(arc, other.a, snap));
      propose(arc, clearingCut(arc, other.b, snap));
    };
    forNearPairs(pieces, snap, (p, q) => {
      clear(p, q);
      clear(q, p);
    });
    if (cuts.size === 0) return pieces;
    pieces = pieces.flatMap((piece) => {
      const s = cuts.get(piece);
      if (s === undefined) return [piece];
      if (round > MOST_ROUNDS || distance(piece.a, piece.b) < 4 * snap) throw tooNarrow(piece);
      return cutAt(piece, [s], vertices);
    });
  }
}

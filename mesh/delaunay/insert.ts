import { partBetween, pointAt } from "../plan/curve.ts";
import { type Piece, tooNarrow } from "../plan/pieces.ts";
import { constrain } from "./constrain.ts";
import { NONE, next, previous, type Triangulation, triangleOf } from "./triangulation.ts";

/** What an insertion returns when it is done, and when it cannot be. Otherwise it returns a side to split first. */
export const INSERTED = -1;
export const REFUSED = -2;

/** Adds vertices inside regions, by emptying and refilling the triangles whose circumcircles hold them. */
export class Cavity {
  private rim = new Int32Array(64);
  private triangles = new Int32Array(64);
  private waiting = new Int32Array(64);
  private scratch = new Int32Array(256);

  constructor(private readonly mesh: Triangulation) {}

  /** Inserts a point that lies in the circumcircle of `triangle`, unless it is behind a piece or encroaches on one. */
  insert(triangle: number, x: number, y: number): number {
    const { mesh, rim, triangles, waiting } = this;
    const { points, start, twin, piece } = mesh;
    let rimCount = 0;
    let triangleCount = 1;
    let depth = 0;
    triangles[0] = triangle;
    for (let k = 2; k >= 0; k--) waiting[depth++] = 3 * triangle + k;
    // Depth first, so the rim comes out in order.
    while (depth > 0) {
      const side = waiting[--depth];
      const other = twin[side];
      if (piece[side] === NONE && mesh.encircles(triangleOf(other), x, y)) {
        if (triangleCount > mesh.triangleCount) return REFUSED;
        if (triangleCount + 3 > rim.length) return this.widen().insert(triangle, x, y);
        triangles[triangleCount++] = triangleOf(other);
        waiting[depth++] = previous(other);
        waiting[depth++] = next(other);
        continue;
      }
      const a = start[side];
      const b = start[other];
      const isBehind = mesh.turnTo(a, b, x, y) <= 0;
      if (piece[side] !== NONE) {
        const dot = (points[2 * a] - x) * (points[2 * b] - x) + (points[2 * a + 1] - y) * (points[2 * b + 1] - y);
        if (isBehind || dot < -1e-9 * mesh.squaredDistance(a, b)) return side;
      } else if (isBehind) triangles[0] = NONE;
      rim[rimCount++] = side;
    }
    if (triangles[0] === NONE) return REFUSED;
    mesh.fan(mesh.addVertex(x, y), rim, triangles, rimCount, this.scratch);
    return INSERTED;
  }

  private widen(): this {
    const size = 2 * this.rim.length;
    this.rim = new Int32Array(size);
    this.triangles = new Int32Array(size);
    this.waiting = new Int32Array(size);
    this.scratch = new Int32Array(4 * size);
    return this;
  }
}

/** Replaces a piece by its two parts, and returns the new vertex. The second part is the last in the list. */
function divide(mesh: Triangulation, pieces: Piece[], index: number, s: number): number {
  const [x, y] = pointAt(pieces[index], s);
  const vertex = { x, y, id: mesh.addVertex(x, y) };
  const piece = pieces[index];
  const { a, b, edge } = piece;
  const first = partBetween(piece, { s: 0, vertex: a }, { s, vertex });
  const second = partBetween(piece, { s, vertex }, { s: 1, vertex: b });
  pieces[index] = { a, b: vertex, sweep: first.sweep, spans: first.spans, edge };
  pieces.push({ a: vertex, b, sweep: second.sweep, spans: second.spans, edge });
  return vertex.id;
}

/**
 * Puts a vertex on a piece, a fraction s along it. A point of a curve is off the chord, and may be behind the chord of
 * another curve, which must then be split first.
 */
export function splitPiece(mesh: Triangulation, pieces: Piece[], index: number, s: number): number {
  const piece = pieces[index];
  const [a, b] = [piece.a.id, piece.b.id];
  const [x, y] = pointAt(piece, s);
  const side = mesh.sideBetween(a, b);
  const fits = (near: number): boolean =>
    mesh.turnTo(mesh.end(near), mesh.apex(near), x, y) > 0 && mesh.turnTo(mesh.apex(near), mesh.start[near], x, y) > 0;
  if (fits(side) && fits(mesh.twin[side])) {
    const vertex = divide(mesh, pieces, index, s);
    mesh.insertOn(side, vertex, index, pieces.length - 1);
    return INSERTED;
  }
  const offset = mesh.turnTo(a, b, x, y);
  if (piece.sweep * offset >= 0) return REFUSED;

  const facing = offset > 0 ? side : mesh.twin[side];
  const apex = mesh.apex(facing);
  const [x0, y0] = [piece.a.x + s * (piece.b.x - piece.a.x), piece.a.y + s * (piece.b.y - piece.a.y)];
  const apexIsLeft = (x - x0) * (mesh.points[2 * apex + 1] - y0) > (y - y0) * (mesh.points[2 * apex] - x0);
  const reached = mesh.trace(apexIsLeft ? next(facing) : previous(facing), x0, y0, x, y, mesh.triangleCount);
  if (reached >= 0) return pieces[mesh.piece[reached]].sweep === 0 ? REFUSED : reached;
  for (let near = 3 * ~reached; near < 3 * ~reached + 3; near++) {
    if (mesh.turnTo(mesh.start[near], mesh.end(near), x, y) <= 0) return REFUSED;
  }

  const regionBehind = mesh.region[triangleOf(mesh.twin[facing])];
  const vertex = divide(mesh, pieces, index, s);
  mesh.insertIn(~reached, vertex);
  if (!constrain(mesh, a, vertex, index) || !constrain(mesh, vertex, b, pieces.length - 1)) {
    throw tooNarrow(piece);
  }
  // The triangle between the old chord and the new ones changes sides.
  const chord = offset > 0 ? mesh.sideBetween(a, b) : mesh.sideBetween(b, a);
  // A span may bend the other way just beside its end, and then that triangle could hold another vertex.
  if (piece.spans && mesh.apex(chord) !== vertex) throw tooNarrow(piece);
  mesh.region[triangleOf(chord)] = regionBehind;
  mesh.link(chord, mesh.twin[chord], NONE);
  mesh.markChanged(triangleOf(chord));
  mesh.restore([triangleOf(chord)]);
  return INSERTED;
}

import { hilbertOrder } from "../hilbert.ts";
import { boxAround, type Vertex } from "../plan/curve.ts";
import { type Piece, tooNarrow } from "../plan/pieces.ts";
import { NONE, next, previous, Triangulation, triangleOf } from "./triangulation.ts";

/** Scrambles an integer, so that runs repeat exactly and yet no input order is a bad one. */
function scramble(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 15) ^ 0x9e3779b9, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0;
}

/** Rounds that grow fourfold, each in the order given: a biased randomised insertion order (Amenta et al. 2003). */
function inRounds(order: Iterable<number>): number[] {
  const rounds: number[][] = Array.from({ length: 17 }, () => []);
  for (const item of order) rounds[16 - (Math.clz32(scramble(item)) >> 1)].push(item);
  return rounds.flat();
}

function locate(mesh: Triangulation, from: number, vertex: number): number {
  let triangle = from;
  for (let step = 0, tried = 0; tried < 3; step++) {
    // A walk that always tried the sides in one order could circle for ever.
    let side = 3 * triangle + (scramble(step) % 3);
    for (tried = 0; tried < 3 && mesh.turn(mesh.start[side], mesh.end(side), vertex) >= 0; tried++) side = next(side);
    if (tried < 3) triangle = triangleOf(mesh.twin[side]);
  }
  return triangle;
}

function addFrame(mesh: Triangulation, vertices: readonly Vertex[]): void {
  const [left, bottom, right, top] = boxAround(vertices.map(({ x, y }) => [x, y]));
  const margin = 2 * Math.max(right - left, top - bottom);
  const a = mesh.addVertex(left - 2.1 * margin, bottom - margin);
  const b = mesh.addVertex(right + 2.3 * margin, bottom - 1.1 * margin);
  const c = mesh.addVertex(left + 0.2 * margin, top + 2.2 * margin);
  mesh.setTriangle(mesh.triangleCount++, a, b, c, NONE);
  for (let side = 0; side < 3; side++) mesh.link(side, NONE, NONE);
}

/** The sides that the line from a to b crosses, in order; null if a piece or a vertex is in its way. */
function crossedSides(mesh: Triangulation, a: number, b: number): number[] | null {
  let out = mesh.sideAt[a];
  while (!(mesh.turn(a, b, mesh.end(out)) < 0 && mesh.turn(a, b, mesh.apex(out)) >= 0)) out = mesh.around(out);
  if (mesh.turn(a, b, mesh.apex(out)) === 0) return null;
  const crossed: number[] = [];
  for (let side = next(out); mesh.piece[side] === NONE; ) {
    crossed.push(side);
    const entry = mesh.twin[side];
    if (mesh.apex(entry) === b) return crossed;
    const turn = mesh.turn(a, b, mesh.apex(entry));
    if (turn === 0) break;
    side = turn > 0 ? next(entry) : previous(entry);
  }
  return null;
}

/** The chain of vertices along one bank of a cavity, and the place of each link of it on the cavity's rim. */
interface Bank {
  readonly vertices: number[];
  readonly sides: number[];
}

/**
 * Fills the polygon between a bank, which runs anticlockwise, and the line that closes it. Every vertex of the bank
 * sees that line, so cutting off ears in one sweep always succeeds. Returns the side along the line.
 */
function fillBank(mesh: Triangulation, bank: Bank, spare: number[], region: number, inner: number[]): number {
  const chain = [bank.vertices[0]];
  const made: number[] = [];
  const attach = (side: number, link: number): void => {
    if (link < 0) inner[~link] = side;
    else mesh.link(side, link, NONE);
  };
  bank.sides.forEach((first, k) => {
    const c = bank.vertices[k + 1];
    let link = ~first;
    while (chain.length > 1 && mesh.turn(chain[chain.length - 2], chain[chain.length - 1], c) > 0) {
      const triangle = spare.pop() as number;
      mesh.setTriangle(triangle, chain[chain.length - 2], chain.pop() as number, c, region);
      attach(3 * triangle, made.pop() as number);
      attach(3 * triangle + 1, link);
      link = 3 * triangle + 2;
    }
    chain.push(c);
    made.push(link);
  });
  return made[0];
}

/** Clears the triangles on the line from a to b and fills both banks anew, with a piece between. */
function cutThrough(mesh: Triangulation, crossed: readonly number[], piece: number): void {
  const rim = [previous(crossed[0])];
  const leftRim = [next(crossed[0])];
  crossed.forEach((side, k) => {
    const entry = mesh.twin[side];
    if (crossed[k + 1] !== next(entry)) rim.push(next(entry));
    if (crossed[k + 1] !== previous(entry)) leftRim.push(previous(entry));
  });
  const rightCount = rim.length;
  for (const side of leftRim.reverse()) rim.push(side);
  const corners = [...rim, rim[0]].map((side) => mesh.start[side]);
  const outside = rim.map((side) => mesh.twin[side]);
  const pieces = rim.map((side) => mesh.piece[side]);
  const place = new Map(rim.map((side, k) => [side, k]));
  const triangles = [triangleOf(crossed[0]), ...crossed.map((side) => triangleOf(mesh.twin[side]))];
  const region = mesh.region[triangles[0]];
  const spare = [...triangles];
  const inner: number[] = [];
  const links = [...rim.keys()];
  const right = { vertices: corners.slice(0, rightCount + 1), sides: links.slice(0, rightCount) };
  const left = { vertices: corners.slice(rightCount), sides: links.slice(rightCount) };
  mesh.link(fillBank(mesh, right, spare, region, inner), fillBank(mesh, left, spare, region, inner), piece);
  outside.forEach((other, k) => {
    // An edge that juts into the cavity has both its sides on the rim.
    const opposite = place.get(other);
    mesh.link(inner[k], opposite === undefined ? other : inner[opposite], pieces[k]);
  });
  mesh.restore(triangles);
}

/** Makes a side from a to b and lays a piece on it. False if another piece or a vertex is in the way. */
export function constrain(mesh: Triangulation, a: number, b: number, piece: number): boolean {
  const side = mesh.sideBetween(a, b);
  if (side !== NONE) {
    mesh.link(side, mesh.twin[side], piece);
    return true;
  }
  const crossed = crossedSides(mesh, a, b);
  if (crossed) cutThrough(mesh, crossed, piece);
  return crossed !== null;
}

/** The constrained Delaunay triangulation of the pieces' chords. Vertices keep their numbers. */
export function triangulate(vertices: readonly Vertex[], pieces: readonly Piece[], capacity: number): Triangulation {
  const mesh = new Triangulation(Math.max(capacity, 2 * vertices.length + 16));
  for (const { x, y } of vertices) mesh.addVertex(x, y);
  const order = hilbertOrder(mesh.points.subarray(0, 2 * vertices.length));
  addFrame(mesh, vertices);
  const isUsed = new Uint8Array(vertices.length);
  for (const { a, b } of pieces) isUsed[a.id] = isUsed[b.id] = 1;
  let triangle = 0;
  for (const vertex of inRounds(order)) {
    if (!isUsed[vertex]) continue;
    triangle = locate(mesh, triangle, vertex);
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      if (mesh.squaredDistance(mesh.start[side], vertex) > 0) continue;
      throw tooNarrow(pieces.find(({ a, b }) => a.id === vertex || b.id === vertex) ?? pieces[0]);
    }
    mesh.insertIn(triangle, vertex);
  }
  for (const k of inRounds(pieces.keys())) {
    if (!constrain(mesh, pieces[k].a.id, pieces[k].b.id, k)) throw tooNarrow(pieces[k]);
  }
  return mesh;
}

import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { evenness } from "../bulge.ts";
import { type Point, pointOf, twiceArea } from "../mesh.ts";
import type { Edge } from "../plan/arrange.ts";
import {
  bulgeOf,
  distance,
  heading,
  lengthOf,
  pointAt,
  project,
  sharedEnds,
  type Vertex,
  wrapAngle,
} from "../plan/curve.ts";
import type { Drawing } from "../plan/loops.ts";
import { type Piece, tooNarrow } from "../plan/pieces.ts";
import { Cavity, INSERTED, REFUSED, splitPiece } from "./insert.ts";
import { SizeField } from "./sizes.ts";
import { NONE, next, previous, type Triangulation } from "./triangulation.ts";

export interface Quality {
  readonly maxEdge: number;
  /** In radians. */
  readonly minAngle: number;
  /** Lets a triangle be skinny if it is not blunt and the size field allows its length. */
  readonly stretch: boolean;
}

/** A skinny triangle may be this many times the size field in length. */
const MOST_STRETCH = 3.1;
/** The least Jacobian of a curved triangle, over its greatest. */
const LEAST_JACOBIAN_RATIO = 0.27;
/** A triangle this much smaller than the size field is accepted whatever its shape, so splits at sharp corners end. */
const SHAPE_FLOOR = 1e-3;
/** Above this ratio of circumradius to shortest side, the circumcentre is inserted in place of an off-centre. */
const OFF_CENTRE_REACH = 16;
/** How many nested arcs may each need splitting before the one inside it can be. */
const DEEPEST_NESTING = 1000;

type Fault = "none" | "long" | "skinny" | "blunt" | "warped";

/**
 * Delaunay refinement (Ruppert 1995) with off-centres (Üngör 2004). A vertex that makes a blunt triangle against a
 * wall is matched by one at its foot on that wall, so thin layers fill with right-angled triangles of any length.
 */
class Refiner {
  private readonly cavity: Cavity;
  private readonly sizes: SizeField;
  /** The edges of the drawing on which a vertex lies. */
  private readonly edgesAt = new Map<number, Edge[]>();
  private readonly squaredSine: number;
  private readonly squaredMaxEdge: number;
  private readonly hasCurves: boolean;
  /** Of the lattice on which a curved triangle is checked. A span may bend most between the points that serve for an arc. */
  private readonly latticeOrder: number;
  private postponed: number[] = [];
  /** Sides of the triangle that was last judged. */
  private shortest = 0;
  private longest = 0;

  constructor(
    private readonly mesh: Triangulation,
    private readonly pieces: Piece[],
    private readonly drawing: Drawing,
    private readonly quality: Quality,
  ) {
    const isCorner = new Uint8Array(mesh.vertexCount);
    for (const { a, b, edge } of pieces) {
      for (const end of [edge.a, edge.b]) if (!drawing.halfway.has(end)) isCorner[end.id] = 1;
      for (const { id } of [a, b]) if (!this.edgesAt.get(id)?.push(edge)) this.edgesAt.set(id, [edge]);
    }
    this.cavity = new Cavity(mesh);
    this.sizes = new SizeField(mesh, pieces, (vertex) => !quality.stretch || isCorner[vertex] > 0, +quality.stretch);
    this.squaredSine = Math.sin(quality.minAngle) ** 2;
    this.squaredMaxEdge = quality.maxEdge ** 2 * (1 + 1e-8);
    this.hasCurves = pieces.some(({ sweep }) => sweep !== 0);
    this.latticeOrder = pieces.some(({ spans }) => spans) ? 6 : 4;
  }

  run(): void {
    for (this.settle(); this.postponed.length > 0; ) {
      const round = this.postponed;
      this.postponed = [];
      for (const triangle of round) {
        const fault = this.judge(triangle);
        if (fault !== "none") this.mend(triangle, fault);
        this.settle();
      }
    }
  }

  /** Checks the triangles that changed. A blunt one against a wall is mended at once, before other splits disturb it. */
  private settle(): void {
    const { mesh } = this;
    for (let triangle = mesh.takeChanged(); triangle !== NONE; triangle = mesh.takeChanged()) {
      const fault = this.judge(triangle);
      if (fault === "none") continue;
      // Working on the newest triangle first keeps a large mesh in the cache.
      if (fault === "long") this.mend(triangle, fault);
      else if (fault === "blunt" && this.matchWall()) mesh.markChanged(triangle);
      else this.postponed.push(triangle);
    }
  }

  private judge(triangle: number): Fault {
    const { mesh } = this;
    if (mesh.region[triangle] === NONE) return "none";
    const { points, start } = mesh;
    const first = 3 * triangle;
    const a = start[first];
    const b = start[first + 1];
    const c = start[first + 2];
    const ab = mesh.squaredDistance(a, b);
    const bc = mesh.squaredDistance(b, c);
    const ca = mesh.squaredDistance(c, a);
    const long = Math.max(ab, bc, ca);
    const short = Math.min(ab, bc, ca);
    const middle = ab + bc + ca - long - short;
    this.longest = first + (ab === long ? 0 : bc === long ? 1 : 2);
    this.shortest = first + (ab === short ? 0 : bc === short ? 1 : 2);
    if (long > this.squaredMaxEdge) return "long";
    const doubled = twiceArea(points, a, b, c);
    if (doubled * doubled < this.squaredSine * long * middle) {
      const size = Math.min(this.sizes.at(a), this.sizes.at(b), this.sizes.at(c));
      if (long > (SHAPE_FLOOR * size) ** 2 || this.quality.stretch) {
        if (!this.quality.stretch && !this.spansSharpCorner(this.shortest)) return "skinny";
        // The cosine of the largest angle is below −1/2.
        if (long - middle - short > Math.sqrt(middle * short) && long > (SHAPE_FLOOR ** 2 * size) ** 2) return "blunt";
        if (this.quality.stretch && long > (MOST_STRETCH * size) ** 2) return "skinny";
      }
    }
    return this.hasCurves && this.isWarped(triangle) ? "warped" : "none";
  }

  /** True if a side joins two edges that meet at less than the least angle. No triangle there can be mended. */
  private spansSharpCorner(side: number): boolean {
    const here = this.edgesAt.get(this.mesh.start[side]);
    const there = here && this.edgesAt.get(this.mesh.end(side));
    if (!here || !there) return false;
    const { mesh } = this;
    const isWedge = mesh.piece[next(side)] !== NONE && mesh.piece[previous(side)] !== NONE;
    return (mesh.piece[side] === NONE || isWedge) && here.some((p) => there.some((q) => this.sharpCorner(p, q)));
  }

  private sharpCorner(p: Edge, q: Edge): Vertex | undefined {
    if (p === q) return undefined;
    return sharedEnds(p, q).find(
      (end) => Math.abs(wrapAngle(heading(p, end) - heading(q, end))) < this.quality.minAngle,
    );
  }

  private sweepOn(side: number): number {
    const index = this.mesh.piece[side];
    return index === NONE ? 0 : Math.abs(this.pieces[index].sweep);
  }

  private isWarped(triangle: number): boolean {
    const { mesh } = this;
    const first = 3 * triangle;
    if (this.sweepOn(first) + this.sweepOn(first + 1) + this.sweepOn(first + 2) === 0) return false;
    const sides = [first, first + 1, first + 2];
    const curved = sides.map((side) => {
      const piece = mesh.piece[side] === NONE ? null : this.pieces[mesh.piece[side]];
      const bulge = piece && bulgeOf(piece);
      return bulge && { bulge, reversed: piece.a.id !== mesh.start[side] };
    });
    const isTip = sides.map((side) => {
      if (mesh.piece[side] === NONE || mesh.piece[previous(side)] === NONE) return false;
      const [p, q] = [this.pieces[mesh.piece[side]], this.pieces[mesh.piece[previous(side)]]];
      const corner = p.a.id === mesh.start[side] ? p.a : p.b;
      return Math.abs(wrapAngle(heading(p, corner) - heading(q, corner))) < Math.PI / 8;
    });
    return (
      evenness(mesh.points, mesh.start.subarray(first, first + 3), curved, isTip, this.latticeOrder) <
      LEAST_JACOBIAN_RATIO
    );
  }

  /** Splits the wall that faces the blunt corner of the triangle last judged, at the foot of that corner. */
  private matchWall(): boolean {
    const { mesh, longest } = this;
    const apex = mesh.apex(longest);
    const [x, y] = pointOf(mesh, apex);
    const [a, b] = [mesh.start[longest], mesh.end(longest)];
    const [dx, dy] = [mesh.points[2 * b] - mesh.points[2 * a], mesh.points[2 * b + 1] - mesh.points[2 * a + 1]];
    const wall = mesh.trace(longest, x, y, x + dy / 2, y - dx / 2, 4);
    if (wall < 0) return false;
    const index = mesh.piece[wall];
    const s = this.footOn(index, ...this.swing(apex, this.pieces[index]));
    return s > 0 && this.split(index, s);
  }

  /**
   * A vertex, moved along a straight wall so that its foot is as far as it is from their common sharp corner.
   * Plain feet would spiral inward through a fan of such walls.
   */
  private swing(vertex: number, { edge }: Piece): Point {
    const here = { x: this.mesh.points[2 * vertex], y: this.mesh.points[2 * vertex + 1], id: vertex };
    const own = edge.sweep === 0 && !edge.spans ? this.edgesAt.get(vertex) : undefined;
    const corner = own?.map((other) => this.sharpCorner(edge, other)).find((end) => end);
    if (!corner) return [here.x, here.y];
    const reach = distance(corner, here) / lengthOf(edge);
    const shift = (corner === edge.a ? reach : 1 - reach) - project(edge, here.x, here.y);
    return [here.x + shift * (edge.b.x - edge.a.x), here.y + shift * (edge.b.y - edge.a.y)];
  }

  /** The foot of a point on a piece, if it is farther from both ends than about half the point's height; else −1. */
  private footOn(index: number, x: number, y: number): number {
    const piece = this.pieces[index];
    const s = project(piece, x, y);
    const [footX, footY] = pointAt(piece, s);
    const room = Math.min(s, 1 - s) * lengthOf(piece);
    return room > Math.max(0.45 * Math.hypot(x - footX, y - footY), this.drawing.snap) ? s : -1;
  }

  /** Where to split a piece: its middle or, next to a corner, a power of two from it (Ruppert's concentric shells). */
  private splitPoint(index: number): number {
    const piece = this.pieces[index];
    const fromStart = piece.a === piece.edge.a;
    if (this.quality.stretch || fromStart === (piece.b === piece.edge.b)) return 0.5;
    const length = lengthOf(piece) / this.drawing.size;
    const s = 2 ** Math.floor(Math.log2(length / 1.5)) / length;
    return fromStart ? s : 1 - s;
  }

  private split(index: number, s: number, depth = 0): boolean {
    const { mesh, pieces } = this;
    const piece = pieces[index];
    if (lengthOf(piece) < 4 * this.drawing.snap || depth > DEEPEST_NESTING) return false;
    const outcome = splitPiece(mesh, pieces, index, s);
    if (outcome === REFUSED) return false;
    if (outcome === INSERTED) {
      this.edgesAt.set(mesh.vertexCount - 1, [piece.edge]);
      const isAcrossGap = (other: number): boolean =>
        this.edgesAt.get(other)?.every((edge) => sharedEnds(edge, piece.edge).length === 0) ?? false;
      this.welcome(this.quality.stretch ? undefined : isAcrossGap);
      return true;
    }
    const obstacle = mesh.piece[outcome];
    const foot = this.footOn(obstacle, ...pointAt(piece, s));
    if (!this.split(obstacle, foot > 0 ? foot : 0.5, depth + 1)) return false;
    return this.split(index, s, depth + 1);
  }

  private welcome(isAcrossGap?: (other: number) => boolean): void {
    const { mesh } = this;
    const vertex = mesh.vertexCount - 1;
    this.sizes.inherit(vertex, isAcrossGap);
    if (mesh.triangleCount <= LIMITS.triangles) return;
    const place = formatPoint(...pointOf(mesh, vertex));
    const fix = this.quality.stretch ? "Simplify the outlines" : "Ask for longer edges or a smaller least angle";
    const message = `The mesh passed the limit of ${LIMITS.triangles} triangles near ${place}. ${fix}.`;
    throw new InputError(message, ["geometry"]);
  }

  private straighten(triangle: number): void {
    const { mesh } = this;
    const sides = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
    const side = sides.reduce((most, each) => (this.sweepOn(each) > this.sweepOn(most) ? each : most));
    const index = mesh.piece[side];
    const foot = this.footOn(index, ...pointOf(mesh, mesh.apex(side)));
    if (this.split(index, Math.abs(foot - 0.5) < 0.4 ? foot : 0.5)) mesh.markChanged(triangle);
    else throw tooNarrow(this.pieces[index]);
  }

  private mend(triangle: number, fault: Fault): void {
    const { mesh } = this;
    if (fault === "warped") this.straighten(triangle);
    else if ((fault === "blunt" && this.matchWall()) || this.addCentre(triangle, fault)) mesh.markChanged(triangle);
    else if (this.hasCurves && this.isWarped(triangle)) this.straighten(triangle);
  }

  /** Adds the circumcentre of the triangle last judged or a point on the way to it, or splits a piece that is too near. */
  private addCentre(triangle: number, fault: Fault): boolean {
    const { mesh, shortest } = this;
    const { points } = mesh;
    const a = mesh.start[shortest];
    const b = mesh.end(shortest);
    const c = mesh.apex(shortest);
    const dx = points[2 * b] - points[2 * a];
    const dy = points[2 * b + 1] - points[2 * a + 1];
    const cx = points[2 * c] - points[2 * a];
    const cy = points[2 * c + 1] - points[2 * a + 1];
    if (dx * dx + dy * dy < this.drawing.snap ** 2) return false;
    // The circumcentre's height above the middle of the shortest side, in lengths of that side.
    let height = (cx * (cx - dx) + cy * (cy - dy)) / (2 * Math.abs(dx * cy - dy * cx));
    if (!(height < 1e15)) return false;
    if (fault !== "long" && height < OFF_CENTRE_REACH)
      height = Math.min(height, 0.475 / Math.tan(this.quality.minAngle / 2));
    const x = points[2 * a] + (dx / 2 - height * dy);
    const y = points[2 * a + 1] + (dy / 2 + height * dx);
    let outcome = NONE;
    if (fault === "blunt") {
      const apex = mesh.apex(this.longest);
      outcome = mesh.trace(this.longest, points[2 * apex], points[2 * apex + 1], x, y, 16);
    }
    if (outcome < 0) outcome = this.cavity.insert(triangle, x, y);
    if (outcome === REFUSED) return false;
    if (outcome !== INSERTED) return this.split(mesh.piece[outcome], this.splitPoint(mesh.piece[outcome]));
    this.welcome();
    return true;
  }
}

/** Adds vertices until every triangle is well shaped, small enough, and safe to curve. Pieces are split in place. */
export function refine(mesh: Triangulation, pieces: Piece[], drawing: Drawing, quality: Quality): void {
  new Refiner(mesh, pieces, drawing, quality).run();
}

import Flatbush from "flatbush";
import { InputError } from "../base/errors.ts";
import { formatPoint, formatQuantity } from "../base/format.ts";
import { type Contact, chordLength, contactOf, NARROW } from "./contact.ts";
import { ELEMENT_PATH } from "./faces.ts";
import type { Point, Segment } from "./mesh.ts";
import type { Box } from "./plan/curve.ts";
import { segmentAt } from "./refined/curve.ts";

/** An edge with a triangle on its left and none on its right. It is straight or a parabola. */
export interface BoundaryEdge extends Segment {
  readonly box: Box;
  /** The same for all edges whose triangles are joined through their sides. */
  readonly piece: number;
  /** Those of its triangle's region. */
  readonly regionNames: readonly string[];
}

const CURE =
  "In Gmsh, add BooleanFragments{ Surface{:}; Delete; }{} (OpenCASCADE) or Coherence; (built-in kernel), and mesh again.";
/** Rays start at this irrational fraction of an edge, so that they miss the nodes of a regular grid. */
const RAY_START = (3 - Math.sqrt(5)) / 2;
/** A ray that leaves its edge at a smaller angle than this is too sensitive to rounding. */
const LEAST_SLOPE = 1e-3;

function surfaces(...edges: readonly BoundaryEdge[]): string {
  const [one, other] = edges.map(({ regionNames }) => regionNames.at(-1));
  return one && other && one !== other ? `The surfaces "${one}" and "${other}"` : "Two parts of the mesh";
}

function overlapError(p: BoundaryEdge, q: BoundaryEdge, at: Point): InputError {
  const cause = `overlap at ${formatPoint(...at)}: one covers the other, or they meet along a curve without sharing nodes.`;
  return new InputError(`${surfaces(p, q)} ${cause} ${CURE}`, ELEMENT_PATH);
}

function seamError(p: BoundaryEdge, q: BoundaryEdge, at: Point): InputError {
  const cause = `touch at ${formatPoint(...at)} without sharing nodes, so no current could cross that seam.`;
  const meant = "If the cut is meant, put each of its sides in a Physical Curve of its own.";
  return new InputError(`${surfaces(p, q)} ${cause} ${CURE} ${meant}`, ELEMENT_PATH);
}

function areNamed(p: BoundaryEdge, q: BoundaryEdge): boolean {
  return p.names.length > 0 && q.names.length > 0;
}

/** A named slit in one piece, as Gmsh's Crack plugin makes, or a cut whose sides the user has told apart. */
function isMeant(p: BoundaryEdge, q: BoundaryEdge): boolean {
  const differ = p.names.some((name) => !q.names.includes(name)) && q.names.some((name) => !p.names.includes(name));
  return differ || (p.piece === q.piece && areNamed(p, q));
}

class Boundary {
  private readonly tree: Flatbush;

  constructor(
    readonly points: Float64Array,
    private readonly edges: readonly BoundaryEdge[],
  ) {
    this.tree = new Flatbush(edges.length);
    for (const { box } of edges) this.tree.add(...box);
    this.tree.finish();
  }

  private within(...box: Box): BoundaryEdge[] {
    return this.tree.search(...box).map((index) => this.edges[index]);
  }

  /** How an edge lies against each of those that come near it. */
  contactsOf(p: BoundaryEdge): [BoundaryEdge, Contact][] {
    const [left, bottom, right, top] = p.box;
    const reach = NARROW * chordLength(this, p);
    return this.within(left - reach, bottom - reach, right + reach, top + reach).flatMap((q) => {
      // Most pairs are straight neighbours that go on the same way, and so can neither cross nor face each other.
      const contact = q === p || this.continues(p, q) ? undefined : contactOf(this, p, q);
      return contact ? [[q, contact]] : [];
    });
  }

  private continues(p: Segment, q: Segment): boolean {
    if (p.bulge || q.bulge || (p.to !== q.from && p.from !== q.to)) return false;
    const run = ({ from, to }: Segment, axis: number): number =>
      this.points[2 * to + axis] - this.points[2 * from + axis];
    return run(p, 0) * run(q, 0) + run(p, 1) * run(q, 1) >= 0;
  }

  /** The values of s at which an edge is at the height y. */
  private rootsAt({ from, to, bulge }: Segment, y: number): number[] {
    const [a, c] = [-(bulge?.[1] ?? 0), this.points[2 * from + 1] - y];
    const b = this.points[2 * to + 1] - this.points[2 * from + 1] - a;
    const half = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
    return [c / half, half / a].filter((s) => s >= 0 && s <= 1);
  }

  /**
   * Sends a ray to the right from the outside of a rising edge. If the first edge that it meets rises too, the ray was
   * inside that edge's surface. Where surfaces overlap and no edges cross, the ray from the overlap's right end shows it.
   */
  checkUncovered(p: BoundaryEdge): void {
    const { at: start, tangent } = segmentAt(this, p, RAY_START);
    if (tangent[1] < LEAST_SLOPE * Math.abs(tangent[0])) return;
    const [x, y] = start;
    for (let reach = chordLength(this, p); ; reach *= 4) {
      let first: { edge: BoundaryEdge; x: number; rises: boolean } | undefined;
      for (const edge of this.within(x, y, x + reach, y)) {
        for (const s of this.rootsAt(edge, y)) {
          const { at, tangent } = segmentAt(this, edge, s);
          const rises = tangent[1] > 0;
          if (at[0] <= x || at[0] > (first?.x ?? x + reach) || (edge === p && rises)) continue;
          first = { edge, x: at[0], rises };
        }
      }
      if (first?.rises) throw overlapError(p, first.edge, start);
      if (first || x + reach > this.tree.maxX) return;
    }
  }
}

/**
 * Two polygons on one curve leave thin gaps between them, and touch only at nodes. So an edge is also on a seam if both
 * its ends lie on edges that face it, unless it shares both with them and only bounds a hole.
 */
function curvedSeam(p: BoundaryEdge, contacts: readonly [BoundaryEdge, Contact][]): BoundaryEdge | undefined {
  const ends = new Set(contacts.flatMap(([, contact]) => contact.ends));
  if (ends.size < 2) return undefined;
  return contacts.find(([q, { ends }]) => ends.some((end) => end !== q.from && end !== q.to) && !isMeant(p, q))?.[0];
}

/** Refuses surfaces that overlap, or that touch without sharing nodes. Returns warnings of cuts that may be meant. */
export function checkSeams(points: Float64Array, edges: readonly BoundaryEdge[]): string[] {
  const boundary = new Boundary(points, edges);
  const onCuts = new Set<BoundaryEdge>();
  let [seam, cut, slit]: [InputError?, string?, string?] = [];
  for (const p of edges) {
    const contacts = boundary.contactsOf(p);
    for (const [q, { kind, at, gap }] of contacts) {
      if (kind === "overlap") throw overlapError(p, q, at);
      if (kind === "touch") {
        onCuts.add(p);
        if (!isMeant(p, q)) seam ??= seamError(p, q, at);
        cut ??= `The mesh is cut along "${p.names[0]}" at ${formatPoint(...at)}, so no current crosses there.`;
      } else if (kind === "narrow" && !areNamed(p, q)) {
        const width = formatQuantity(gap, "m");
        slit ??= `${surfaces(p, q)} are only ${width} apart at ${formatPoint(...at)}, and no current crosses that gap.`;
      }
    }
    const facing = curvedSeam(p, contacts);
    if (facing) seam ??= seamError(p, facing, [points[2 * p.from], points[2 * p.from + 1]]);
  }
  if (seam) throw seam;
  for (const edge of edges) if (!onCuts.has(edge)) boundary.checkUncovered(edge);
  return [cut, slit].flatMap((warning) => (warning ? [`${warning} If it should, join the two sides. ${CURE}`] : []));
}

import { DisjointSets } from "../base/disjoint-sets.ts";
import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import { next, triangleOf } from "./delaunay/triangulation.ts";
import type { ElementMesh } from "./elements.ts";
import { ELEMENT_PATH, type Faces, splitFaces } from "./faces.ts";
import type { Mesh, Segment } from "./mesh.ts";
import type { Selection } from "./outline.ts";
import { type Box, boxAround } from "./plan/curve.ts";
import { segmentAt } from "./refined/curve.ts";
import { renumber } from "./renumber.ts";
import { type BoundaryEdge, checkSeams } from "./seams.ts";
import { applySelections } from "./select.ts";
import { SideIndex } from "./sides.ts";

/** A segment that may still gain names. */
interface Draft extends Segment {
  readonly names: string[];
}

function between(points: Float64Array, from: number, to: number): string {
  return `from ${formatPoint(points[2 * from], points[2 * from + 1])} to ${formatPoint(points[2 * to], points[2 * to + 1])}`;
}

function boxOf(points: Float64Array, draft: Draft): Box {
  const { from, to, bulge } = draft;
  // The parameters at which the parabolic edge has its extreme x and y, which may lie beyond those of its ends.
  const turns = [0, 1].map((axis) =>
    bulge?.[axis] ? 0.5 + (points[2 * to + axis] - points[2 * from + axis]) / (2 * bulge[axis]) : 0,
  );
  return boxAround([0, 1, ...turns].filter((s) => s >= 0 && s <= 1).map((s) => segmentAt({ points }, draft, s).at));
}

/** Segments by side; of an edge's two sides, the higher holds it. */
class Drafts {
  readonly bySide = new Map<number, Draft>();
  /** They share their lists of names with the segments. */
  readonly boundary: (BoundaryEdge & Draft)[];
  private readonly index: SideIndex;

  constructor(
    private readonly points: Float64Array,
    private readonly faces: Faces,
  ) {
    const { triangles, region, regionNames, bulges } = faces;
    const pieces = new DisjointSets(region.length);
    const outer: number[] = [];
    this.index = new SideIndex(triangles, points.length / 2);
    for (let side = 0; side < triangles.length; side++) {
      const from = triangles[side];
      const to = triangles[next(side)];
      if (this.index.find(from, to) !== side) {
        const cause = `Elements overlap at the edge ${between(points, from, to)}: one is inverted, or more than two share the edge.`;
        throw new InputError(`${cause} Check for surfaces that cover each other, and mesh again.`, ELEMENT_PATH);
      }
      const twin = this.index.find(to, from);
      if (twin > side) continue;
      if (twin < 0) outer.push(side);
      else pieces.join(triangleOf(side), triangleOf(twin));
      if (twin < 0 || region[triangleOf(twin)] !== region[triangleOf(side)] || bulges.has(side) || bulges.has(twin))
        this.on(side, twin);
    }
    this.boundary = outer.map((side) => {
      const [draft, triangle] = [this.on(side), triangleOf(side)];
      const box = boxOf(points, draft);
      return { ...draft, box, piece: pieces.find(triangle), regionNames: regionNames[region[triangle]] };
    });
  }

  private on(side: number, twin = -1): Draft {
    const { triangles, bulges } = this.faces;
    const bulge = bulges.get(side) ?? bulges.get(twin) ?? null;
    const draft = this.bySide.get(side) ?? {
      from: triangles[side],
      to: triangles[next(side)],
      names: [],
      open: false,
      bulge,
    };
    this.bySide.set(side, draft);
    return draft;
  }

  /** False if no triangle has this edge. */
  name(from: number, to: number, names: readonly string[]): boolean {
    const count = this.points.length / 2;
    if (!(from >= 0 && from < count && to >= 0 && to < count)) return false;
    const side = Math.max(this.index.find(from, to), this.index.find(to, from));
    if (side < 0) return false;
    const known = this.on(side).names;
    for (const name of names) if (!known.includes(name)) known.push(name);
    return true;
  }
}

/** As `meshFromElements`, with warnings of cuts and narrow gaps that may not be meant. */
export function importElements(
  elements: ElementMesh,
  select: readonly Selection[],
): { mesh: Mesh; warnings: string[] } {
  const { points } = elements;
  const faces = splitFaces(elements);
  const drafts = new Drafts(points, faces);
  // A group may also hold curves of surfaces that were not saved, so it is a mistake only if none is on the mesh.
  const placed = new Set<string>();
  const astray = new Map<string, string>();
  for (const { nodes, nodesPerLine, names } of elements.lines) {
    if (names.length === 0) continue;
    for (let k = 0; k < nodes.length; k += nodesPerLine) {
      const found = drafts.name(nodes[k], nodes[k + 1], names);
      for (const name of names) {
        if (found) placed.add(name);
        else if (!astray.has(name)) astray.set(name, between(points, nodes[k], nodes[k + 1]));
      }
    }
  }
  for (const [name, place] of astray) {
    if (placed.has(name)) continue;
    const fix = "Embed the curve in its surface and put that surface in a physical group, or remove the curve's group.";
    throw new InputError(`The line of "${name}" ${place} is not an edge of any element. ${fix}`, ELEMENT_PATH);
  }
  const warnings = checkSeams(points, drafts.boundary);
  if (select.length > 0) applySelections(select, drafts.boundary);
  const { triangles, region, regionNames } = faces;
  const mesh = renumber({ points, triangles, region, regionNames, segments: [...drafts.bySide.values()] });
  return { mesh, warnings };
}

/** Makes a mesh of the elements of a file. Quadrilaterals are halved; mid-edge nodes become curves. */
export function meshFromElements(
  elements: ElementMesh,
  options: { readonly select?: readonly Selection[] } = {},
): Mesh {
  return importElements(elements, options.select ?? []).mesh;
}

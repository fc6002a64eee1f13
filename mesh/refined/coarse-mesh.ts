import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { copyOf } from "../../base/pool.ts";
import { type Mesh, type Point, pointOf } from "../mesh.ts";
import { findOpenArcs, type OpenArc } from "./exterior.ts";
import { BULGES, OUTER, RAYS, SHAPE_HEAD } from "./shape.ts";
import { buildTopology, endCorner, startCorner, type Topology, triangleOf } from "./topology.ts";

/** The mark in `curved` of a triangle that has a side on a parametric curve. */
export const PARAMETRIC = 2;

const straight = new Float64Array(SHAPE_HEAD);

/**
 * The triangles of a mesh, and one more beyond each open segment with its apex at infinity, each with an exact map
 * from barycentric coordinates. Refinement divides them in those coordinates, so it never spoils a curved element.
 * Vertices are ascending in every triangle, so that neighbours agree on the direction of their common edge.
 */
export class CoarseMesh {
  readonly count: number;
  /** Triangles from this one on lie beyond the open boundary. */
  readonly innerCount: number;
  readonly arcs: readonly OpenArc[];
  /** Vertex k < arcs.length is the infinity beyond arc k. The mesh's own follow. */
  readonly vertexCount: number;
  readonly vertices: Int32Array;
  /** A vertex at infinity is given its arc's centre as coordinates, so that refinement can compare lengths there. */
  readonly points: Float64Array;
  readonly region: Int32Array;
  readonly topology: Topology;
  /** The segment on each side, or −1. */
  readonly segmentOf: Int32Array;
  /** For each segment, a side of an inner triangle that lies on it. */
  readonly sideOf: Int32Array;
  /** 1 or `PARAMETRIC` where the map is not affine. */
  readonly curved: Uint8Array;
  /** The diagonal of the mesh's bounding box. */
  readonly size: number;
  private readonly rays: Float64Array;
  private readonly shapes = new Map<number, Float64Array>();

  constructor(readonly mesh: Mesh) {
    this.innerCount = mesh.region.length;
    const inner = sortCorners(mesh.triangles.slice());
    const innerTopology = buildTopology(inner, mesh.points.length / 2);
    this.sideOf = findSides(mesh, inner);
    this.arcs = findOpenArcs(mesh, (segment) => {
      const twin = innerTopology.twin[this.sideOf[segment]];
      return twin < 0 || mesh.region[triangleOf(twin)] !== mesh.region[triangleOf(this.sideOf[segment])];
    });
    const shift = this.arcs.length;
    const outer = this.arcs.flatMap((arc, k) => arc.segments.map((segment) => ({ arc, k, segment })));
    this.count = this.innerCount + outer.length;
    this.vertexCount = shift + mesh.points.length / 2;
    this.points = shift > 0 ? new Float64Array(2 * this.vertexCount) : mesh.points;
    this.vertices = shift > 0 ? new Int32Array(3 * this.count) : inner;
    this.region = shift > 0 ? new Int32Array(this.count) : mesh.region;
    if (shift > 0) {
      this.points.set(this.arcs.flatMap((arc) => arc.center));
      this.points.set(mesh.points, 2 * shift);
      for (let k = 0; k < inner.length; k++) this.vertices[k] = inner[k] + shift;
      this.region.set(mesh.region);
    }
    this.rays = new Float64Array(4 * outer.length);
    this.curved = new Uint8Array(this.count).fill(1, this.innerCount);
    outer.forEach(({ arc, k, segment }, j) => {
      const side = this.sideOf[segment];
      const ends = [inner[startCorner(side)], inner[endCorner(side)]];
      this.checkFacesOutward(side, innerTopology, arc.center);
      this.vertices.set([k, ends[0] + shift, ends[1] + shift], 3 * (this.innerCount + j));
      this.region[this.innerCount + j] = mesh.region[triangleOf(side)];
      this.rays.set(
        ends.flatMap((vertex) => arc.rays.get(vertex) ?? []),
        4 * j,
      );
    });
    this.topology = shift > 0 ? buildTopology(this.vertices, this.vertexCount) : innerTopology;
    this.segmentOf = new Int32Array(3 * this.count).fill(-1);
    this.sideOf.forEach((first, segment) => {
      for (const side of [first, this.topology.twin[first]]) {
        if (side < 0) continue;
        this.segmentOf[side] = segment;
        if (mesh.segments[segment].parametric) this.curved[triangleOf(side)] = PARAMETRIC;
        else if (mesh.segments[segment].bulge) this.curved[triangleOf(side)] ||= 1;
      }
    });
    const [[left, right], [bottom, top]] = [rangeOf(mesh.points, 0), rangeOf(mesh.points, 1)];
    this.size = Math.hypot(right - left, top - bottom);
  }

  /** True if a segment runs from its lower vertex to its higher one, as sides do. */
  ascends(segment: number): boolean {
    return this.mesh.segments[segment].from < this.mesh.segments[segment].to;
  }

  /** The numbers that `mapPoint` needs of a triangle. For a straight triangle they are valid until the next call. */
  shapeOf(triangle: number): Float64Array {
    const known = this.curved[triangle] ? this.shapes.get(triangle) : undefined;
    if (known) return known;
    for (let k = 0; k < 6; k++) straight[k] = this.points[2 * this.vertices[3 * triangle + (k >> 1)] + (k & 1)];
    if (!this.curved[triangle]) return straight;
    const numbers = Array.from(straight);
    for (let k = 0; k < 3; k++) {
      numbers[BULGES + k] = numbers.length;
      const segment = this.segmentOf[3 * triangle + k];
      const bulge = (segment >= 0 && this.mesh.segments[segment].bulge) || [];
      // Along a segment that runs against its side, the odd powers change sign.
      for (let i = 0; i < bulge.length; i++) numbers.push(i & 2 && !this.ascends(segment) ? -bulge[i] : bulge[i]);
    }
    numbers[BULGES + 3] = numbers.length;
    const shape = copyOf(numbers);
    const outer = triangle - this.innerCount;
    if (outer >= 0) {
      shape[OUTER] = 1;
      shape.set(this.rays.subarray(4 * outer, 4 * outer + 4), RAYS);
    }
    this.shapes.set(triangle, shape);
    return shape;
  }

  private checkFacesOutward(side: number, { twin }: Topology, center: Point): void {
    const [a, b, apex] = [startCorner(side), endCorner(side), side].map((corner) =>
      pointOf(this, this.vertices[corner]),
    );
    const leftOf = (p: Point): boolean => (b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0]);
    if (twin[side] < 0 && leftOf(apex) === leftOf(center)) return;
    throw new InputError(
      `The open boundary at ${formatPoint(...a)} does not face outward. It must be an outer arc with the cell inside it.`,
      ["geometry"],
    );
  }
}

function sortCorners(vertices: Int32Array): Int32Array {
  for (let k = 0; k < vertices.length; k += 3) {
    const low = Math.min(vertices[k], vertices[k + 1], vertices[k + 2]);
    const high = Math.max(vertices[k], vertices[k + 1], vertices[k + 2]);
    vertices[k + 1] += vertices[k] + vertices[k + 2] - low - high;
    vertices[k] = low;
    vertices[k + 2] = high;
  }
  return vertices;
}

function findSides({ segments, points }: Mesh, vertices: Int32Array): Int32Array {
  const head = new Int32Array(points.length / 2).fill(-1);
  const next = new Int32Array(segments.length);
  segments.forEach(({ from, to }, k) => {
    next[k] = head[Math.min(from, to)];
    head[Math.min(from, to)] = k;
  });
  const sideOf = new Int32Array(segments.length);
  for (let side = vertices.length - 1; side >= 0; side--) {
    const high = vertices[endCorner(side)];
    for (let k = head[vertices[startCorner(side)]]; k >= 0; k = next[k]) {
      if (Math.max(segments[k].from, segments[k].to) === high) sideOf[k] = side;
    }
  }
  return sideOf;
}

/** The least and the greatest coordinate of some points along an axis. */
export function rangeOf(points: Float64Array, axis: number): [least: number, most: number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let k = axis; k < points.length; k += 2) {
    least = Math.min(least, points[k]);
    most = Math.max(most, points[k]);
  }
  return [least, most];
}

const cache = new WeakMap<Mesh, CoarseMesh>();

export function coarseMeshOf(mesh: Mesh): CoarseMesh {
  const coarse = cache.get(mesh) ?? new CoarseMesh(mesh);
  cache.set(mesh, coarse);
  return coarse;
}

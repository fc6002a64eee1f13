import { cached } from "../base/cached.ts";
import { selectRegions } from "../forms/selection.ts";
import { type Diffusion, valueAt } from "../forms/terms.ts";
import type { Point } from "../mesh/mesh.ts";
import { Elements } from "../mesh/refined/elements.ts";
import { areSimilar } from "../mesh/refined/likeness.ts";
import { locateOnSegments } from "../mesh/refined/locate.ts";
import { endCorner, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import { CORNERS, cornerGradient, framesOf } from "./element/geometry.ts";
import type { DirichletConstraint, FieldLayout, Layout } from "./layout.ts";

/** Near a vertex a field varies as r^λ with the distance r. The smaller λ is, the stronger is the singularity. */
export interface Corner {
  /** λ very close to the vertex, where a rate law acts as an insulator because its resistance dominates. */
  readonly exponent: number;
  /** The least λ that may hold further out, where a fast rate law acts as a Dirichlet condition. */
  readonly least: number;
  /** A rate law ends or turns here, which adds a logarithm. */
  readonly coupled: boolean;
  /** Two Dirichlet constraints meet here, and the vertex can give its flux to only one of them. */
  readonly shared: boolean;
}

/** Below this tolerance, a rate law that meets a wall at a right angle gets no rings, since they magnify rounding. */
const LEAST_TOLERANCE_FOR_MIRRORED_RINGS = 2e-7;

export const SMOOTH: Corner = { exponent: 1, least: 1, coupled: false, shared: false };

/** True if the field is a polynomial near the corner: its exponent is whole and it has no logarithm. */
export function isRegular({ exponent, coupled }: Corner): boolean {
  return !coupled && exponent > 0.5 && Math.abs(exponent - Math.round(exponent)) < 1e-6;
}

interface Sector {
  readonly angle: number;
  readonly coefficient: number;
}

/** The least exponent of a wedge, by following the Prüfer phase of the angular part through its sectors. */
export function wedgeExponent(sectors: readonly Sector[], heldFirst: boolean, heldLast: boolean): number {
  const from = heldFirst ? 0 : Math.PI / 2;
  const toFreeWall = heldFirst ? Math.PI / 2 : Math.PI;
  const to = heldLast ? Math.PI : from + toFreeWall;
  if (sectors.every(({ coefficient }) => coefficient === sectors[0].coefficient)) {
    return (to - from) / sectors.reduce((sum, { angle }) => sum + angle, 0);
  }
  let [low, high] = [1e-6, 100];
  for (let step = 0; step < 40; step++) {
    const exponent = Math.sqrt(low * high);
    let phase = from;
    sectors.forEach(({ angle, coefficient }, k) => {
      const turns = Math.round(phase / Math.PI) * Math.PI;
      if (k > 0) phase = turns + Math.atan((coefficient / sectors[k - 1].coefficient) * Math.tan(phase - turns));
      phase += exponent * angle;
    });
    if (phase < to) low = exponent;
    else high = exponent;
  }
  return high;
}

/** The least exponent, up to 1, at which the angular part closes on itself around an inner vertex. */
export function junctionExponent(sectors: readonly Sector[]): number {
  if (sectors.every(({ coefficient }) => coefficient === sectors[0].coefficient)) return 1;
  for (let exponent = 1e-3; exponent < 1; exponent *= 1.03) {
    let [a, b, c, d] = [1, 0, 0, 1];
    for (const { angle, coefficient } of sectors) {
      const k = coefficient / sectors[0].coefficient;
      const [cos, sin] = [Math.cos(exponent * angle), Math.sin(exponent * angle)];
      [a, b, c, d] = [cos * a + (sin * c) / k, cos * b + (sin * d) / k, cos * c - k * sin * a, cos * d - k * sin * b];
    }
    if (a + d >= 2) return exponent / 1.03;
  }
  return 1;
}

/** The corners of the coarse triangles at each vertex that lies on a segment. */
function cornersOnSegments({ coarse, problem }: Layout): Map<number, number[]> {
  const cornersAt = new Map<number, number[]>();
  const onSegment = new Uint8Array(coarse.vertexCount);
  for (const { from, to } of problem.mesh.segments) {
    for (const vertex of [from + coarse.arcs.length, to + coarse.arcs.length]) {
      cornersAt.set(vertex, []);
      onSegment[vertex] = 1;
    }
  }
  for (let corner = 0; corner < coarse.vertices.length; corner++)
    if (onSegment[coarse.vertices[corner]]) cornersAt.get(coarse.vertices[corner])?.push(corner);
  return cornersAt;
}

/** Finds how singular each field is at each vertex of the mesh as it was given. */
export class Corners {
  private readonly elements: Elements;
  private readonly cornersAt: Map<number, number[]>;
  private readonly known: Map<number, Corner>;
  private readonly diffusions: { term: Diffusion; regions: Uint8Array }[];

  /** What was found for an `earlier` problem of the same structure is taken over, if its angles and the ratios of its coefficients were the same. */
  constructor(
    private readonly layout: Layout,
    private readonly tolerance = 1,
    earlier?: Corners,
  ) {
    const { coarse, problem } = layout;
    this.elements = Elements.of(coarse);
    this.cornersAt = earlier?.cornersAt ?? cornersOnSegments(layout);
    this.diffusions = problem.terms
      .filter((term) => term.kind === "diffusion")
      .map((term) => ({ term, regions: selectRegions(problem.mesh, term.regions) }));
    const key = earlier && areSimilar(earlier.layout.coarse, coarse) ? this.key() : undefined;
    this.known = earlier && key !== undefined && key === earlier.key() ? earlier.known : new Map();
  }

  /** The vertices that lie on a segment: no others can be singular. */
  vertices(): Iterable<number> {
    return this.cornersAt.keys();
  }

  /** The strongest singularity of any field at a vertex. It is null inside a region, and on refinement's vertices. */
  at(vertex: number): Corner | null {
    if (!this.cornersAt.has(vertex)) return null;
    return cached(this.known, vertex, () => worst(this.layout.fields.flatMap((field) => this.fans(field, vertex))));
  }

  exponentAt(field: FieldLayout, point: Point, held?: string): number {
    const vertex = locateOnSegments(this.layout.coarse, point).find((found) => found.vertex >= 0)?.vertex;
    if (vertex === undefined) return 1;
    const { exponent, coupled } = worst(this.fans(field, vertex, held));
    if (Math.abs(exponent - 1) > 1e-6) return exponent;
    return coupled ? 1 - 1e-3 : 1;
  }

  /** All that the corners depend on beside the structure. It is undefined if a coefficient is a function. */
  private key(): string | undefined {
    const { layout, diffusions } = this;
    if (diffusions.some(({ term }) => typeof term.coefficient !== "number")) return undefined;
    const own = diffusions.map(({ term, regions }) => {
      const first = diffusions.find((other) => other.term.field === term.field)?.term ?? term;
      return `${layout.fieldIndex(term.field)} ${Number(term.coefficient) / Number(first.coefficient)} ${regions}`;
    });
    const wired = layout.fields.map(({ constraints }) => constraints.map(({ term }) => !(term.plus ?? term.influx)));
    return [this.tolerance, ...own, ...wired].join(";");
  }

  /** Walks around a vertex from wall to wall, and returns a corner for each wedge in which the field is continuous. */
  private fans(field: FieldLayout, vertex: number, held?: string): Corner[] {
    const { coarse } = this.layout;
    const waiting = new Set(this.cornersAt.get(vertex)?.filter((corner) => field.part[triangleOf(corner)] >= 0));
    const constraintOn = (side: number): DirichletConstraint | undefined =>
      field.constraints.find((constraint) => constraint.segments?.[coarse.segmentOf[side]]);
    const isWall = (side: number): boolean => {
      const twin = coarse.topology.twin[side];
      if (twin < 0 || field.part[triangleOf(twin)] < 0) return true;
      return field.cut[coarse.segmentOf[side]] === 1 || !!constraintOn(side);
    };
    const walk = (corner: number, first: number): Corner => {
      const sectors: Sector[] = [];
      let side = first;
      for (let at = corner; ; ) {
        waiting.delete(at);
        sectors.push(this.sector(field, at));
        side = side === startCorner(at) ? endCorner(at) : startCorner(at);
        if (isWall(side)) break;
        side = coarse.topology.twin[side];
        at = coarse.vertices[startCorner(side)] === vertex ? startCorner(side) : endCorner(side);
        if (at !== corner) continue;
        const exponent = junctionExponent(sectors);
        return { ...SMOOTH, exponent, least: exponent };
      }
      const constraints = [constraintOn(first), constraintOn(side)];
      const [one, other] = constraints;
      const options = [first, side].map((end, k) => {
        const segment = coarse.segmentOf[end];
        if (constraints[k] || (held !== undefined && coarse.mesh.segments[segment]?.names.includes(held)))
          return [true];
        return field.coupled[segment] ? [false, true] : [false];
      });
      const namesOf = (end: number): string => JSON.stringify(coarse.mesh.segments[coarse.segmentOf[end]]?.names);
      const alike = namesOf(first) === namesOf(side);
      // If both walls have the same rate law, it acts as a Dirichlet condition on both of them or on neither.
      const oneLaw = alike && options.every((choices) => choices.length === 2);
      const exponents = options[0].flatMap((a) =>
        options[1].filter((b) => !oneLaw || a === b).map((b) => wedgeExponent(sectors, a, b)),
      );
      const goesOn = alike && Math.abs(exponents[0] - 1) < 1e-6;
      // A wall or the axis at a right angle mirrors the law, which then goes on unchanged.
      const mirrored =
        this.tolerance < LEAST_TOLERANCE_FOR_MIRRORED_RINGS &&
        exponents.length === 2 &&
        Math.abs(exponents[0] - 2) + Math.abs(exponents[1] - 1) < 1e-6;
      return {
        exponent: exponents[0],
        least: goesOn ? 1 : Math.min(...exponents),
        coupled: exponents.length > 1 && !goesOn && !mirrored,
        shared: !!one && !!other && one !== other && constraints.some((each) => each?.term.plus ?? each?.term.influx),
      };
    };
    const fans: Corner[] = [];
    // The two sides at a corner have the numbers of the other two corners.
    for (const corner of waiting) {
      const wall = [startCorner(corner), endCorner(corner)].find(isWall);
      if (wall !== undefined) fans.push(walk(corner, wall));
    }
    for (const corner of waiting) fans.push(walk(corner, startCorner(corner)));
    return fans;
  }

  private sector({ field }: FieldLayout, corner: number): Sector {
    const triangle = triangleOf(corner);
    const k = corner % 3;
    const frames = framesOf(this.elements, triangle, CORNERS.subarray(3 * k, 3 * k + 3));
    const [a, b] = [(k + 1) % 3, (k + 2) % 3].map((j) => [
      cornerGradient(frames, 0, j, 0),
      cornerGradient(frames, 0, j, 1),
    ]);
    const angle = Math.atan2(Math.abs(a[0] * b[1] - a[1] * b[0]), -(a[0] * b[0] + a[1] * b[1]));
    let coefficient = 0;
    for (const { term, regions } of this.diffusions) {
      if (term.field !== field || !regions[this.layout.coarse.region[triangle]]) continue;
      coefficient += valueAt(term.coefficient, frames[0], frames[1]);
    }
    return { angle, coefficient: coefficient > 0 ? coefficient : 1 };
  }
}

function worst(corners: readonly Corner[]): Corner {
  if (corners.length === 0) return SMOOTH;
  return {
    exponent: Math.min(...corners.map((corner) => corner.exponent)),
    least: Math.min(...corners.map((corner) => corner.least)),
    coupled: corners.some((corner) => corner.coupled),
    shared: corners.some((corner) => corner.shared),
  };
}

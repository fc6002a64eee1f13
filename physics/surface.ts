import { sweepAt } from "../forms/sweep.ts";
import { valueAt } from "../forms/terms.ts";
import type { Mesh, Point } from "../mesh/mesh.ts";
import { coarseMeshOf } from "../mesh/refined/coarse-mesh.ts";
import { lengthAlong, parameterAtShare, segmentAt } from "../mesh/refined/curve.ts";
import { MAPPED_SIZE, mapPoint } from "../mesh/refined/shape.ts";
import { triangleOf } from "../mesh/refined/topology.ts";
import { gaussRule } from "../solvers/numerics/gauss.ts";
import type { Cell } from "./model.ts";
import type { Profile } from "./result.ts";

const PROFILE_POINTS = 32;

export interface Step {
  readonly segment: number;
  readonly forward: boolean;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

/**
 * Some segments, joined end to end into runs. Each run starts at its leftmost, then lowest, free end. `isEnd` says whether a
 * vertex is a free end, from the number of the segments that meet there.
 */
export function runsOf(
  { segments, points }: Mesh,
  chosen: Iterable<number>,
  isEnd = (count: number) => count % 2 === 1,
): Step[][] {
  const at = new Map<number, number[]>();
  const left = new Set(chosen);
  for (const k of left) for (const vertex of [segments[k].from, segments[k].to]) addTo(at, vertex, k);
  const passes = (vertex: number): number => Number(!isEnd(at.get(vertex)?.length ?? 0));
  const starts = [...at.keys()].sort(
    (a, b) => passes(a) - passes(b) || points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1],
  );
  const runs: Step[][] = [];
  for (let vertex of starts) {
    const run: Step[] = [];
    const next = (): number | undefined => at.get(vertex)?.find((k) => left.has(k));
    for (let segment = next(); segment !== undefined; segment = next()) {
      left.delete(segment);
      const forward = segments[segment].from === vertex;
      run.push({ segment, forward });
      vertex = forward ? segments[segment].to : segments[segment].from;
    }
    if (run.length > 0) runs.push(run);
  }
  return runs;
}

/** The edges of one name, as geometry. An edge inside the cell is wetted on both sides. */
export class Surface {
  readonly segments: number[] = [];
  readonly area: number;
  /** Some point on it. */
  readonly point: Point;

  constructor(
    private readonly cell: Cell,
    readonly name: string,
    private readonly wets: (region: number) => boolean = () => true,
    /** Some segments that go by no name. */
    chosen?: readonly number[],
  ) {
    cell.mesh.segments.forEach(({ names }, k) => {
      if (chosen ? chosen.includes(k) : names.includes(name)) this.segments.push(k);
    });
    this.area = this.integrate(() => 1);
    this.point = segmentAt(cell.mesh, cell.mesh.segments[this.segments[0]], 0.5).at;
  }

  /** Those of the solution beside it. */
  get regions(): number[] {
    const { region } = this.cell.mesh;
    return [...new Set(this.segments.flatMap((k) => this.neighbours(k).map((root) => region[root])))];
  }

  /** That of the solution beside it, at one point. */
  get conductivity(): number {
    const { materials, mesh } = this.cell;
    return valueAt(materials[mesh.region[this.neighbours(this.segments[0])[0]]].conductivity, ...this.point);
  }

  /** Roughly that of the solution, from here across the cell. */
  get conductance(): number {
    return (this.conductivity * this.area) / coarseMeshOf(this.cell.mesh).size;
  }

  /** It is one side of the face of a layer, so that nothing can vary along it. */
  get isUniform(): boolean {
    return Boolean(this.cell.mesh.oneDimensional) && this.segments.flatMap((k) => this.neighbours(k)).length === 1;
  }

  /** Both ends of each of its segments. */
  get vertices(): number[] {
    const { segments } = this.cell.mesh;
    return this.segments.flatMap((k) => [segments[k].from, segments[k].to]);
  }

  /** Along its chords. */
  get length(): number {
    const { segments } = this.cell.mesh;
    return this.segments.reduce((sum, k) => sum + this.distance(segments[k].from, segments[k].to), 0);
  }

  /** The shortest side of the triangles beside it, which is about the size of the smallest feature there. */
  get clearance(): number {
    const { triangles } = this.cell.mesh;
    const sides = this.segments
      .flatMap((segment) => this.neighbours(segment))
      .flatMap((root) =>
        [0, 1, 2].map((k) => this.distance(triangles[3 * root + k], triangles[3 * root + ((k + 1) % 3)])),
      );
    return sides.reduce((a, b) => Math.min(a, b));
  }

  private distance(a: number, b: number): number {
    const { points } = this.cell.mesh;
    return Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  }

  /** The triangles beside one of its segments. */
  neighbours(segment: number): number[] {
    const { sideOf, topology, innerCount } = coarseMeshOf(this.cell.mesh);
    const sides = [sideOf[segment], topology.twin[sideOf[segment]]];
    return sides
      .filter((side) => side >= 0 && triangleOf(side) < innerCount)
      .map(triangleOf)
      .filter((root) => this.wets(this.cell.mesh.region[root]));
  }

  integrate(f: (x: number, y: number) => number): number {
    const { mesh } = this.cell;
    let total = 0;
    for (const segment of this.segments) {
      const { nodes, weights } = gaussRule(this.segments.length > 200 && !mesh.segments[segment].parametric ? 5 : 12);
      const sides = this.neighbours(segment).length;
      nodes.forEach((s, q) => {
        const { at, tangent } = segmentAt(mesh, mesh.segments[segment], s);
        total += sides * weights[q] * Math.hypot(...tangent) * sweepAt(this.cell, at[0]) * f(...at);
      });
    }
    return total;
  }

  /** The middles of `PROFILE_POINTS` equal lengths, in order along it, with each one's distance from the start. A face of a layer is one point. */
  profile(): Profile {
    const { mesh } = this.cell;
    if (mesh.oneDimensional) {
      const x = this.segments.map((k) => mesh.points[2 * mesh.segments[k].from]);
      return { distance: x.map(() => 0), x, y: x.map(() => 0) };
    }
    const chain = runsOf(mesh, this.segments, (count) => count === 1).flat();
    const steps = chain.map(({ segment, forward }) => {
      const edge = mesh.segments[segment];
      return { edge, forward, length: lengthAlong(mesh, edge) };
    });
    const total = steps.reduce((sum, { length }) => sum + length, 0);
    let [k, passed] = [0, 0];
    const distance = Array.from({ length: PROFILE_POINTS }, (_, i) => ((i + 0.5) * total) / PROFILE_POINTS);
    const points = distance.map((along) => {
      while (passed + steps[k].length < along) passed += steps[k++].length;
      const { edge, forward, length } = steps[k];
      const share = (along - passed) / length;
      return segmentAt(mesh, edge, parameterAtShare(mesh, edge, forward ? share : 1 - share)).at;
    });
    return { distance, x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  }
}

/** The middle of a triangle of the first mesh. */
export function centreOf(mesh: Mesh, triangle: number): Point {
  const mapped = new Float64Array(MAPPED_SIZE);
  mapPoint(coarseMeshOf(mesh).shapeOf(triangle), 1 / 3, 1 / 3, 1 / 3, mapped);
  return [mapped[0], mapped[1]];
}

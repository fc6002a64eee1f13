import type { EdgeSampling } from "../../forms/sampling.ts";
import type { Mesh, Point, Segment } from "../../mesh/mesh.ts";
import { arrival, lengthAlong, segmentAt } from "../../mesh/refined/curve.ts";
import { addTo, runsOf, type Step } from "../surface.ts";
import { turnBetween } from "./drawing.ts";
import type { SurfacePath } from "./types.ts";

/** Edges that meet at a smaller angle than this, in radians, are taken for one smooth curve. */
const LEAST_CORNER = 0.02;

/** The sampled points of some edges, put in order along them. */
export class Path {
  readonly plain: SurfacePath;
  /** The ends and corners, each with the index of the point nearest to it on one of its sides. */
  readonly corners: { at: Point; index: number; exact: boolean }[] = [];
  /** Of one face. */
  readonly length: number = 0;
  /** The point of the path that each sample belongs to. Neighbouring elements share their ends. */
  private readonly indexOf: Int32Array;
  private readonly shares: number[] = [];

  constructor(mesh: Mesh, name: string, { segment, along, left }: EdgeSampling) {
    const samples = new Map<number, number[]>();
    for (const [k, each] of segment.entries()) addTo(samples, each, k);
    const [x, y, distance, runs]: number[][] = [[], [], [], []];
    this.indexOf = new Int32Array(segment.length);
    let passed = 0;
    const walk = (run: readonly Step[], face: boolean): void => {
      let last: { at: Point; edge: Segment; length: number } | undefined;
      // The samples of a line or an arc lie close enough for chords, but a ripple may have only a few in each bend.
      const moveTo = (edge: Segment, s: number): Point => {
        const { at } = segmentAt(mesh, edge, s);
        const length = edge.parametric ? lengthAlong(mesh, edge, s) : 0;
        if (last?.edge === edge && edge.parametric) passed += Math.abs(length - last.length);
        else if (last) passed += Math.hypot(at[0] - last.at[0], at[1] - last.at[1]);
        last = { at, edge, length };
        return at;
      };
      let heading: Point | undefined;
      let end: Path["corners"][number] | undefined;
      for (const { segment: each, forward } of run) {
        const edge = mesh.segments[each];
        const own = (samples.get(each) ?? []).filter((k) => (left[k] === forward) === face);
        if (own.length === 0) continue;
        own.sort((a, b) => (forward ? along[a] - along[b] : along[b] - along[a]));
        const [from, to] = forward ? [edge.from, edge.to] : [edge.to, edge.from];
        const corner = (s: number, k: number): Path["corners"][number] => ({
          at: segmentAt(mesh, edge, s).at,
          index: this.indexOf[k],
          exact: along[k] === s,
        });
        const smooth = heading && Math.PI - turnBetween(heading, arrival(mesh, edge, from)) < LEAST_CORNER;
        if (!last) runs.push(x.length);
        moveTo(edge, forward ? 0 : 1);
        own.forEach((k, j) => {
          const same = j > 0 ? along[k] === along[own[j - 1]] : smooth && end?.exact;
          if (!same) {
            const at = moveTo(edge, along[k]);
            x.push(at[0]);
            y.push(at[1]);
            distance.push(passed);
            this.shares.push(0);
          }
          this.indexOf[k] = x.length - 1;
          this.shares[x.length - 1]++;
        });
        if (!smooth) this.corners.push(...(end ? [end] : []), corner(forward ? 0 : 1, own[0]));
        end = corner(forward ? 1 : 0, own[own.length - 1]);
        moveTo(edge, forward ? 1 : 0);
        heading = arrival(mesh, edge, to);
      }
      if (end) this.corners.push(end);
    };
    for (const run of runsOf(mesh, samples.keys())) {
      const before = passed;
      walk(run, true);
      const first = passed - before;
      walk(run, false);
      this.length += Math.max(first, passed - before - first);
    }
    this.plain = {
      name,
      x: Float64Array.from(x),
      y: Float64Array.from(y),
      distance: Float64Array.from(distance),
      runs,
    };
  }

  /** One value for each point of the path, from one for each sample. */
  arrange(samples: Float64Array): Float64Array {
    const values = new Float64Array(this.shares.length);
    for (let k = 0; k < samples.length; k++) values[this.indexOf[k]] += samples[k] / this.shares[this.indexOf[k]];
    return values;
  }
}

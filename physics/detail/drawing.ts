import { stackOf } from "../../mesh/from-layers.ts";
import type { Mesh, Point } from "../../mesh/mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { SideIndex } from "../../mesh/sides.ts";
import { addTo, runsOf, type Step } from "../surface.ts";
import type { Drawing, DrawnLayers } from "./types.ts";

/** A curve is drawn in chords that turn by about this many radians. */
const CHORD_ANGLE = 0.04;

/** The angle between two directions. */
export function turnBetween([ax, ay]: Point, [bx, by]: Point): number {
  return Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by));
}

function lineOf(mesh: Mesh, run: readonly Step[]): number[] {
  const line: number[] = [];
  for (const { segment, forward } of run) {
    const edge = mesh.segments[segment];
    const [first, middle, last] = edge.bulge ? [0, 0.5, 1].map((s) => segmentAt(mesh, edge, s).tangent) : [];
    const chords = edge.bulge
      ? Math.ceil((turnBetween(first, middle) + turnBetween(middle, last)) / CHORD_ANGLE) || 1
      : 1;
    for (let k = line.length > 0 ? 1 : 0; k <= chords; k++) {
      line.push(...segmentAt(mesh, edge, forward ? k / chords : 1 - k / chords).at);
    }
  }
  return line;
}

/** The segment halfway along a run, and the place on it. */
function halfway(mesh: Mesh, run: readonly Step[]): { segment: number; s: number } {
  const lengths = run.map(({ segment }) => Math.hypot(...segmentAt(mesh, mesh.segments[segment], 0.5).tangent));
  let rest = lengths.reduce((sum, length) => sum + length) / 2;
  let k = 0;
  while (rest > lengths[k]) rest -= lengths[k++];
  return { segment: run[k].segment, s: run[k].forward ? rest / lengths[k] : 1 - rest / lengths[k] };
}

/** For each region, the middle of a triangle that is large and near the region's centroid. */
function insidesOf({ points, triangles, region, regionNames }: Mesh): Point[] {
  const found = regionNames.map(() => ({ area: 0, x: 0, y: 0, score: -1, at: [0, 0] as Point }));
  for (const choosing of [false, true]) {
    region.forEach((k, t) => {
      const [a, b, c] = [2 * triangles[3 * t], 2 * triangles[3 * t + 1], 2 * triangles[3 * t + 2]];
      const x = (points[a] + points[b] + points[c]) / 3;
      const y = (points[a + 1] + points[b + 1] + points[c + 1]) / 3;
      const area =
        (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
        (points[b + 1] - points[a + 1]) * (points[c] - points[a]);
      const own = found[k];
      if (choosing) {
        const score = area ** 0.25 / (own.area / 50 + (x - own.x / own.area) ** 2 + (y - own.y / own.area) ** 2);
        if (score > own.score) Object.assign(own, { score, at: [x, y] });
      } else {
        own.area += area;
        own.x += area * x;
        own.y += area * y;
      }
    });
  }
  return found.map(({ at }) => at);
}

function drawnLayers(mesh: Mesh): DrawnLayers {
  const { shells, faces, open } = stackOf(mesh);
  return { coordinates: shells ?? "planar", faces: [...faces], open };
}

export interface Drawn {
  readonly mesh: Mesh;
  readonly axisymmetric?: boolean;
  readonly electrodes?: readonly { readonly name: string }[];
  readonly probes?: readonly { readonly name: string; readonly at: Point }[];
}

export function drawingOf({ mesh, axisymmetric = false, electrodes = [], probes = [] }: Drawn): Drawing {
  const sides = new SideIndex(mesh.triangles, mesh.points.length / 2);
  const regionLeftOf = (from: number, to: number): number => mesh.region[Math.floor(sides.find(from, to) / 3)] ?? -1;
  const around = new Map<number, number[]>();
  const alike = new Map<string, number[]>();
  mesh.segments.forEach(({ from, to, names, open }, k) => {
    const beside = [regionLeftOf(from, to), regionLeftOf(to, from)];
    const parts = beside[0] !== beside[1];
    if (parts) for (const region of beside) addTo(around, region, k);
    if (parts || names.length > 0) addTo(alike, JSON.stringify([open, names]), k);
  });
  const edges = [...alike.values()].flatMap((group) =>
    runsOf(mesh, group).map((run): Drawing["edges"][number] => {
      const { segment, s } = halfway(mesh, run);
      const edge = mesh.segments[segment];
      const { at, tangent } = segmentAt(mesh, edge, s);
      const length = (regionLeftOf(edge.from, edge.to) < 0 ? -1 : 1) * Math.hypot(...tangent);
      const normal: Point = [tangent[1] / length, -tangent[0] / length];
      return { names: [...edge.names], open: edge.open, points: lineOf(mesh, run), middle: at, normal };
    }),
  );
  const low: [number, number] = [Infinity, Infinity];
  const high: [number, number] = [-Infinity, -Infinity];
  for (const { points } of edges) {
    points.forEach((value, k) => {
      low[k & 1] = Math.min(low[k & 1], value);
      high[k & 1] = Math.max(high[k & 1], value);
    });
  }
  return {
    axisymmetric,
    bounds: [low, high],
    regions: insidesOf(mesh).map((inside, k) => ({
      names: [...mesh.regionNames[k]],
      loops: runsOf(mesh, around.get(k) ?? []).map((run) => lineOf(mesh, run)),
      inside,
    })),
    edges,
    electrodes: electrodes.map(({ name }) => name),
    probes: probes.map(({ name, at }) => ({ name, at })),
    ...(mesh.oneDimensional && { layers: drawnLayers(mesh) }),
  };
}

import { LIMITS } from "../../../base/limits.ts";
import type { Point } from "../../../mesh/mesh.ts";
import {
  type Arc,
  type Box,
  bounds,
  chordCoordinates,
  distance,
  distanceTo,
  encloses,
  pointAt,
  type Stroke,
} from "./arcs.ts";
import { apply, type Transform } from "./transform.ts";

/** A point this close to the edge of a window, as a fraction of the window's size, is in view. */
const EDGE_TOLERANCE = 1e-4;
/** The parts in which an arc is tested, since it strays from its chord. */
const ARC_PARTS = 8;

/** The closed outlines through which some strokes are seen. */
export type Window = readonly (readonly Arc[])[];

export function polygonWindow(corners: readonly Point[], transform: Transform): Window {
  const points = corners.map((corner) => apply(transform, corner));
  const sides = points.map((from, k) => ({ from, to: points[(k + 1) % points.length], bulge: 0 }));
  return [sides.filter(({ from, to }) => distance(from, to) > 0)];
}

export function boxWindow([left, bottom, right, top]: Box, transform: Transform): Window {
  const corners = [0, 1, 2, 3].map((k): Point => [k % 3 === 0 ? left : right, k < 2 ? bottom : top]);
  return polygonWindow(corners, transform);
}

/** A point in each of the parts into which the chords of some edges cut an arc. */
function samplesOf(arc: Arc, edges: readonly Arc[]): Point[] {
  const parts = arc.bulge === 0 ? 1 : ARC_PARTS;
  const cuts = Array.from({ length: parts + 1 }, (_, k) => k / parts);
  for (const { from, to } of edges) {
    const [[a, before], [b, after]] = [chordCoordinates(arc, from), chordCoordinates(arc, to)];
    const along = a + ((b - a) * before) / (before - after);
    if (before * after <= 0 && along > 0 && along < 1) cuts.push(along);
  }
  cuts.sort((a, b) => a - b);
  return [arc.from, arc.to, ...cuts.slice(1).map((cut, k) => pointAt(arc, (cut + cuts[k]) / 2))];
}

const holds = (a: Box, b: Box): boolean => a[0] <= b[0] && a[1] <= b[1] && a[2] >= b[2] && a[3] >= b[3];
const apart = (a: Box, b: Box): boolean => a[0] > b[2] || a[1] > b[3] || b[0] > a[2] || b[1] > a[3];

/** Sorts strokes by whether a window shows them. It cuts none, since a cut outline would no longer close. */
export class Clipper {
  private checks = 0;

  /** `hidden` may be left out. `cut` says that the rest is not all in view, or that this was too long to check. */
  clip(strokes: readonly Stroke[], window: Window): { hidden: Stroke[]; cut: boolean } {
    const edges = window.flat();
    const frame = bounds(edges);
    const margin = EDGE_TOLERANCE * Math.max(frame[2] - frame[0], frame[3] - frame[1]);
    let cut = false;
    const isInView = (point: Point): boolean => {
      this.checks += edges.length;
      const loops = window.filter((loop) => encloses(loop, point)).length;
      // A point inside two outlines of the window may lie in a hole, so the clip is reported as partial.
      cut ||= loops > 1;
      return loops > 0 || edges.some((edge) => distanceTo(edge, point) <= margin);
    };
    const [outside, seen]: Stroke[][] = [[], []];
    for (const stroke of strokes) {
      const views = new Set<boolean>();
      for (const arc of stroke.arcs) {
        for (const point of samplesOf(arc, edges)) {
          if (this.checks > LIMITS.clipChecks) return { hidden: [], cut: true };
          views.add(isInView(point));
        }
      }
      // A shape that goes all round the window fills it.
      if (!views.has(true) && holds(bounds(stroke.arcs), frame)) views.add(true);
      if (views.size > 0) (views.has(true) ? seen : outside).push(stroke);
      cut ||= views.size === 2;
    }
    if (!cut) return { hidden: outside, cut };
    // An outline that is kept needs its other lines and its holes, so only closed shapes well apart from it are hidden.
    const kept = bounds(seen.flatMap(({ arcs }) => arcs));
    const isClosed = (arcs: readonly Arc[]): boolean => distance(arcs[0].from, arcs[arcs.length - 1].to) <= margin;
    return { hidden: outside.filter(({ arcs }) => isClosed(arcs) && apart(bounds(arcs), kept)), cut };
  }
}

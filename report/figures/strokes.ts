import { type Arc, bounds, distance, pointAt, type Stroke, sweep } from "../../io/formats/drawing/arcs.ts";
import type { Point } from "../../mesh/mesh.ts";
import type { Drawing } from "../../physics/detail/types.ts";

/** An arc is drawn in chords that turn by about this many radians. */
const CHORD_ANGLE = 0.1;
const MOST_ENDS_MARKED = 12;

export function boundsOfStrokes(strokes: readonly Stroke[]): [Point, Point] {
  const [left, bottom, right, top] = bounds(strokes.flatMap(({ arcs }) => arcs));
  return [
    [left, bottom],
    [right, top],
  ];
}

function pointsAfterStart(arc: Arc): number[] {
  const chords = Math.max(1, Math.ceil(Math.abs(sweep(arc)) / CHORD_ANGLE));
  return Array.from({ length: chords }, (_, k) => pointAt(arc, (k + 1) / chords)).flat();
}

/** The lines of a file as they were drawn, for when they bound no cell. Their loose ends are marked. */
export function drawingOfStrokes(strokes: readonly Stroke[], looseEnds: readonly Point[]): Drawing {
  const edges = strokes.map(({ names, arcs }): Drawing["edges"][number] => {
    const central = arcs[Math.floor(arcs.length / 2)];
    const { from, to } = central;
    const normal: Point = [(to[1] - from[1]) / distance(from, to), (from[0] - to[0]) / distance(from, to)];
    const points = [...arcs[0].from, ...arcs.flatMap(pointsAfterStart)];
    return { names: names.slice(0, 1), open: false, points, middle: pointAt(central, 0.5), normal };
  });
  const probes = looseEnds.slice(0, MOST_ENDS_MARKED).map((at) => ({ name: "loose end", at }));
  return { axisymmetric: false, bounds: boundsOfStrokes(strokes), regions: [], edges, electrodes: [], probes };
}

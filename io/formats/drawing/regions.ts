import type { Loop, Region } from "../../../mesh/outline.ts";
import { arcLength, bounds, centre, encloses, pointAt, type Stroke } from "./arcs.ts";
import type { Face, Figure } from "./faces.ts";
import { loopsAround } from "./loops.ts";
import { append } from "./network.ts";
import { PointTree } from "./point-tree.ts";

/** What the case makes of the drawing's names. */
export interface Naming {
  /** Whether it gives this name a material of its own. */
  readonly isRegion: (name: string) => boolean;
  /** Whether it puts an electrode or another condition on edges of this name. */
  readonly isBoundary: (name: string) => boolean;
}

/** For a region whose outline has no name. */
const UNNAMED = "drawing";
/** Lengths that differ by less than this fraction are the same, drawn twice. */
const LENGTH_TOLERANCE = 1e-3;

/** The smallest face of another figure that holds each figure. */
function containers(figures: readonly Figure[]): (Face | undefined)[] {
  const marks = figures.map(({ edges }) => pointAt(edges[0], 0.382));
  const tree = new PointTree(marks);
  const holders: (Face | undefined)[] = figures.map(() => undefined);
  for (const figure of figures) {
    for (const face of figure.faces) {
      for (const index of tree.within(bounds(face.sides))) {
        const fits = -figures[index].outside.area < face.area && face.area < (holders[index]?.area ?? Infinity);
        if (fits && figures[index] !== figure && encloses(face.sides, marks[index])) holders[index] = face;
      }
    }
  }
  return holders;
}

/** The strokes round a face, with those whose name covers the most of it first. */
function strokesAround({ sides }: Face): Stroke[] {
  const lengths = new Map<string, number>();
  for (const side of sides) {
    for (const { names } of side.edge.strokes) lengths.set(names[0], (lengths.get(names[0]) ?? 0) + arcLength(side));
  }
  const strokes = [...new Set(sides.flatMap(({ edge }) => edge.strokes))];
  return strokes.sort((a, b) => (lengths.get(b.names[0]) ?? 0) - (lengths.get(a.names[0]) ?? 0));
}

/** The name of the region inside a loop, or undefined for a hole. `outer` is the name of the region round the loop. */
function fillOf(strokes: readonly Stroke[], outer: string | undefined, { isRegion }: Naming): string | undefined {
  const names = strokes.flatMap((stroke) => stroke.names);
  if (outer === undefined) return names.find(isRegion) ?? names[0] ?? UNNAMED;
  // A loop with the name of the region round it is a hole in that region, as when all is drawn on one layer.
  return strokes.map((stroke) => stroke.names.find(isRegion)).find((name) => name !== undefined && name !== outer);
}

/**
 * Orders the strokes on one edge, with the one that names it first. A mark, such as an electrode drawn on top of a wall,
 * comes before the wall. It is told by a name that only ever lies on other strokes, or else by being shorter.
 */
function markFirst(figures: readonly Figure[]): (a: Stroke, b: Stroke) => number {
  const spans = new Map<Stroke, number>();
  const totals = new Map<string, number>();
  const outlining = new Set<string>();
  for (const { strokes } of figures.flatMap(({ edges }) => edges)) {
    if (strokes.every(({ names }) => names[0] === strokes[0].names[0])) outlining.add(strokes[0].names[0]);
    for (const stroke of strokes) {
      if (spans.has(stroke)) continue;
      const span = stroke.arcs.reduce((sum, arc) => sum + arcLength(arc), 0);
      spans.set(stroke, span);
      totals.set(stroke.names[0], (totals.get(stroke.names[0]) ?? 0) + span);
    }
  }
  const longer = (a = 0, b = 0): number => (Math.abs(a - b) > LENGTH_TOLERANCE * a ? a - b : 0);
  return (a, b) =>
    Number(outlining.has(a.names[0])) - Number(outlining.has(b.names[0])) ||
    longer(spans.get(a), spans.get(b)) ||
    longer(totals.get(a.names[0]), totals.get(b.names[0]));
}

/** Sorts the faces of a drawing into regions and holes. */
export function findRegions(figures: readonly Figure[], naming: Naming): Region[] {
  const order = markFirst(figures);
  const toLoop = ({ sides }: Face): Loop =>
    sides.map((side) => {
      const names = side.edge.strokes.toSorted(order).flatMap((stroke) => stroke.names);
      const name = names.find(naming.isBoundary) ?? names[0];
      const arc = Math.abs(side.bulge) < 1e-9 ? undefined : { center: centre(side), clockwise: side.bulge < 0 };
      return { to: side.to, ...(arc && { arc }), ...(name !== undefined && { name }) };
    });

  const holders = containers(figures);
  const fills = new Map<Face | undefined, string | undefined>();
  const holes = new Map<Face | undefined, Face[]>();
  const largestFirst = [...figures.keys()].sort((a, b) => figures[a].outside.area - figures[b].outside.area);
  for (const index of largestFirst) {
    const figure = figures[index];
    append(holes, holders[index], figure.outside);
    const around = loopsAround(figure);
    for (const face of figure.faces) {
      const loops = around.get(face)?.map(({ strokes }) => strokes) ?? [];
      let fill = fills.get(holders[index]);
      for (const strokes of loops.length > 0 ? loops : [strokesAround(face)]) fill = fillOf(strokes, fill, naming);
      fills.set(face, fill);
    }
  }
  return [...fills].flatMap(([face, name]) =>
    face && name !== undefined ? [{ name, outline: toLoop(face), holes: (holes.get(face) ?? []).map(toLoop) }] : [],
  );
}

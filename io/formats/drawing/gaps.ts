import { InputError, type Place } from "../../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../../base/format.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { quote } from "../../suggest.ts";
import { bounds, chordCoordinates, distance, nearestFraction, offChord, pointAt } from "./arcs.ts";
import { type Edge, incidence, moveVertices, type Repair } from "./network.ts";
import { PointTree } from "./point-tree.ts";

/** A vertex with only one edge. */
interface LooseEnd {
  readonly at: Point;
  readonly edge: Edge;
}

function looseEnds(edges: readonly Edge[]): LooseEnd[] {
  return [...incidence(edges)].flatMap(([at, [edge, other]]) => (other ? [] : [{ at, edge }]));
}

/** Where two loose ends should meet. Two lines meet where they cross, which keeps both their directions. */
function meetingPoint(a: LooseEnd, b: LooseEnd, gap: number): Point {
  if (a.edge.bulge !== 0) return a.at;
  if (b.edge.bulge !== 0) return b.at;
  const [before, after] = [b.edge.from, b.edge.to].map((end) => chordCoordinates(a.edge, end)[1]);
  const [x, y] = offChord(b.edge, before / (before - after), 0);
  // A line along an axis stays exactly on it.
  const { from, to } = a.edge;
  const crossing: Point = [from[0] === to[0] ? to[0] : x, from[1] === to[1] ? to[1] : y];
  return Math.max(distance(crossing, a.at), distance(crossing, b.at)) <= 2 * gap ? crossing : a.at;
}

/** Joins loose ends in pairs, the nearest first. */
export function joinLooseEnds(edges: readonly Edge[], gap: number, repairs: Repair[]): Edge[] {
  const ends = looseEnds(edges);
  const tree = new PointTree(ends.map(({ at }) => at));
  const pairs = ends.flatMap((a) =>
    tree
      .around(a.at, gap)
      .map((index) => ({ a, b: ends[index], size: distance(a.at, ends[index].at) }))
      .filter(({ b, size }) => b.edge !== a.edge && size <= gap)
      .sort((p, q) => p.size - q.size)
      .slice(0, 4),
  );
  const moves = new Map<Point, Point>();
  for (const { a, b, size } of pairs.sort((p, q) => p.size - q.size)) {
    if (moves.has(a.at) || moves.has(b.at)) continue;
    const at = meetingPoint(a, b, gap);
    moves.set(a.at, at).set(b.at, at);
    repairs.push({ at, size });
  }
  return moveVertices(edges, moves);
}

/** Cuts off the short tails that lines leave where they overshoot a junction. */
export function trimTails(edges: readonly Edge[], gap: number, repairs: Repair[]): Edge[] {
  const edgesAt = incidence(edges);
  return edges.filter(({ from, to }) => {
    const degrees = [from, to].map((end) => edgesAt.get(end)?.length ?? 0);
    const isTail = Math.min(...degrees) === 1 && Math.max(...degrees) > 2 && distance(from, to) <= gap;
    if (isTail) repairs.push({ at: from, size: distance(from, to) });
    return !isTail;
  });
}

/** Moves each loose end onto the nearest edge of another stroke, or onto that edge's end if it is about as near. */
export function landLooseEnds(edges: readonly Edge[], gap: number, repairs: Repair[]): Edge[] {
  const ends = looseEnds(edges);
  const loose = new Set(ends.map(({ at }) => at));
  const tree = new PointTree([...loose]);
  const landings = new Map<Point, Repair>();
  for (const edge of edges) {
    for (const index of tree.within(bounds([edge], gap))) {
      const { at, edge: own } = ends[index];
      const foot = pointAt(edge, nearestFraction(edge, at));
      const size = distance(at, foot);
      // The next edge along a finely divided curve is near, but is no landing.
      const adjoining =
        edge.strokes[0] === own.strokes[0] || [own.from, own.to].some((end) => distance(end, foot) === 0);
      if (adjoining || size > (landings.get(at)?.size ?? gap)) continue;
      const corner = [edge.from, edge.to].find(
        (end) => !loose.has(end) && distance(at, end) <= Math.min(gap, 10 * size),
      );
      landings.set(at, { at: corner ?? foot, size });
    }
  }
  for (const landing of landings.values()) repairs.push(landing);
  return moveVertices(edges, new Map([...landings].map(([from, { at }]) => [from, at])));
}

/** Takes out the straight lines that touch nothing, such as axes and leaders, unless the case needs them. */
export function dropStrayLines(
  edges: readonly Edge[],
  needed: (edge: Edge) => boolean,
): { kept: Edge[]; stray: Edge[] } {
  const loose = new Set(looseEnds(edges).map(({ at }) => at));
  const isStray = (edge: Edge): boolean =>
    edge.bulge === 0 && loose.has(edge.from) && loose.has(edge.to) && !needed(edge);
  const kept = edges.filter((edge) => !isStray(edge));
  return kept.length === 0 ? { kept: [...edges], stray: [] } : { kept, stray: edges.filter(isStray) };
}

/** It carries the loose ends, so that the workbench can mark them. */
export class OpenOutlineError extends InputError {
  readonly ends: readonly Point[];

  constructor(message: string, place: Place, ends: readonly Point[]) {
    super(message, [], place);
    this.ends = ends;
  }
}

/** Refuses a drawing with loose ends, naming the narrowest gap. */
export function requireClosed(edges: readonly Edge[]): void {
  const ends = looseEnds(edges);
  if (ends.length === 0) return;
  let [first, second, least] = [ends[0], ends[0], Infinity];
  for (const a of ends.slice(0, 200)) {
    for (const b of ends) {
      const size = a.edge === b.edge ? Infinity : distance(a.at, b.at);
      if (size < least) [first, second, least] = [a, b, size];
    }
  }
  const { names, place } = first.edge.strokes[0];
  const where = `${formatPoint(...first.at)}${names.length > 0 ? ` on ${quote(names[0])}` : ""}`;
  const cause =
    first === second
      ? `a line ends at ${where} and meets nothing`
      : `there is a gap of ${formatQuantity(least, "m")} between ${where} and ${formatPoint(...second.at)}`;
  const more = ends.length > 2 ? ` There are ${ends.length} loose ends in all.` : "";
  const fix =
    "Close it in the drawing or raise geometry.gap. If it is no part of the cell, list its name in geometry.ignore.";
  const points = new Set([first, second, ...ends].map(({ at }) => at));
  throw new OpenOutlineError(`The outline is open: ${cause}.${more} ${fix}`, place, [...points]);
}

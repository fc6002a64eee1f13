import { DisjointSets } from "../../../base/disjoint-sets.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { type Arc, bounds, distance, nearestFraction, pointAt, type Stroke } from "./arcs.ts";
import { PointTree } from "./point-tree.ts";

/** An arc of the drawing. Edges that meet share the very same point object. */
export interface Edge extends Arc {
  /** Each stroke that runs along it, once for each time that it does. */
  readonly strokes: readonly Stroke[];
  /** How far mending has moved it. */
  readonly slack: number;
}

/** A place where the drawing was mended. */
export interface Repair {
  readonly at: Point;
  readonly size: number;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The edges at each vertex. */
export function incidence(edges: readonly Edge[]): Map<Point, Edge[]> {
  const edgesAt = new Map<Point, Edge[]>();
  for (const edge of edges) {
    append(edgesAt, edge.from, edge);
    append(edgesAt, edge.to, edge);
  }
  return edgesAt;
}

/** The sets of edges that hang together. */
export function connectedParts(edges: readonly Edge[]): Edge[][] {
  const sets = new DisjointSets(edges.length);
  const firstAt = new Map<Point, number>();
  for (const [index, { from, to }] of edges.entries()) {
    for (const end of [from, to]) {
      if (!firstAt.has(end)) firstAt.set(end, index);
      sets.join(index, firstAt.get(end) ?? index);
    }
  }
  const parts = new Map<number, Edge[]>();
  for (const [index, edge] of edges.entries()) append(parts, sets.find(index), edge);
  return [...parts.values()];
}

/** Moves vertices, and drops the edges that shrink to nothing. */
export function moveVertices(edges: readonly Edge[], moves: ReadonlyMap<Point, Point>): Edge[] {
  return edges.flatMap((edge) => {
    const [from, to] = [moves.get(edge.from) ?? edge.from, moves.get(edge.to) ?? edge.to];
    const slack = edge.slack + Math.max(distance(from, edge.from), distance(to, edge.to));
    return from === to ? [] : [{ ...edge, from, to, slack }];
  });
}

/** Makes one vertex of all ends within `reach` of it. */
export function weld(edges: readonly Edge[], reach: number, repairs: Repair[]): Edge[] {
  // The ends of lines come first and so stay put: they are written in the file, where those of arcs are computed.
  const ends = edges.toSorted((a, b) => Math.abs(a.bulge) - Math.abs(b.bulge)).flatMap(({ from, to }) => [from, to]);
  const tree = new PointTree(ends);
  const moves = new Map<Point, Point>();
  for (const end of ends) {
    if (moves.has(end)) continue;
    for (const index of tree.around(end, reach)) {
      if (moves.has(ends[index])) continue;
      moves.set(ends[index], end);
      repairs.push({ at: end, size: distance(end, ends[index]) });
    }
  }
  return moveVertices(edges, moves);
}

/** Cuts each edge at the vertices that lie on it, so that branches join and overlaps become duplicates. */
export function cutAtVertices(edges: readonly Edge[], reach: number): Edge[] {
  const vertices = [...incidence(edges).keys()];
  const tree = new PointTree(vertices);
  return edges.flatMap((edge) => {
    const cuts = tree
      .within(bounds([edge], reach))
      .map((index) => vertices[index])
      .filter((at) => at !== edge.from && at !== edge.to)
      .map((at) => ({ at, fraction: nearestFraction(edge, at) }))
      .filter(({ at, fraction }) => fraction > 0 && fraction < 1 && distance(at, pointAt(edge, fraction)) <= reach)
      .sort((a, b) => a.fraction - b.fraction);
    if (cuts.length === 0) return [edge];
    const stops = [{ at: edge.from, fraction: 0 }, ...cuts, { at: edge.to, fraction: 1 }];
    return stops.slice(1).map(({ at, fraction }, i) => {
      const bulge = Math.tan(Math.atan(edge.bulge) * (fraction - stops[i].fraction));
      return { ...edge, from: stops[i].at, to: at, bulge };
    });
  });
}

/** Keeps one of the edges that run between the same vertices within `reach` of each other: the one moved least. */
export function mergeDuplicates(edges: readonly Edge[], reach: number): Edge[] {
  const numbers = new Map([...incidence(edges).keys()].map((vertex, index) => [vertex, index]));
  const between = new Map<string, (Edge & { strokes: Stroke[] })[]>();
  for (const edge of edges.toSorted((a, b) => a.slack - b.slack)) {
    const key = [numbers.get(edge.from), numbers.get(edge.to)].sort().join();
    const middle = pointAt(edge, 0.5);
    const twin = between.get(key)?.find((other) => distance(middle, pointAt(other, 0.5)) <= reach + 2 * edge.slack);
    if (twin) for (const stroke of edge.strokes) twin.strokes.push(stroke);
    else append(between, key, { ...edge, strokes: [...edge.strokes] });
  }
  return [...between.values()].flat();
}

import { DisjointSets } from "../../base/disjoint-sets.ts";
import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import type { Point } from "../mesh.ts";
import { type Contact, coincide, distanceTo, forContacts } from "./contacts.ts";
import {
  addVertex,
  type Curve,
  type Cut,
  cutCurve,
  distance,
  heading,
  offsetFrom,
  pointAt,
  project,
  sharedEnds,
  type Vertex,
  wrapAngle,
} from "./curve.ts";
import { capitalised, type Drawing, pathOf, type Stroke } from "./loops.ts";
import { meet } from "./meeting.ts";
import { crossingError, parameterOn } from "./messages.ts";
import { forNearPairs } from "./pairs.ts";

/** A cusp drawn with rounded coordinates may overshoot by this angle. */
const CUSP_OVERSHOOT = 3e-3;

/** A stretch of the drawing that meets others only at its ends. */
export interface Edge extends Curve {
  sweep: number;
  /** All that were drawn along it, in either direction. */
  readonly strokes: Stroke[];
}

function areConcentric(p: Stroke, q: Stroke, snap: number): boolean {
  const [first, second] = [p.source.arc?.center, q.source.arc?.center];
  return !!first && !!second && Math.hypot(first[0] - second[0], first[1] - second[1]) <= snap;
}

/**
 * The points at which parametric curves touch other strokes. Tangent curves stay within rounding of each other for some
 * way, so a contact is no new one if they do so as far as the next end or cut.
 */
function* touchesOf(
  strokes: readonly Stroke[],
  cuts: ReadonlyMap<Stroke, Cut[]>,
  snap: number,
): Generator<[Stroke, Stroke, Point]> {
  const found: [Stroke, Stroke, Contact][] = [];
  forContacts(strokes, snap, (p, q, contact) => contact.kind === "touches" && found.push([p, q, contact]));
  for (const [p, q, { at }] of found.sort((first, second) => Math.abs(first[2].slope) - Math.abs(second[2].slope))) {
    const s = project(p, ...at);
    const known = (cuts.get(p) ?? []).map((cut) => cut.s);
    const beside = [
      Math.max(0, ...known.filter((each) => each <= s)),
      Math.min(1, ...known.filter((each) => each >= s)),
    ];
    const clings = (end: number): boolean =>
      [1, 0.7, 0.3].every((share) => distanceTo(q, pointAt(p, s + share * (end - s))) <= 2 * snap);
    if (!beside.some(clings)) yield [p, q, at];
  }
}

/** Joins the ends that coincide, and cuts each stroke where another ends on it or touches it. */
function cutAtContacts({ vertices, strokes, snap }: Drawing): Stroke[] {
  const joins: [Vertex, Vertex][] = [];
  const cuts = new Map<Stroke, Cut[]>();
  const land = (vertex: Vertex, on: Stroke, tolerance: number): boolean => {
    if (vertex === on.a || vertex === on.b) return true;
    if (Math.abs(offsetFrom(on, vertex.x, vertex.y)) > tolerance) return false;
    const end = distance(vertex, on.a) < distance(vertex, on.b) ? on.a : on.b;
    if (distance(vertex, end) <= 2 * tolerance) {
      joins.push([vertex, end]);
      return true;
    }
    const s = project(on, vertex.x, vertex.y);
    if (s <= 0 || s >= 1) return false;
    if (!cuts.get(on)?.push({ s, vertex })) cuts.set(on, [{ s, vertex }]);
    return true;
  };
  const reach = 2 * snap + 4 * strokes.reduce((most, { slack }) => Math.max(most, slack), 0);
  forNearPairs(strokes, reach, (p, q) => {
    const tolerance = p.ring !== q.ring && areConcentric(p, q, snap) ? snap + 2 * (p.slack + q.slack) : snap;
    const landed = [land(p.a, q, tolerance), land(p.b, q, tolerance), land(q.a, p, tolerance), land(q.b, p, tolerance)];
    if (landed.includes(true) || p.spans || q.spans || (p.sweep === 0 && q.sweep === 0)) return;
    const meeting = meet(p, q, snap);
    if (!meeting || meeting.crosses) return;
    const vertex = addVertex(vertices, meeting.at);
    for (const on of [p, q]) land(vertex, on, 2 * snap);
  });
  for (const [p, q, at] of touchesOf(strokes, cuts, snap)) {
    const vertex = addVertex(vertices, at);
    for (const on of [p, q]) land(vertex, on, 2 * snap);
  }
  const sets = new DisjointSets(vertices.length);
  for (const [first, second] of joins) sets.join(first.id, second.id);
  // Several pairs may touch at one point of a stroke.
  for (const list of cuts.values()) {
    list.sort((p, q) => p.s - q.s);
    for (let k = 1; k < list.length; k++) {
      if (distance(list[k - 1].vertex, list[k].vertex) <= 2 * snap) sets.join(list[k - 1].vertex.id, list[k].vertex.id);
    }
  }
  const joined = ({ id }: Vertex): Vertex => vertices[sets.find(id)];
  return strokes.flatMap((stroke) =>
    cutCurve(
      { ...stroke, a: joined(stroke.a), b: joined(stroke.b) },
      (cuts.get(stroke) ?? []).map(({ s, vertex }) => ({ s, vertex: joined(vertex) })),
    ),
  );
}

function mergeCoincident(strokes: readonly Stroke[], { vertices, snap }: Drawing): Edge[] {
  const edges: Edge[] = [];
  const between = new Map<number, Edge[]>();
  for (const stroke of strokes) {
    const { a, b, sweep, spans, ring } = stroke;
    const key = Math.min(a.id, b.id) * vertices.length + Math.max(a.id, b.id);
    const rivals = between.get(key) ?? [];
    const same = rivals.find((edge) => {
      if (edge.spans || spans) return coincide(edge, stroke, 4 * snap);
      const difference = Math.abs(edge.sweep - (edge.a === a ? sweep : -sweep));
      return (
        difference * distance(a, b) <= 16 * snap || (difference < 0.1 && areConcentric(edge.strokes[0], stroke, snap))
      );
    });
    if (same?.strokes.some((other) => other.ring === ring)) {
      const place = `between ${formatPoint(a.x, a.y)} and ${formatPoint(b.x, b.y)}${parameterOn(stroke.source.spans, [b.x, b.y])}`;
      const fix = "Give a slit or a fin some width, and list an island under holes.";
      throw new InputError(`${capitalised(ring.title)} runs over itself ${place}. ${fix}`, pathOf(stroke));
    }
    if (same) same.strokes.push(stroke);
    else {
      const edge = { a, b, sweep, spans, strokes: [stroke] };
      edges.push(edge);
      between.set(key, [...rivals, edge]);
    }
  }
  return edges;
}

/** Makes an arc exactly tangent to a curve that it all but follows out of a common end. */
function mendCusp(p: Edge, q: Edge): boolean {
  const [arc, other] = q.spans || (!p.spans && Math.abs(p.sweep) > Math.abs(q.sweep)) ? [p, q] : [q, p];
  if (arc.spans || arc.sweep === 0) return false;
  for (const end of sharedEnds(p, q)) {
    const overshoot = wrapAngle(heading(arc, end) - heading(other, end));
    if (Math.abs(overshoot) > Math.min(CUSP_OVERSHOOT, Math.abs(arc.sweep) / 20)) continue;
    arc.sweep += end === arc.a ? 2 * overshoot : -2 * overshoot;
    return true;
  }
  return false;
}

function checkCrossings(edges: readonly Edge[], snap: number): void {
  for (const mayMend of [true, false]) {
    let mended = false;
    const cross = (p: Edge, q: Edge, at: Point): void => {
      if (!mayMend || !mendCusp(p, q)) throw crossingError(p.strokes[0], q.strokes[0], at);
      mended = true;
    };
    forNearPairs(edges, snap, (p, q) => {
      const meeting = p.spans || q.spans ? null : meet(p, q, snap);
      if (meeting?.crosses) cross(p, q, meeting.at);
    });
    forContacts(edges, snap, (p, q, { kind, at }) => kind === "crosses" && cross(p, q, at));
    if (!mended) return;
  }
}

/** Turns loops that may share edges and touch into edges that meet only at their ends. */
export function arrange(drawing: Drawing): Edge[] {
  const edges = mergeCoincident(cutAtContacts(drawing), drawing);
  checkCrossings(edges, drawing.snap);
  return edges;
}

import { LIMITS } from "../../base/limits.ts";
import type { Point } from "../../mesh/mesh.ts";
import type { OutlineEdge, Region } from "../../mesh/outline.ts";
import { SampledCurve } from "../../mesh/parametric/sampled.ts";
import type { Reader } from "../case/reader.ts";
import { defined, either, flag, list, marked, named, object, optional, type Schema, text } from "../case/schema.ts";
import { type PointSpec, point, quantity } from "../case/values.ts";
import type { Quantity } from "../quantity/quantity.ts";
import type { Unit } from "../quantity/units.ts";
import { readCoordinate, readPoint } from "./coordinates.ts";
import { type CurveSpec, curveSchema, type ExpressionCurve, readCurve, shiftCurve } from "./curve.ts";

/** The edge that ends at `to`. With `center` it is an arc, anticlockwise unless `clockwise`. */
export interface EdgeSpec {
  readonly to: PointSpec;
  readonly name?: string;
  readonly center?: PointSpec;
  readonly clockwise?: boolean;
  /** The medium goes on for ever beyond this arc. */
  readonly open?: boolean;
}

/** `path`, written out `repeat` times. Each copy is moved `by` further than the one before. */
export interface RepeatSpec {
  readonly repeat: Quantity;
  readonly by: PointSpec;
  readonly path: readonly OutlineEntry[];
}

export type OutlineEntry = PointSpec | EdgeSpec | CurveSpec | RepeatSpec;

export interface CircleSpec {
  readonly circle: PointSpec;
  readonly radius: Quantity;
  readonly name?: string;
  readonly open?: boolean;
}

export type LoopSpec = readonly OutlineEntry[] | CircleSpec;

export interface RegionSpec {
  readonly outline: LoopSpec;
  readonly holes?: readonly LoopSpec[];
}

const labels = { name: optional(text), open: optional(flag) };
const edge = object<EdgeSpec>({ to: point, center: optional(point), clockwise: optional(flag), ...labels });
const ENTRY = "a point [x, y], an edge { to: [x, y] }, { curve: [X, Y], s: [from, to] } or { repeat, by, path }";
const entry: Schema<OutlineEntry> = defined("outlineEntry", ENTRY, () => {
  const repeat = object<RepeatSpec>({ repeat: quantity, by: point, path: list(entry) });
  return either<OutlineEntry>(ENTRY, [point, marked(["to"], edge), marked(["curve", "s"], curveSchema), repeat], edge);
});
const circle = object<CircleSpec>({ circle: point, radius: quantity, ...labels });
const loop = either<LoopSpec>("a list of points, or { circle: [x, y], radius }", [list(entry), circle], circle);

export const regionsSchema = named(
  object<RegionSpec>({ outline: loop, holes: optional(list(loop, "a list of outlines and circles")) }),
  "an outline for each region's name",
);

/** Points closer than this share of a loop's size differ only by the rounding of their expressions. */
const SAME_POINT_SHARE = 1e-12;

/** An edge that has been read. A curve has its end as `to`, and comes after an edge to its start. */
export type Edge = OutlineEdge | (OutlineEdge & ExpressionCurve);
type Loop = readonly Edge[];

function shift(edge: Edge, dx: number, dy: number): Edge {
  const move = ([x, y]: Point): Point => [x + dx, y + dy];
  if ("curve" in edge) return { ...shiftCurve(edge, dx, dy), to: move(edge.to) };
  const { to, arc, ...rest } = edge;
  return { ...rest, to: move(to), arc: arc && { ...arc, center: move(arc.center) } };
}

function isCurved(edge: Edge): boolean {
  return edge.arc !== undefined || "curve" in edge;
}

function isPlain(edge: Edge): boolean {
  return !isCurved(edge) && edge.name === undefined && !edge.open;
}

/** The largest coordinate of a loop, which sets the size of its rounding errors. */
export function reachOf(edges: Loop): number {
  return edges.reduce((most, { to }) => Math.max(most, Math.abs(to[0]), Math.abs(to[1])), 0);
}

/** Drops the entries that only repeat a point, such as the first when the last returns to it. */
function close(edges: Loop): Loop {
  const gap = SAME_POINT_SHARE * reachOf(edges);
  const meet = (a: OutlineEdge, b: OutlineEdge): boolean => Math.hypot(a.to[0] - b.to[0], a.to[1] - b.to[1]) <= gap;
  const kept = edges.filter((item, k) => k === 0 || !isPlain(item) || !meet(edges[k - 1], item));
  const [first, last] = [kept[0], kept[kept.length - 1]];
  if (kept.length < 2 || !meet(first, last)) return kept;
  if (isPlain(first)) return [...kept.slice(1, -1), { ...last, to: first.to }];
  return isPlain(last) ? kept.slice(0, -1) : kept;
}

/** Reads the outlines of one geometry, and counts their vertices against the limit. */
class OutlineReader {
  private vertices = 0;
  private curves = 0;
  private details = 0;

  constructor(private readonly unit: Unit) {}

  loop(spec: LoopSpec, reader: Reader): Loop {
    if ("circle" in spec) return [this.circle(spec, reader)];
    const edges = close(this.entries(spec, reader));
    if (edges.length >= 3 || edges.some(isCurved)) return edges;
    throw reader.error("The outline encloses no area. Give it at least three different points, or an arc.");
  }

  private spend(vertices: number, reader: Reader): void {
    this.vertices += vertices;
    reader.limit(this.vertices, LIMITS.outlineVertices, "vertices in the outlines");
  }

  private circle(spec: CircleSpec, reader: Reader): OutlineEdge {
    this.spend(1, reader);
    const center = readPoint(spec.circle, reader.at("circle"), this.unit);
    const radius = readCoordinate(spec.radius, reader.at("radius"), this.unit);
    if (radius <= 0) throw reader.at("radius").error(`The radius is ${radius} m. It must be positive.`);
    const { name, open } = spec;
    return { to: [center[0] + radius, center[1]], arc: { center, clockwise: false }, name, open, path: reader.path };
  }

  private entries(specs: readonly OutlineEntry[], reader: Reader): Edge[] {
    const edges: Edge[] = [];
    specs.forEach((spec, k) => {
      const here = reader.at(k);
      if ("repeat" in spec) {
        for (const edge of this.repeat(spec, here)) edges.push(edge);
        return;
      }
      this.spend(1, here);
      if ("curve" in spec) edges.push(...this.curve(spec, here));
      else edges.push("to" in spec ? this.edge(spec, here) : { to: readPoint(spec, here, this.unit), path: here.path });
    });
    return edges;
  }

  private edge({ to, center, clockwise, name, open }: EdgeSpec, reader: Reader): OutlineEdge {
    if (!center && clockwise) {
      throw reader.at("clockwise").keyError('Only an arc can be clockwise. Add its "center", or take this out.');
    }
    const arc = center && { center: readPoint(center, reader.at("center"), this.unit), clockwise: clockwise ?? false };
    return { to: readPoint(to, reader.at("to"), this.unit), arc, name, open, path: reader.path };
  }

  private countCurves(edges: readonly (Edge | ExpressionCurve)[], copies: number, reader: Reader): void {
    for (const edge of edges) {
      if (!("curve" in edge)) continue;
      this.curves += copies;
      this.details += copies * ((edge.details?.length ?? 0) + (edge.breaks?.length ?? 0));
    }
    reader.limit(this.details, LIMITS.curveDetails, "kinks, waves and narrow features in the curves");
    reader.limit(this.curves, LIMITS.curves, "curves in the outlines");
  }

  private curve(spec: CurveSpec, reader: Reader): Edge[] {
    const curve = readCurve(spec, reader, this.unit);
    this.countCurves([curve], 1, reader);
    const { first, last } = new SampledCurve(curve, reader.path);
    return [
      { to: [first.x, first.y], path: reader.path },
      { ...curve, to: [last.x, last.y] },
    ];
  }

  private repeat(spec: RepeatSpec, reader: Reader): Edge[] {
    const copies = reader.at("repeat").count(spec.repeat, 0, LIMITS.outlineVertices);
    const [dx, dy] = readPoint(spec.by, reader.at("by"), this.unit);
    if (spec.path.length === 0) throw reader.at("path").error("The path is empty. List the points of one period.");
    if (dx === 0 && dy === 0)
      throw reader.at("by").error("The copies would coincide. Give the shift between two periods.");
    const period = this.entries(spec.path, reader.at("path"));
    this.spend(Math.max(copies - 1, 0) * period.length, reader.at("repeat"));
    this.countCurves(period, Math.max(copies - 1, 0), reader.at("repeat"));
    return Array.from({ length: copies }, (_, k) => period.map((item) => shift(item, k * dx, k * dy))).flat();
  }
}

export function readRegions(specs: Readonly<Record<string, RegionSpec>>, reader: Reader, unit: Unit): Region<Edge>[] {
  const outlines = new OutlineReader(unit);
  const regions = Object.entries(specs).map(([name, { outline, holes = [] }]) => ({
    name,
    outline: outlines.loop(outline, reader.at(name, "outline")),
    holes: holes.map((hole, k) => outlines.loop(hole, reader.at(name, "holes", k))),
    path: reader.at(name).path,
  }));
  if (regions.length === 0) throw reader.error("There is no region. Add one, with its outline.");
  return regions;
}

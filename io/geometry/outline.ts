import { LIMITS } from "../../base/limits.ts";
import type { Point } from "../../mesh/mesh.ts";
import type { Loop, OutlineEdge, Region } from "../../mesh/outline.ts";
import type { Reader } from "../case/reader.ts";
import { defined, either, flag, list, marked, named, object, optional, type Schema, text } from "../case/schema.ts";
import { type PointSpec, point, quantity } from "../case/values.ts";
import type { Quantity } from "../quantity/quantity.ts";
import type { Unit } from "../quantity/units.ts";
import { readCoordinate, readPoint } from "./coordinates.ts";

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

export type OutlineEntry = PointSpec | EdgeSpec | RepeatSpec;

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
const ENTRY = "a point [x, y], an edge { to: [x, y] } or { repeat, by, path }";
const entry: Schema<OutlineEntry> = defined("outlineEntry", ENTRY, () => {
  const repeat = object<RepeatSpec>({ repeat: quantity, by: point, path: list(entry) });
  return either<OutlineEntry>(ENTRY, [point, marked(["to"], edge), repeat], edge);
});
const circle = object<CircleSpec>({ circle: point, radius: quantity, ...labels });
const loop = either<LoopSpec>("a list of points, or { circle: [x, y], radius }", [list(entry), circle], circle);

export const regionsSchema = named(
  object<RegionSpec>({ outline: loop, holes: optional(list(loop, "a list of outlines and circles")) }),
  "an outline for each region's name",
);

/** Points closer than this share of a loop's size differ only by the rounding of their expressions. */
const SAME_POINT_SHARE = 1e-12;

function shift({ to, arc, ...rest }: OutlineEdge, dx: number, dy: number): OutlineEdge {
  const move = ([x, y]: Point): Point => [x + dx, y + dy];
  return { ...rest, to: move(to), arc: arc && { ...arc, center: move(arc.center) } };
}

function isPlain({ arc, name, open }: OutlineEdge): boolean {
  return !arc && name === undefined && !open;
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

  constructor(private readonly unit: Unit) {}

  loop(spec: LoopSpec, reader: Reader): Loop {
    if ("circle" in spec) return [this.circle(spec, reader)];
    const edges = close(this.entries(spec, reader));
    if (edges.length >= 3 || edges.some(({ arc }) => arc)) return edges;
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

  private entries(specs: readonly OutlineEntry[], reader: Reader): OutlineEdge[] {
    const edges: OutlineEdge[] = [];
    specs.forEach((spec, k) => {
      const here = reader.at(k);
      if ("repeat" in spec) {
        for (const edge of this.repeat(spec, here)) edges.push(edge);
        return;
      }
      this.spend(1, here);
      edges.push("to" in spec ? this.edge(spec, here) : { to: readPoint(spec, here, this.unit), path: here.path });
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

  private repeat(spec: RepeatSpec, reader: Reader): OutlineEdge[] {
    const copies = reader.at("repeat").count(spec.repeat, 0, LIMITS.outlineVertices);
    const [dx, dy] = readPoint(spec.by, reader.at("by"), this.unit);
    if (spec.path.length === 0) throw reader.at("path").error("The path is empty. List the points of one period.");
    if (dx === 0 && dy === 0)
      throw reader.at("by").error("The copies would coincide. Give the shift between two periods.");
    const period = this.entries(spec.path, reader.at("path"));
    this.spend(Math.max(copies - 1, 0) * period.length, reader.at("repeat"));
    return Array.from({ length: copies }, (_, k) => period.map((item) => shift(item, k * dx, k * dy))).flat();
  }
}

export function readRegions(specs: Readonly<Record<string, RegionSpec>>, reader: Reader, unit: Unit): Region[] {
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

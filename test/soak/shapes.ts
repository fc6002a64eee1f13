/** Cells in which all depends on one coordinate, drawn in two dimensions. */
import { besselJ1Zero } from "../../cases/maths/bessel.ts";
import { type Draw, listOf } from "./draw.ts";
import { areaAt, type Metric } from "./maths/layer.ts";

export type Point = [x: number, y: number];

/** Layers named `layer0`, `layer1`, … lie between the edges `near` and `far`. The edge after the first is `between`. */
export interface Shape extends Metric {
  /** The coordinate of each face, from near to far. The last is infinite in an open bath. */
  readonly faces: readonly number[];
  /** The coordinate at which the drawing ends. */
  readonly last: number;
  /** The width of the layers, or the near radius in an open bath. */
  readonly length: number;
  readonly nearArea: number;
  readonly geometry: Record<string, unknown>;
  readonly method: "fem" | "fd";
  /** Of the n-th standing wave from side to side, if it is known: its wavenumber, in a wedge its order, in a sphere l + ½. */
  harmonic?(n: number): number;
  /** The point at a coordinate, and at a fraction of the way from one side to the other. */
  point(r: number, across: number): number[];
}

export interface ShapeOptions {
  readonly layers?: number;
  /** With `centre`, a cylinder or a sphere is solid and has no far edge. */
  readonly end?: "edge" | "open" | "centre";
  readonly powers?: readonly number[];
  /** The edge after the first layer is named. */
  readonly between?: boolean;
  /** The name of the edges that run from near to far. */
  readonly sides?: string;
}

interface Mapping {
  readonly coordinates: "planar" | "axisymmetric";
  readonly angle: number;
  readonly depth?: number;
  /** Of the faces, if they are arcs. */
  readonly center?: Point;
  readonly rectilinear?: boolean;
  harmonic?(n: number): number;
  point(r: number, across: number): Point;
}

/** Turns by an angle about the origin, and then shifts. */
export function placement(turn: number, [dx, dy]: Point): (x: number, y: number) => Point {
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return (x, y) => [dx + cos * x - sin * y, dy + sin * x + cos * y];
}

function mappingOf(draw: Draw, power: number, length: number, curved: boolean): Mapping {
  const width = length * draw.decades(-1.5, 1.5);
  const shift: Point = draw.chance(0.4) ? [length * draw.between(-9, 9), length * draw.between(-9, 9)] : [0, 0];
  const turn = draw.chance(0.4) ? draw.between(0, 2 * Math.PI) : 0;
  const place = placement(turn, shift);
  const depth = draw.chance(0.5) ? 1 : length * draw.decades(-1, 3);
  const [planar, axisymmetric] = [{ coordinates: "planar", depth }, { coordinates: "axisymmetric" }] as const;
  if (power === 0 && draw.chance(0.6))
    return {
      ...planar,
      angle: width * depth,
      rectilinear: turn === 0,
      harmonic: (n) => (n * Math.PI) / width,
      point: (r, f) => place(r, f * width),
    };
  if (power === 0) {
    const bore = draw.chance(0.6) ? 0 : width * draw.decades(-2, 1);
    const angle = Math.PI * width * (width + 2 * bore);
    const harmonic = bore === 0 ? (n: number) => besselJ1Zero(n) / width : undefined;
    return { ...axisymmetric, angle, harmonic, rectilinear: true, point: (r, f) => [bore + f * width, shift[1] + r] };
  }
  if (power === 1 && !curved && draw.chance(0.5))
    return {
      ...axisymmetric,
      angle: 2 * Math.PI * width,
      rectilinear: true,
      point: (r, f) => [r, shift[1] + f * width],
    };
  if (power === 1) {
    const wedge = draw.pick(Math.PI / 2, Math.PI, draw.between(0.1, 6));
    const point = (r: number, f: number): Point => place(r * Math.cos(f * wedge), r * Math.sin(f * wedge));
    return { ...planar, angle: wedge * depth, center: shift, harmonic: (n) => (n * Math.PI) / wedge, point };
  }
  // The angles are measured from the axis, on which x must be exactly zero.
  const low = draw.chance(0.8) ? 0 : draw.between(0.1, 1.2);
  const high = draw.pick(Math.PI / 2, Math.PI / 2, Math.PI, draw.between(low + 0.2, 3));
  const point = (r: number, f: number): Point => {
    const polar = f === 0 ? high : high + f * (low - high);
    return [polar === Math.PI || (f === 1 && low === 0) ? 0 : r * Math.sin(polar), shift[1] + r * Math.cos(polar)];
  };
  const regular = low === 0 && high % (Math.PI / 2) === 0;
  const harmonic = regular ? (n: number) => (n * Math.PI) / high + 0.5 : undefined;
  return {
    ...axisymmetric,
    harmonic,
    angle: 2 * Math.PI * (Math.cos(low) - Math.cos(high)),
    center: [0, shift[1]],
    point,
  };
}

/** The whole of a slab, a cylinder or a sphere, as layers. `edges` is for `asLayers`. */
export function drawLayers(draw: Draw, options: ShapeOptions): Shape {
  const { layers = 1, end = "edge", powers = [0, 1, 2] } = options;
  const power = draw.pick(...powers);
  const length = draw.decades(-9, 1);
  const extent = power === 2 || draw.chance(0.3) ? undefined : (length * draw.decades(-2, 4)) ** (2 - power);
  const angle = [1, 2 * Math.PI, 4 * Math.PI][power] * (extent ?? 1);
  const inner = power === 0 || end === "centre" ? 0 : length * (end === "open" ? 1 : draw.decades(-4, 4));
  const width = length * (end === "open" ? draw.decades(-1, 2) : 1);
  const shares = listOf(layers, () => draw.decades(draw.chance(0.3) ? -5 : -2, 0));
  const thicknesses = shares.map((share) => (width * share) / shares.reduce((total, each) => total + each));
  const ascending = [inner];
  for (const [k, thickness] of thicknesses.entries()) ascending.push(ascending[k] + thickness);
  const inward = end === "centre" || (end === "edge" && draw.chance(0.3));
  const drawn = inward ? ascending.toReversed() : ascending;
  const names = listOf(layers, (k) => `layer${inward ? layers - 1 - k : k}`);
  const final = { edge: drawn[layers], open: Number.POSITIVE_INFINITY, centre: 1e-9 * length }[end];
  return {
    power,
    angle,
    faces: [...drawn.slice(0, -1), final],
    last: end === "centre" ? final : drawn[layers],
    length,
    nearArea: areaAt({ power, angle }, drawn[0]),
    geometry: {
      coordinates: ["planar", "cylindrical", "spherical"][power],
      radius: inner || undefined,
      [power === 0 ? "area" : "depth"]: extent,
      layers: names.map((name, k) => ({
        name,
        thickness: end === "open" && k === layers - 1 ? "open" : thicknesses[k],
      })),
      edges: inward
        ? { near: "right", far: "left", between: "layer1/layer0" }
        : { near: "left", far: "right", between: "layer0/layer1" },
    },
    method: end !== "open" && draw.chance(0.2) ? "fd" : "fem",
    point: (r) => [r],
  };
}

/** A slab, a cylinder or a sphere, or a wedge of one, from 1 nm to 10 m. */
export function drawShape(draw: Draw, options: ShapeOptions = {}): Shape {
  if (draw.isLayered) return drawLayers(draw, options);
  const { layers = 1, end = "edge", powers = end === "edge" ? [0, 0, 1, 2] : [1, 2, 2] } = options;
  const power = draw.pick(...powers);
  const length = draw.decades(-9, 1);
  const { point, center, angle, coordinates, depth, rectilinear, harmonic } = mappingOf(
    draw,
    power,
    length,
    end === "open",
  );
  const inner = power === 0 || end === "centre" ? 0 : length * (end === "open" ? 1 : draw.decades(-3, 2));
  const outer = inner + length * (end === "open" ? draw.decades(-1, 2) : 1);
  const inward = end === "centre" || (end === "edge" && draw.chance(0.3));
  const [first, last] = inward ? [outer, inner] : [inner, outer];
  const widths = listOf(layers, () => draw.decades(-2, 0));
  const upTo = (count: number): number => widths.slice(0, count).reduce((total, width) => total + width, 0);
  const drawn = [...listOf(layers, (k) => first + ((last - first) * upTo(k)) / upTo(layers)), last];

  const across = (k: number, to: number): object[] => {
    const name = k === 0 ? "near" : k === layers ? "far" : k === 1 && options.between ? "between" : undefined;
    const label = k === layers && end === "open" ? { open: true } : k === layers && end === "centre" ? {} : { name };
    if (center && drawn[k] === 0) return [];
    return [{ to: point(drawn[k], to), ...label, ...(center && { center, clockwise: to === 0 }) }];
  };
  const side = (k: number, f: number): object => ({ to: point(drawn[k], f), name: options.sides });
  const outlineOf = (k: number): object[] => [
    point(drawn[k], 0),
    ...across(k, 1),
    side(k + 1, 1),
    ...across(k + 1, 0),
    side(k, 0),
  ];
  const regions = Object.fromEntries(listOf(layers, (k) => [`layer${k}`, { outline: outlineOf(k) }]));
  // A hole of a billionth of the radius stands for the centre, and changes nothing in sixteen digits.
  const final = { edge: last, open: Number.POSITIVE_INFINITY, centre: 1e-9 * length }[end];
  return {
    power,
    angle,
    faces: [...drawn.slice(0, -1), final],
    last: end === "centre" ? final : last,
    length,
    nearArea: areaAt({ power, angle }, first),
    geometry: { coordinates, depth, regions },
    method: rectilinear && draw.chance(0.25) ? "fd" : "fem",
    harmonic,
    point,
  };
}

/** A coordinate inside the drawing, often close to the near edge. */
export function drawPlace(draw: Draw, { faces, last }: Shape): number {
  return faces[0] + (last - faces[0]) * (draw.chance(0.5) ? draw.between(0.02, 0.98) : draw.decades(-3, -0.1));
}

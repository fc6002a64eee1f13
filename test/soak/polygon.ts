/** Convex polygons, and fields in them that are known in closed form. Coordinates are in units of `length`. */
import { bisect } from "../../cases/maths/convergence.ts";
import { tanhSinh } from "../../cases/maths/quadrature.ts";
import { type Draw, listOf } from "./draw.ts";
import { add, coordinate, cos, exp, type Formula, ln, multiply, power } from "./maths/formula.ts";
import { type Point, placement } from "./shapes.ts";

export interface Edge {
  readonly name: string;
  readonly outward: Point;
  point(fraction: number): Point;
  /** In proportion to the area at a fraction of the way along it. */
  girth(fraction: number): number;
  /** The integral over its area in m², and that of the positive part. */
  integrals(f: Formula, fine: boolean): { net: number; positive: number };
}

export interface Polygon {
  readonly length: number;
  readonly axisymmetric: boolean;
  readonly rectangle: boolean;
  readonly geometry: object;
  readonly edges: readonly Edge[];
  readonly x: Formula;
  readonly y: Formula;
  /** The square of the distance from a point just outside a corner, which is on the axis if there is one. */
  readonly distance: Formula;
  readonly inside: Point;
  inMetres(point: Point): Point;
  /** Its least and its largest value on the boundary. */
  range(f: Formula): [number, number];
}

const [ROUGH, FINE] = [tanhSinh(24, 3.2), tanhSinh(32, 3.3)];

function edgeOf(name: string, [ax, ay]: Point, [bx, by]: Point, girth: (x: number) => number): Edge {
  const size = Math.hypot(bx - ax, by - ay);
  const point = (fraction: number): Point => [ax + fraction * (bx - ax), ay + fraction * (by - ay)];
  const integrals = (f: Formula, fine: boolean) => {
    const rule = fine ? FINE : ROUGH;
    const along = (fraction: number): number => f.at(...point(fraction)) * girth(point(fraction)[0]) * size;
    const signs = rule.map(({ x }) => along(x) > 0);
    const roots = rule.flatMap(({ x }, k) =>
      k > 0 && signs[k] !== signs[k - 1] ? bisect(along, rule[k - 1].x, x) : [],
    );
    const parts = [...roots, 1].map((to, k) => {
      const from = roots[k - 1] ?? 0;
      return (to - from) * rule.reduce((total, { x, weight }) => total + weight * along(from + x * (to - from)), 0);
    });
    return {
      net: parts.reduce((total, part) => total + part),
      positive: parts.reduce((total, part) => total + Math.max(part, 0), 0),
    };
  };
  return {
    name,
    outward: [(by - ay) / size, (ax - bx) / size],
    point,
    girth: (fraction) => girth(point(fraction)[0]),
    integrals,
  };
}

/** With `channel`, it is a planar rectangle between y = 0 and 1, whose edges 0 and 2 are the walls. */
export function drawPolygon(draw: Draw, channel = false): Polygon {
  const length = draw.decades(-9, 1);
  const axisymmetric = !channel && draw.chance(0.4);
  const rectangle = channel || draw.chance(0.3);
  const [aspect, count] = [draw.decades(-1, channel ? 1.5 : 0), draw.whole(3, 6)];
  const turned = placement(draw.between(0, 2 * Math.PI), [0, 0]);
  const outline: Point[] = rectangle
    ? listOf(4, (k) => [k === 1 || k === 2 ? aspect : 0, k < 2 ? 0 : 1])
    : listOf(count, (k) => {
        const angle = (2 * Math.PI * (k + draw.between(0, 0.7))) / count;
        return turned(Math.cos(angle) / 2, (aspect * Math.sin(angle)) / 2);
      });
  const gap = draw.decades(-4, 1);
  const [left, level] = outline.reduce((best, corner) => (corner[0] < best[0] ? corner : best));
  const corners = outline.map(([x, y]): Point => [x - left + gap, y]);
  const inMetres = ([x, y]: Point): Point => [x * length, y * length];
  const girth = (x: number): number => length * (axisymmetric ? 2 * Math.PI * x * length : 1);
  const edges = corners.map((corner, k) => edgeOf(`edge${k}`, corner, corners[(k + 1) % corners.length], girth));
  const path = edges.map(({ name }, k) => ({ to: inMetres(corners[(k + 1) % corners.length]), name }));
  const weights = corners.map(() => draw.decades(-2, 0));
  const mean = (axis: number): number =>
    corners.reduce((total, corner, k) => total + weights[k] * corner[axis], 0) / weights.reduce((a, b) => a + b);
  const [x, y] = [coordinate(0, length), coordinate(1, length)];
  return {
    length,
    axisymmetric,
    rectangle,
    geometry: {
      coordinates: axisymmetric ? "axisymmetric" : "planar",
      regions: { cell: { outline: [inMetres(corners[0]), ...path] } },
    },
    edges,
    x,
    y,
    distance: add(power(x, 2), power(add(y, -level), 2)),
    inside: [mean(0), mean(1)],
    inMetres,
    range: (f) => {
      const values = edges.flatMap(({ point }) => ROUGH.map(({ x }) => f.at(...point(x))));
      return [Math.min(...values), Math.max(...values)];
    },
  };
}

/** A planar or cylindrical layer, as a polygon along whose y nothing varies. */
export function drawLayer(draw: Draw): Polygon {
  const length = draw.decades(-9, 1);
  const axisymmetric = draw.chance(0.4);
  const start = axisymmetric ? draw.decades(-2, 1) : 0;
  const layers = [{ name: "cell", thickness: length }];
  const x = coordinate(0, length);
  const girth = (at: number): number => (axisymmetric ? 2 * Math.PI * at * length : 1);
  return {
    length,
    axisymmetric,
    rectangle: true,
    geometry: axisymmetric ? { layers, coordinates: "cylindrical", radius: start * length } : { layers },
    edges: [edgeOf("left", [start, 1], [start, 0], girth), edgeOf("right", [start + 1, 0], [start + 1, 1], girth)],
    x,
    y: add(0),
    distance: power(x, 2),
    inside: [start + draw.between(0.05, 0.95), 0],
    inMetres: ([at]) => [at * length] as never,
    range: (f) => {
      const values = ROUGH.map((node) => f.at(start + node.x, 0));
      return [Math.min(...values), Math.max(...values)];
    },
  };
}

/** A solution of ∇·(coefficient ∇field) = 0. The field is scaled to run from 0 to 1. */
export function drawHarmonic(draw: Draw, polygon: Polygon): { field: Formula; coefficient: Formula } {
  const { x, y, distance, axisymmetric, range, inside } = polygon;
  const form = draw.pick("source", "source", "graded", "wave");
  // The coefficient varies by up to five decades across the cell.
  const grade = form === "source" || (form === "wave" && axisymmetric) ? 0 : draw.sign() * draw.decades(-1, 1.06);
  const wavenumber = draw.decades(-1, 1.2);
  const rise = Math.hypot(grade / 2, wavenumber) - grade / 2;
  const wave = multiply(exp(multiply(rise, y)), cos(add(multiply(wavenumber, add(x, -inside[0])), draw.between(0, 6))));
  const raw = {
    source: axisymmetric ? power(distance, -0.5) : ln(distance),
    graded: exp(multiply(-grade, y)),
    wave: axisymmetric ? add(power(x, 2), multiply(-2, power(y, 2))) : wave,
  }[form];
  const [low, high] = range(raw);
  return { field: multiply(1 / (high - low), add(raw, -low)), coefficient: grade ? exp(multiply(grade, y)) : add(1) };
}

/** The derivative out of the cell, per metre. */
export function outwardSlope({ length }: Polygon, { outward }: Edge, field: Formula): Formula {
  return add(...outward.map((part, axis) => multiply(part / length, field.derivative(axis))));
}

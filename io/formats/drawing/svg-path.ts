import type { Point } from "../../../mesh/mesh.ts";
import { quote } from "../../suggest.ts";
import type { Pen } from "./pen.ts";
import { apply, compose, rotation, scaling, translation } from "./transform.ts";

export const SVG_NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;
const NUMBER = new RegExp(SVG_NUMBER, "y");
const SEPARATOR = /[\s,]*/y;

/** Reads path data and lists of numbers, where `1-2.5.5` is three numbers and flags need no separator. */
export class SvgScanner {
  private at = 0;
  private readonly text: string;
  private readonly pen: Pen;

  constructor(text: string, pen: Pen) {
    this.text = text;
    this.pen = pen;
  }

  get done(): boolean {
    this.take(SEPARATOR);
    return this.at === this.text.length;
  }

  next(pattern: RegExp): string | undefined {
    return this.done ? undefined : this.take(pattern);
  }

  expect(pattern: RegExp, wanted: string): string {
    const token = this.next(pattern);
    if (token !== undefined) return token;
    const found = this.done ? "the end" : quote(this.text.slice(this.at, this.at + 20));
    return this.pen.fail(
      `Expected ${wanted} in this shape, but found ${found}. Correct it, or save the drawing again.`,
    );
  }

  number(): number {
    return Number(this.expect(NUMBER, "a number"));
  }

  numbers(): number[] {
    const values: number[] = [];
    while (!this.done) values.push(this.number());
    return values;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    this.at += token?.length ?? 0;
    return token;
  }
}

export interface EndpointArc {
  readonly radii: Point;
  /** Of the first axis, in degrees. */
  readonly tilt: number;
  readonly large: boolean;
  /** Whether the angle grows along it. */
  readonly positive: boolean;
}

/** Draws an elliptical arc between two points, by mapping the ellipse to the unit circle. */
export function drawEndpointArc(pen: Pen, from: Point, to: Point, { radii, tilt, large, positive }: EndpointArc): void {
  const [rx, ry] = radii.map(Math.abs);
  const [x, y] = apply(compose(scaling(1 / rx, 1 / ry), rotation(-tilt)), [to[0] - from[0], to[1] - from[1]]);
  const halfChord = Math.hypot(x, y) / 2;
  if (rx === 0 || ry === 0 || halfChord === 0) {
    pen.line(from, to);
    return;
  }
  // Radii that are too small grow until they fit. Near a half turn, rounding would be magnified by the arcsine.
  const grow = halfChord > 1 - 1e-14 ? halfChord : 1;
  const minor = Math.asin(halfChord / grow);
  const half = (positive ? 1 : -1) * (large ? Math.PI - minor : minor);
  const start = Math.atan2(y, x) - half - (Math.sign(half) * Math.PI) / 2;
  const onCircle = translation(-Math.cos(start), -Math.sin(start));
  const shape = compose(translation(...from), rotation(tilt), scaling(grow * rx, grow * ry), onCircle);
  pen.ellipse(shape, (start * 180) / Math.PI, (half * 360) / Math.PI, { from, to });
}

/** Draws the `d` of a path. Each subpath is a stroke of its own. */
export function drawPath(data: string, names: readonly string[], pen: Pen): void {
  const scanner = new SvgScanner(data, pen);
  let start: Point = [0, 0];
  let at = start;
  /** The last control point, which S mirrors after a cubic curve and T after a quadratic one. */
  let handle: { readonly point: Point; readonly degree: number } | undefined;
  let command = "";
  while (!scanner.done) {
    if (command === "") command = scanner.expect(/m/iy, "the command M");
    else if (/z/i.test(command)) command = scanner.expect(/[mlhvcsqtaz]/iy, "a command");
    else command = scanner.next(/[mlhvcsqtaz]/iy) ?? command.replace("m", "l").replace("M", "L");
    const kind = command.toUpperCase();
    const [from, before] = [at, handle];
    const [x0, y0] = kind === command ? [0, 0] : from;
    const point = (): Point => [x0 + scanner.number(), y0 + scanner.number()];
    const flag = (): boolean => scanner.expect(/[01]/y, "a flag, 0 or 1,") === "1";
    handle = undefined;
    if (kind === "M") {
      start = point();
      at = start;
      pen.begin(names);
    } else if (kind === "A") {
      const radii: Point = [scanner.number(), scanner.number()];
      const arc = { radii, tilt: scanner.number(), large: flag(), positive: flag() };
      at = point();
      drawEndpointArc(pen, from, at, arc);
    } else if ("CSQT".includes(kind)) {
      const degree = "CS".includes(kind) ? 3 : 2;
      const [x, y] = before?.degree === degree ? before.point : from;
      const controls: Point[] = "ST".includes(kind) ? [from, [2 * from[0] - x, 2 * from[1] - y]] : [from];
      while (controls.length <= degree) controls.push(point());
      at = controls[degree];
      handle = { point: controls[degree - 1], degree };
      pen.bezier(controls.map((control) => [...control, 1]));
    } else {
      if (kind === "H") at = [x0 + scanner.number(), from[1]];
      else if (kind === "V") at = [from[0], y0 + scanner.number()];
      else at = kind === "Z" ? start : point();
      pen.line(from, at);
      if (kind === "Z") pen.begin(names);
    }
  }
}

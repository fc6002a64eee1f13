import { type SVGCommand, SVGPathData, SVGPathDataParser, SVGPathDataTransformer } from "svg-pathdata";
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

  constructor(
    private readonly text: string,
    private readonly pen: Pen,
  ) {}

  get done(): boolean {
    this.take(SEPARATOR);
    return this.at === this.text.length;
  }

  get beforeValue(): boolean {
    return !this.done && !/[mlhvcsqtaz]/i.test(this.text[this.at]);
  }

  expect(pattern: RegExp, wanted: string): string {
    const token = this.done ? undefined : this.take(pattern);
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
  const [rx, ry] = radii;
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

/**
 * The commands of a path, in absolute coordinates and with the mirrored control points of S and T filled in. The parser
 * is given one value at a time, since by itself it splits 007 in two, and refuses stray commas and negative radii.
 */
function* commandsOf(data: string, pen: Pen): Generator<SVGCommand> {
  const scanner = new SvgScanner(data, pen);
  const parser = new SVGPathDataParser();
  const [absolute, mirrored] = [SVGPathDataTransformer.TO_ABS(), SVGPathDataTransformer.NORMALIZE_ST()];
  const parse = (token: string): SVGCommand[] => parser.parse(token).map((command) => mirrored(absolute(command)));
  let letter = "";
  while (!scanner.done) {
    if (letter === "") letter = scanner.expect(/m/iy, "the command M");
    else letter = scanner.expect(/[mlhvcsqtaz]/iy, "a command");
    yield* parse(letter);
    const isArc = /a/i.test(letter);
    for (let k = 0, complete = /z/i.test(letter); !complete || (k > 0 && scanner.beforeValue); k++) {
      const isFlag = isArc && (k % 7 === 3 || k % 7 === 4);
      const value = isFlag ? Number(scanner.expect(/[01]/y, "a flag, 0 or 1,")) : scanner.number();
      if (!Number.isFinite(value)) pen.fail("This shape is out of range. Check its numbers.");
      const commands = parse(`${isArc && k % 7 < 2 ? Math.abs(value) : value} `);
      complete = commands.length > 0;
      yield* commands;
    }
  }
}

/** Draws the `d` of a path. Each subpath is a stroke of its own. */
export function drawPath(data: string, names: readonly string[], pen: Pen): void {
  let start: Point = [0, 0];
  let at = start;
  for (const command of commandsOf(data, pen)) {
    const from = at;
    const closes = command.type === SVGPathData.CLOSE_PATH;
    at = closes ? start : ["x" in command ? command.x : from[0], "y" in command ? command.y : from[1]];
    if (command.type === SVGPathData.MOVE_TO) start = at;
    else if (command.type === SVGPathData.ARC) {
      const { rX, rY, xRot, lArcFlag, sweepFlag } = command;
      drawEndpointArc(pen, from, at, { radii: [rX, rY], tilt: xRot, large: lArcFlag === 1, positive: sweepFlag === 1 });
    } else if ("x1" in command) {
      const second: Point[] = "x2" in command ? [[command.x2, command.y2]] : [];
      pen.bezier([from, [command.x1, command.y1], ...second, at].map(([x, y]) => [x, y, 1]));
    } else pen.line(from, at);
    if (closes || command.type === SVGPathData.MOVE_TO) pen.begin(names);
  }
}

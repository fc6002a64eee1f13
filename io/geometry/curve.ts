import { bisectLeft } from "d3-array";
import { formatPoint } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Point } from "../../mesh/mesh.ts";
import type { OutlineCurve } from "../../mesh/outline.ts";
import { formatParameter } from "../../mesh/parametric/sampled.ts";
import type { Reader, Variables } from "../case/reader.ts";
import { flag, object, optional, pair, text } from "../case/schema.ts";
import { quantity } from "../case/values.ts";
import { TimingError } from "../quantity/branches.ts";
import { compile, type Expression } from "../quantity/expression.ts";
import { KINDS } from "../quantity/kinds.ts";
import { continues, detailsOf, type SmoothPiece, smoothPieces, valueAtEnd } from "../quantity/pieces.ts";
import type { Quantity } from "../quantity/quantity.ts";
import type { Unit } from "../quantity/units.ts";
import { readVaryingCoordinate } from "./coordinates.ts";

/** The curve of two expressions in the pure number `s`. A straight edge joins the point before it to its start. */
export interface CurveSpec {
  readonly curve: readonly [x: Quantity, y: Quantity];
  readonly s: readonly [from: Quantity, to: Quantity];
  readonly name?: string;
  /** @internal It is known only so that it can be refused with the reason. */
  readonly open?: boolean;
}

export const curveSchema = object<CurveSpec>({
  curve: pair(quantity, "two expressions in s, [X, Y]"),
  s: pair(quantity, "the range of s, [from, to]"),
  name: optional(text),
  open: optional(flag),
});

/** A curve from a case. Its `expressions` let a cache tell it from other curves, which its function cannot. */
export interface ExpressionCurve extends OutlineCurve {
  readonly expressions: string;
}

const PARAMETER: Variables = new Map([["s", KINDS.number.dimension]]);
/** A feature below this share of a curve's size is lost in rounding. */
const NEGLIGIBLE_SHARE = 1e-14;

function piecesOf(expressions: readonly Expression[], low: number, high: number, reader: Reader): SmoothPiece[] {
  const pieces: SmoothPiece[] = [];
  const refuse = (cause: string): Error => {
    const s = pieces.at(-1)?.to ?? low;
    const [x, y] = expressions.map((expression) => valueAtEnd(expression, s));
    return reader.error(`After ${formatParameter(s)}, at ${formatPoint(x, y)}, the curve ${cause}`);
  };
  try {
    let count = 0;
    for (const piece of smoothPieces(expressions, low, high)) {
      const before = pieces.at(-1);
      if (before && continues(before, piece)) pieces[pieces.length - 1] = { ...before, to: piece.to };
      else pieces.push(piece);
      if (++count > LIMITS.curveSpans)
        throw refuse(`has more kinks than the limit of ${LIMITS.curveSpans}. Draw fewer.`);
    }
  } catch (error) {
    if (!(error instanceof TimingError)) throw error;
    throw refuse("compares two values that stay all but equal, so its kinks cannot be found. Simplify it.");
  }
  return pieces;
}

function functionOf(pieces: readonly SmoothPiece[]): (s: number) => Point {
  const ends = pieces.map(({ to }) => to);
  const compiled = pieces.map(({ smooth }) => smooth.map((expression) => compile(expression, ["t"])));
  const values = new Float64Array(1);
  return (s) => {
    const k = Math.min(ends.length - 1, bisectLeft(ends, s));
    const { from, to, smooth } = pieces[k];
    if (s === from || s === to) return [valueAtEnd(smooth[0], s), valueAtEnd(smooth[1], s)];
    values[0] = s;
    return [compiled[k][0](values), compiled[k][1](values)];
  };
}

export function readCurve(spec: CurveSpec, reader: Reader, unit: Unit): ExpressionCurve {
  if (spec.open) {
    const fix = "End the bath with a circular arc, as in { to: [x, y], center: [0, 0], open: true }.";
    throw reader.at("open").keyError(`A curve cannot be an open boundary. ${fix}`);
  }
  const [from, to] = spec.s.map((end, k) => reader.at("s", k).number(end, KINDS.number));
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  if (high - low <= 1e-9 * Math.max(-low, high)) {
    const cause = `The curve starts and ends at ${formatParameter(from)}, so it has no length.`;
    throw reader.at("s").error(`${cause} Give s two values that differ within their first nine digits.`);
  }
  const expressions = spec.curve.map((part, k) => readVaryingCoordinate(part, reader.at("curve", k), unit, PARAMETER));
  const pieces = piecesOf(expressions, low, high, reader.at("curve"));
  const curve = functionOf(pieces);
  const sizes = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => Math.hypot(...curve(low + share * (high - low))) || 0);
  return {
    curve,
    s: [from, to],
    breaks: pieces.slice(1).map((piece) => piece.from),
    details: detailsOf(pieces, NEGLIGIBLE_SHARE * sizes.sort((a, b) => a - b)[2]),
    name: spec.name,
    path: reader.path,
    expressions: JSON.stringify(expressions),
  };
}

/** A copy of a curve that is moved by (dx, dy). */
export function shiftCurve(original: ExpressionCurve, dx: number, dy: number): ExpressionCurve {
  const curve = (s: number): Point => {
    const [x, y] = original.curve(s);
    return [x + dx, y + dy];
  };
  return { ...original, curve };
}

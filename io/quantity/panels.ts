import { formatQuantity } from "../../base/format.ts";
import { TimingError } from "./branches.ts";
import { derivative } from "./derivative.ts";
import { binary, type Expression, mentions, operandsOf, type UnaryOperator, unary, variable } from "./expression.ts";
import {
  BINARY_RANGES,
  type Box,
  branchesOf,
  enclose,
  hull,
  type Interval,
  sizes,
  unaryRange,
  width,
} from "./interval.ts";

/** Within one panel, an angle or exponent may change by this much, and a divisor by this times its least magnitude. */
const MOST_CHANGE = 3;
/** A feature below this part of the expression's mean size is lost in the rounding of a run. */
const NEGLIGIBLE_SHARE = 1e-13;
/** No time step can be much shorter than this part of its time. */
const LEAST_PANEL_SHARE = 1e-12;
/** Near t = 0, where that sets no limit, no panel is shorter than this part of the run. */
const LEAST_FIRST_PANEL_SHARE = 1e-18;
/** At a cusp, what the shortest panel leaves unresolved is below this part of the expression's size. */
const CUSP_SHARE = 1e-4;
/** A feature below `CUSP_SHARE` is also left unresolved if it holds less than this share of the expression's integral. */
const LEAST_AREA_SHARE = 1e-12;

/** An expression's range over a panel, and a bound on the part of it that varies too fast for one time step to see. */
interface Survey {
  readonly range: Interval;
  readonly hidden: number;
}

/** How far a function's argument may change within the interval `a` before one time step could miss a feature. */
function reachOf(operator: UnaryOperator, a: Interval, range: Interval): number {
  const [least, most] = sizes(a);
  if (operator === "negate") return Number.POSITIVE_INFINITY;
  if (operator === "abs") return least > 0 ? Number.POSITIVE_INFINITY : width(a) / 4;
  if (operator === "ln" || operator === "log10" || operator === "sqrt") return MOST_CHANGE * least;
  if (operator === "asin" || operator === "acos" || operator === "atanh") return MOST_CHANGE * Math.max(0, 1 - most);
  if (operator === "besselk0" || operator === "besselk1") return MOST_CHANGE * Math.min(1, least);
  if (operator === "ellipk" || operator === "ellipe") return MOST_CHANGE * Math.max(0, 1 - a[1]);
  if (operator === "erfcx") return MOST_CHANGE * (a[0] < 0 ? 1 / Math.max(1, -a[0]) : Math.max(1, a[0]));
  if (operator === "acosh") return MOST_CHANGE * Math.max(0, least - 1);
  if (operator === "atan" || operator === "asinh") return MOST_CHANGE * Math.max(1, least);
  return operator === "tan" ? 1 / Math.max(1, sizes(range)[1]) : MOST_CHANGE;
}

/** As `reachOf`, for both arguments of a binary operator. Any kink left by now moves along an edge with time. */
function reachesOf(operator: keyof typeof BINARY_RANGES, a: Interval, b: Interval): [number, number] {
  const free = Number.POSITIVE_INFINITY;
  if (operator === "/") return [free, MOST_CHANGE * sizes(b)[0]];
  if (operator === "^") {
    const isProduct = b[0] === b[1] && [2, 3, 4].includes(b[0]);
    const logarithm = sizes(unaryRange("ln", a))[1];
    return [isProduct ? free : (MOST_CHANGE * sizes(a)[0]) / Math.max(1, sizes(b)[1]), MOST_CHANGE / logarithm];
  }
  if (operator === "hypot" || operator === "atan2") {
    const reach = MOST_CHANGE * BINARY_RANGES.hypot(a, b)[0];
    return [reach, reach];
  }
  const bends = (operator === "min" || operator === "max") && a[0] < b[1] && b[0] < a[1];
  return bends ? [(width(a) + width(b)) / 4, (width(a) + width(b)) / 4] : [free, free];
}

const rates = new WeakMap<object, Expression>();

/** How far time moves an expression within a box. Where only time varies, that is its whole range. */
function motion(expression: Expression, range: Interval, box: Box, timeAlone: boolean): number {
  if (timeAlone || typeof expression === "number") return width(range);
  const rate = rates.get(expression) ?? derivative(expression, "t");
  rates.set(expression, rate);
  return rate === 0 ? 0 : Math.min(width(range), width(box.t) * sizes(enclose(rate, box))[1]);
}

const OPERANDS = ["a", "b"];
const [A, B] = OPERANDS.map(variable);
const partials = new Map<string, Expression[]>();

function survey(expression: Expression, box: Box, timeAlone: boolean): Survey {
  if (typeof expression === "number" || expression.kind === "variable")
    return { range: enclose(expression, box), hidden: 0 };
  if (expression.kind === "if") {
    return branchesOf(enclose(expression.test, box), expression.a, expression.b)
      .map((branch) => survey(branch, box, timeAlone))
      .reduce((a, b) => ({ range: hull(a.range, b.range), hidden: Math.max(a.hidden, b.hidden) }));
  }
  const operands = operandsOf(expression);
  const parts = operands.map((operand) => survey(operand, box, timeAlone));
  const [a, b] = [parts[0].range, parts[parts.length - 1].range];
  const isUnary = expression.kind === "unary";
  const range = isUnary ? unaryRange(expression.operator, a) : BINARY_RANGES[expression.operator](a, b);
  const reaches = isUnary ? [reachOf(expression.operator, a, range)] : reachesOf(expression.operator, a, b);
  let hidden = 0;
  for (const [k, part] of parts.entries()) {
    if (reaches[k] < width(part.range) && reaches[k] < motion(operands[k], part.range, box, timeAlone))
      return { range, hidden: width(range) };
    if (part.hidden === 0) continue;
    // The part of an operand that a time step could miss affects the result through the chain rule.
    const slopes =
      partials.get(expression.operator) ??
      OPERANDS.map((name) =>
        derivative(isUnary ? unary(expression.operator, A) : binary(expression.operator, A, B), name),
      );
    partials.set(expression.operator, slopes);
    hidden += sizes(enclose(slopes[k], { a, b }))[1] * part.hidden || 0;
  }
  return { range, hidden: Math.min(hidden, width(range)) };
}

/** A bound on the part of an expression in one variable that its values at a few points of a range could miss. */
export function hiddenPart(expression: Expression, box: Box): number {
  return survey(expression, box, true).hidden;
}

/** Divides one stretch of time into panels for one expression, whose other variables lie in one box. */
class Divider {
  private readonly timeAlone: boolean;

  constructor(
    private readonly smooth: Expression,
    private readonly others: Box,
    private readonly from: number,
    private readonly to: number,
    private readonly most: number,
  ) {
    this.timeAlone = Object.keys(others).length === 0;
  }

  /** The inner ends of its panels, as far as `most` of them reach. */
  cuts(): number[] {
    const { from, to } = this;
    if (this.surveyOf(from, to).hidden === 0) return [];
    // A typical size decides what is negligible. The median of a few values is far too small between narrow pulses,
    // so the stretch is divided again if the mean over the first panels is much larger.
    const few = Array.from({ length: 9 }, (_, k) => this.sizeAt(from + ((k + 0.5) * (to - from)) / 9));
    const median = few.sort((a, b) => a - b)[4];
    const first = this.divide(median);
    const ends = [from, ...first.cuts, to];
    const integral = first.cuts.reduce((sum, t, k) => sum + this.sizeAt((ends[k] + t) / 2) * (t - ends[k]), 0);
    const mean = integral / (to - from);
    const { cuts, abrupt } = mean > 10 * median && Number.isFinite(mean) ? this.divide(mean) : first;
    if (abrupt === undefined) return cuts;
    throw new TimingError(
      `Near t = ${formatQuantity(abrupt, "s")} this expression is not finite, or changes faster than the digits of that time can follow. Write a jump there with if or steps, or widen the feature.`,
    );
  }

  private surveyOf(from: number, to: number): Survey {
    return survey(this.smooth, { ...this.others, t: [from, to] }, this.timeAlone);
  }

  private rangeAt(t: number): Interval {
    return enclose(this.smooth, { ...this.others, t: [t, t] });
  }

  private sizeAt(t: number): number {
    return sizes(this.rangeAt(t))[this.timeAlone ? 1 : 0];
  }

  private divide(size: number): { cuts: number[]; abrupt?: number } {
    const found: ReturnType<Divider["divide"]> = { cuts: [] };
    const visit = (from: number, to: number): void => {
      const { hidden } = this.surveyOf(from, to);
      if (!(hidden > NEGLIGIBLE_SHARE * size) || found.cuts.length > this.most) return;
      if (hidden <= CUSP_SHARE * size && hidden * (to - from) <= LEAST_AREA_SHARE * size * (this.to - this.from))
        return;
      if (to - from > Math.max(LEAST_PANEL_SHARE * to, LEAST_FIRST_PANEL_SHARE * this.to)) {
        const middle = (from + to) / 2;
        visit(from, middle);
        found.cuts.push(middle);
        visit(middle, to);
      } else if (this.timeAlone && from > this.from && to < this.to) {
        // Where a quotient such as sin(t)/t is 0/0, its bounds are infinite although it is smooth.
        const ends = hull(this.rangeAt(from), this.rangeAt(to));
        const spread = Number.isFinite(hidden) ? hidden : width(ends);
        if (spread > CUSP_SHARE * Math.max(size, sizes(ends)[0]) && Number.isFinite(width(ends))) found.abrupt ??= from;
      }
    };
    visit(this.from, this.to);
    return found;
  }
}

/** The largest parts of an expression that read t and nothing else. */
function timeParts(expression: Expression, others: readonly string[]): Expression[] {
  if (!mentions(expression, "t")) return [];
  if (!others.some((name) => mentions(expression, name))) return [expression];
  return operandsOf(expression).flatMap((operand) => timeParts(operand, others));
}

/**
 * Cuts a stretch into panels, on each of which a smooth expression is so plain that a time step sees all that it does.
 * Returns the cuts, ascending; it gives up soon after `most`. `places` are the ranges of its other variables. A part
 * that reads t alone is also cut on its own, since it may matter at concentrations that are not foreseen.
 */
export function panelCuts(
  smooth: Expression,
  from: number,
  to: number,
  places: readonly Box[],
  most: number,
): number[] {
  const parts = timeParts(smooth, Object.keys(places[0] ?? {}));
  const dividers = parts.map((part) => new Divider(part, {}, from, to, most));
  if (parts.length > 0 && parts[0] !== smooth)
    for (const place of places) dividers.push(new Divider(smooth, place, from, to, most));
  // All halve the same stretch, so their cuts coincide wherever they go equally deep.
  return [...new Set(dividers.flatMap((divider) => divider.cuts()))].sort((a, b) => a - b);
}

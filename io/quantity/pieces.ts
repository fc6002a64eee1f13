// Expressions in one variable that are to be followed over a range of it, as those of a curve are. Nothing here is
// sampled, so no kink and no narrow feature is missed.

import { Chooser } from "./branches.ts";
import { Search, Watch } from "./events.ts";
import { BINARY, binary, conditional, type Expression, isSame, UNARY, unary, variable } from "./expression.ts";
import { hiddenPart } from "./panels.ts";

/** A range of the variable in which some expressions make the same choices throughout. */
export interface SmoothPiece {
  readonly from: number;
  readonly to: number;
  /** The expressions with those choices made. Their variable is called t. */
  readonly smooth: readonly Expression[];
}

/** Choices that change within this share of the range are one change. */
const RESOLUTION = 1e-13;
/** A result within this share of its operands is only their rounding. */
const ROUNDING = 8 * Number.EPSILON;
/** These vary as a square root beside 1 or −1. */
const ROOTED_AT_ONE: readonly string[] = ["asin", "acos", "acosh"];
/** The search for narrow features stops at intervals of this share of the range, and after this many intervals. */
const [NARROWEST_SHARE, MOST_INTERVALS] = [1e-12, 30_000];

function inTime(expression: Expression): Expression {
  if (typeof expression === "number") return expression;
  if (expression.kind === "variable") return variable("t");
  const a = inTime(expression.a);
  if (expression.kind === "unary") return unary(expression.operator, a);
  const b = inTime(expression.b);
  return expression.kind === "if" ? conditional(inTime(expression.test), a, b) : binary(expression.operator, a, b);
}

/**
 * Cuts a range wherever an `abs`, a `min`, an `if` or the like in some expressions changes its choice. It throws a
 * TimingError if two values that are compared stay all but equal.
 */
export function* smoothPieces(expressions: readonly Expression[], low: number, high: number): Generator<SmoothPiece> {
  const timed = expressions.map(inTime);
  const search = new Search();
  const least = RESOLUTION * (high - low) + 4 * ROUNDING * Math.max(-low, high);
  for (let from = low, window = high - low; from < high; ) {
    const settled = Math.min(from + least, (from + high) / 2);
    const chooser = new Chooser(settled);
    const smooth = timed.map((expression) => chooser.branchOf(expression).smooth);
    // A guard that has no value leaves the expression with none, which its user reports.
    const watches = chooser.guards.flatMap((guard) => (Number.isNaN(guard.value) ? [] : new Watch(guard)));
    const failure = search.firstFailure(watches, settled, high - least, window);
    // The first number past zero is no rounding of it, and yet lies outside the domain of a root on the near side.
    const to = failure === undefined ? high : Math.abs(failure) < least && from < 0 ? 0 : failure;
    yield { from, to, smooth };
    search.budget += 200;
    [from, window] = [to, Math.max(2 * (to - from), 1e-9 * (high - low))];
  }
}

/** Whether a piece only goes on as the one before it did. */
export function continues(before: SmoothPiece, piece: SmoothPiece): boolean {
  return piece.smooth.every((expression, k) => isSame(expression, before.smooth[k]));
}

/** Values of the variable between which the pieces hide no feature that is higher than `negligible`. */
export function detailsOf(pieces: readonly SmoothPiece[], negligible: number): number[] {
  const narrowest = NARROWEST_SHARE * (pieces[pieces.length - 1].to - pieces[0].from);
  const details: number[] = [];
  // The widest intervals go first, so that bounds which stay loose in one place cannot use up the search.
  const waiting = [...pieces];
  for (const { from, to, smooth } of waiting) {
    const hides = smooth.some((expression) => hiddenPart(expression, { t: [from, to] }) > negligible);
    if (!hides || to - from < narrowest) continue;
    const middle = (from + to) / 2;
    if (details.push(middle) > MOST_INTERVALS) break;
    waiting.push({ from, to: middle, smooth }, { from: middle, to, smooth });
  }
  return details;
}

/**
 * The value at an end of a piece, where a sum, sine or cosine that is only rounding counts as zero. A root magnifies such
 * rounding: √(cos s) at s = π/2 would be 8e-9, and √(1 − s²/a²) at s = a might have no value.
 */
export function valueAtEnd(expression: Expression, t: number): number {
  if (typeof expression === "number") return expression;
  if (expression.kind === "variable") return t;
  if (expression.kind === "if") return valueAtEnd(valueAtEnd(expression.test, t) ? expression.a : expression.b, t);
  let a = valueAtEnd(expression.a, t);
  if (ROOTED_AT_ONE.includes(expression.operator) && Math.abs(Math.abs(a) - 1) <= ROUNDING) a = Math.sign(a);
  const value =
    expression.kind === "unary"
      ? UNARY[expression.operator](a)
      : BINARY[expression.operator](a, valueAtEnd(expression.b, t));
  const cancels = ["+", "-", "sin", "cos"].includes(expression.operator);
  return cancels && Number.isFinite(value) && Math.abs(value) <= ROUNDING * Math.abs(a) ? 0 : value;
}

import { formatQuantity } from "../../base/format.ts";
import { Chooser, type Guard, TimingError } from "./branches.ts";
import { derivative } from "./derivative.ts";
import { compile, type Expression, isSame } from "./expression.ts";
import { enclose, width } from "./interval.ts";

/** A span of time in which an expression makes the same choices throughout, and so neither jumps nor bends. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** A time just after `from`, late enough that rounding cannot change which branches are taken. */
  readonly settled: number;
  readonly smooth: Expression;
  /** False if a branch changed at `from` but the expression stayed the same. */
  readonly isNew: boolean;
}

/** Events that lie closer than this, relative to their time, are one. It is some dozens of roundings. */
const TIME_RESOLUTION = 32 * Number.EPSILON;
/** The branches at t = 0 are taken to be those that hold just after it, at this fraction of the run. */
const START_SHARE = 1e-30;
/** The number of intervals that the search may examine at first, and the number added for each event found. */
const FIRST_BUDGET = 300_000;
const BUDGET_PER_EVENT = 200;
/** This many events in a row, each this close to the last relative to its time, are taken to accumulate without end. */
const ACCUMULATION = { count: 100, spacing: 1e-11 };

/** A guard with what is needed to follow it. */
export class Watch {
  readonly slope: Expression;
  private evaluate: ((values: Float64Array) => number) | undefined;
  private readonly time = new Float64Array(1);

  constructor(readonly guard: Guard) {
    this.slope = derivative(guard.expression, "t");
  }

  holdsAt(t: number): boolean {
    this.evaluate ??= compile(this.guard.expression, ["t"]);
    this.time[0] = t;
    const value = this.evaluate(this.time);
    return value >= this.guard.low && value <= this.guard.high;
  }

  /** Given that it holds at `from`: whether it surely holds up to `to`, or surely fails exactly once on the way. */
  verdict(from: number, to: number): "holds" | "crosses" | "unknown" {
    const box = { t: [from, to] as const };
    const range = enclose(this.guard.expression, box);
    if (range[0] >= this.guard.low && range[1] <= this.guard.high) return "holds";
    const slopes = enclose(this.slope, box);
    if (!Number.isFinite(width(range)) || (slopes[0] < 0 && slopes[1] > 0)) return "unknown";
    return this.holdsAt(to) ? "holds" : "crosses";
  }
}

/** Finds where guards first fail, by bisection, dropping every interval on which their bounds prove that they hold. */
export class Search {
  budget = FIRST_BUDGET;

  /** `window` is a guess at how far off the event lies. */
  firstFailure(watches: readonly Watch[], start: number, end: number, window: number): number | undefined {
    for (let from = start, length = window; from < end && watches.length > 0; from += length, length *= 2) {
      const found = this.within(watches, from, Math.min(end, from + length));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private within(watches: readonly Watch[], from: number, to: number): number | undefined {
    if (this.budget-- < 0) {
      throw new TimingError(
        `Near t = ${formatQuantity(from, "s")} this expression compares two values that stay all but equal, so its jumps cannot be found. Simplify it, or write the drive as steps, ramps or pulses.`,
      );
    }
    const verdicts = watches.map((watch) => watch.verdict(from, to));
    const open = watches.filter((_, k) => verdicts[k] !== "holds");
    if (open.length === 0) return undefined;
    const failsAt = (t: number): boolean => open.some((watch) => !watch.holdsAt(t));
    const middle = (from + to) / 2;
    if (!(middle > from && middle < to)) return failsAt(to) ? to : undefined;
    if (verdicts.includes("unknown")) return this.within(open, from, middle) ?? this.within(open, middle, to);
    let [early, late] = [from, to];
    for (let t = middle; t > early && t < late; t = (early + late) / 2) {
      if (failsAt(t)) late = t;
      else early = t;
    }
    return late;
  }
}

/**
 * Cuts the time from 0 to `end` wherever one of an expression's comparisons, `floor`s, `min`s and the like changes its
 * choice. Nothing is sampled, so no pulse is missed unless rounding cannot tell its two ends apart.
 */
export function* stretchesOf(expression: Expression, end: number): Generator<Stretch> {
  const search = new Search();
  let [from, settled, window] = [0, START_SHARE * (end || 1), end];
  let last: Expression | undefined;
  let crowded = 0;
  for (;;) {
    const chooser = new Chooser(settled);
    const { smooth } = chooser.branchOf(expression);
    if (chooser.guards.some(({ value }) => Number.isNaN(value))) {
      throw new TimingError(
        `At t = ${formatQuantity(from, "s")} this expression compares or rounds a value that is not a number. Look for a root or logarithm of a negative number.`,
      );
    }
    const watches = chooser.guards.map((guard) => new Watch(guard));
    let to = Number.POSITIVE_INFINITY;
    for (const { slope, guard } of watches) {
      if (typeof slope !== "number" || slope === 0) continue;
      to = Math.min(to, settled + Math.max(0, ((slope > 0 ? guard.high : guard.low) - guard.value) / slope || 0));
    }
    const curved = watches.filter(({ slope }) => typeof slope !== "number");
    to = search.firstFailure(curved, settled, Math.min(to, end), window) ?? to;
    yield { from, to, settled, smooth, isNew: last === undefined || chooser.hasCut || !isSame(last, smooth) };
    last = smooth;
    if (to > end) return;
    crowded = to - from < ACCUMULATION.spacing * to ? crowded + 1 : 0;
    if (crowded > ACCUMULATION.count) {
      throw new TimingError(
        `Near t = ${formatQuantity(to < 1e6 * START_SHARE * end ? 0 : to, "s")} this expression jumps faster than the digits of that time can follow, so its jumps cannot be found. Limit its frequency there, or write the drive as steps, ramps or pulses.`,
      );
    }
    window = Math.max(2 * (to - from), 1e-9 * to);
    search.budget += BUDGET_PER_EVENT;
    // A guard that crosses its bound slowly may need many roundings of t before its value shows the crossing.
    let wait = TIME_RESOLUTION * to;
    while (wait < 1e-6 * to && watches.every((watch) => watch.holdsAt(to + wait))) wait *= 2;
    [from, settled] = [to, to + wait];
  }
}

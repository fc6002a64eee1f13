import type { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { continues, lastAtOrBefore, type Piece, type Timing, type Waveform } from "../../studies/waveform.ts";
import { TimingError } from "../quantity/branches.ts";
import { derivative } from "../quantity/derivative.ts";
import { stretchesOf } from "../quantity/events.ts";
import type { Expression } from "../quantity/expression.ts";
import { type Box, enclose } from "../quantity/interval.ts";
import { KINDS } from "../quantity/kinds.ts";
import { panelCuts } from "../quantity/panels.ts";
import { commonPeriod, periodsOf } from "../quantity/period.ts";
import { type Reader, toFunction, type Variables } from "./reader.ts";
import { snap } from "./sequence.ts";

export const TIME: Variables = new Map([["t", KINDS.time.dimension]]);

/** A switch up to this factor past the last time may be meant to be on it, and differ only by rounding. */
export const PAST_END = 1 + 1e-13;

/** A drive that is not piecewise linear is evaluated at this many times, to check that it is finite. */
const FINITE_CHECKS = 1000;

/** An expression that repeats fewer times is followed all the way. */
const FEWEST_REPEATS = 100;

/** How an expression varies with time, up to the last time of the run. */
interface Course {
  readonly timing: Timing;
  /** Shifts a time by a few roundings, so that the expression is evaluated on the intended side of each switch. */
  readonly clock: (t: number) => number;
  /** The expression just after t = 0. */
  readonly first: Expression;
  /** Present only if the expression is linear in t between its switches. */
  readonly pieces?: Piece[];
}

const counted = (count: number): string => count.toLocaleString("en-US");
const FIX = "End the study sooner, or give the drive's mean for the early part.";

/** Millions of plain objects would share their layout with all other pieces, and V8 rewrites each when that changes. */
class TrainPiece implements Piece {
  constructor(
    readonly time: number,
    readonly value: number,
    readonly slope: number,
  ) {}
}

/** Repeats the pieces of one period up to the last time, or `most` times if that is sooner. */
export function repeatPieces(
  cycle: readonly Piece[],
  period: number,
  end: number,
  reader: Reader,
  most = Number.POSITIVE_INFINITY,
): Piece[] {
  const last = cycle[cycle.length - 1];
  const changes = cycle.filter((piece, k) => !continues(cycle[k - 1] ?? { ...last, time: last.time - period }, piece));
  const cycles = changes.length === 0 ? 0 : Math.min(most, Math.floor((end * PAST_END) / period) + 1);
  if ((cycles - 1) * changes.length > LIMITS.trainSwitches) {
    const reached = Math.min(most, Math.round(end / period));
    throw reader.error(
      `Up to the last time this drive goes through ${counted(reached)} cycles, with ${counted(reached * changes.length)} jumps and bends, and the limit is ${counted(LIMITS.trainSwitches)}. Use a periodic study for the state that it settles to, or end the study sooner.`,
    );
  }
  const pieces = [cycle[0]];
  for (let k = 0; k < cycles; k++) {
    for (const { time: start, value, slope } of changes) {
      const time = snap(k * period + start);
      const wait = time - pieces[pieces.length - 1].time;
      if (time > 0 && wait <= (PAST_END - 1) * time && time <= end) {
        throw reader.error(
          `A pulse at ${formatQuantity(time, "s")} is too short for the digits of its time. Lengthen it, or end the study sooner.`,
        );
      }
      if (wait > 0 && time <= end * PAST_END) pieces.push(new TrainPiece(time, value, slope));
    }
  }
  return pieces;
}

/** The error for a drive with too many switches. It extrapolates the count of cycles from the part that was followed. */
function tooBusy(expression: Expression, cuts: readonly number[], end: number, place: Box, reader: Reader): InputError {
  const sample = cuts.slice(0, 20_001);
  const values = sample.slice(1).map((t, k) => {
    const middle = (sample[k] + t) / 2;
    return enclose(expression, { ...place, t: [middle, middle] })[1];
  });
  const rises = values.slice(1).flatMap((value, k) => Math.sign(value - values[k]) || []);
  const turns = rises.filter((rise, k) => rise * rises[k - 1] < 0).length;
  const cycles = Number((((turns / 2) * end) / sample[sample.length - 1]).toPrecision(3));
  const train = turns > 10 ? `goes through about ${counted(Math.round(cycles))} cycles, with` : "has";
  return reader.error(
    `Up to the last time this drive ${train} more jumps, bends and turns than the limit of ${counted(LIMITS.switches)}. ${FIX}`,
  );
}

/** The expression as a straight piece, if it is one. */
function pieceOf(smooth: Expression, time: number): Piece | undefined {
  const slope = derivative(smooth, "t");
  if (typeof slope !== "number") return undefined;
  const [value] = enclose(smooth, { t: [time, time] });
  return Number.isFinite(value + slope) ? { time, value: value + 0, slope: slope + 0 } : undefined;
}

function follow(expression: Expression, end: number, places: readonly Box[], reader: Reader): Course {
  const [starts, earliest, latest, switches, panels]: number[][] = [[], [], [], [], []];
  let pieces: Piece[] | undefined = places.length === 0 ? [] : undefined;
  let first: Expression | undefined;
  for (const { from, to, settled, smooth, isNew } of stretchesOf(expression, end * PAST_END)) {
    const time = snap(from);
    first ??= smooth;
    if (time > 0) latest.push(Math.max(earliest[earliest.length - 1], 2 * from - settled));
    starts.push(time);
    earliest.push(settled);
    if (time > 0 && isNew) switches.push(time);
    if (pieces && isNew) {
      const piece = pieceOf(smooth, time);
      if (!piece) pieces = undefined;
      else if (time === 0 || !continues(pieces[pieces.length - 1], piece)) pieces.push(piece);
    }
    panels.push(time);
    const stop = Math.min(to, end);
    if (!pieces && stop > time)
      for (const cut of panelCuts(smooth, time, stop, places, LIMITS.switches - panels.length)) panels.push(cut);
    if (panels.length > LIMITS.switches + 1) throw tooBusy(expression, panels, end, places[0] ?? {}, reader);
  }
  // Close the last panel at the end of the run, or a feature just before the end could be stepped over.
  if (end > panels[panels.length - 1] && panels[panels.length - 1] > starts[starts.length - 1]) panels.push(end);
  latest.push(Number.POSITIVE_INFINITY);
  const clock = (t: number): number => {
    const k = lastAtOrBefore(starts, t);
    return Math.min(Math.max(t, earliest[k]), latest[k]);
  };
  return { timing: { switches, panels }, clock, first: first ?? 0, pieces };
}

/** Finds an expression's jumps, bends and narrow features. `places` are the ranges of its variables other than t. */
export function courseOf(expression: Expression, end: number, places: readonly Box[], reader: Reader): Course {
  try {
    return follow(expression, end, places, reader);
  } catch (error) {
    throw error instanceof TimingError ? reader.error(error.message) : error;
  }
}

/** Wraps a function of time so that it throws an InputError where its value is not finite. */
export function finite(evaluate: (t: number) => number, reader: Reader): (t: number) => number {
  return (t) => {
    const value = evaluate(t);
    if (Number.isFinite(value)) return value;
    throw reader.error(`The value is not finite at t = ${formatQuantity(t, "s")}. Make it finite from t = 0 on.`);
  };
}

/** The pieces of an expression that repeats many times and is straight between its switches. Only one period is followed. */
function trainOf(expression: Expression, end: number, reader: Reader): Piece[] | undefined {
  const periods = periodsOf(expression);
  const period = periods?.length ? commonPeriod(periods, LIMITS.periodRatio) : undefined;
  if (period === undefined || end < FEWEST_REPEATS * period) return undefined;
  const cycle = courseOf(expression, period, [], reader).pieces?.filter(({ time }) => time * PAST_END < period);
  return cycle && repeatPieces(cycle, snap(period), end, reader);
}

/** An expression in t as a drive: exact pieces if it is straight between its switches, and otherwise a function. */
export function waveformOf(expression: Expression, end: number, reader: Reader): Waveform {
  const train = trainOf(expression, end, reader);
  if (train) return { kind: "pieces", pieces: train };
  const { timing, clock, first, pieces } = courseOf(expression, end, [], reader);
  if (pieces) return { kind: "pieces", pieces };
  const [value, start, slope] = [expression, first, derivative(expression, "t")].map((each) => toFunction(each, TIME));
  const at = finite((t) => (t === 0 ? start(0) : value(clock(t))), reader);
  // A value that is not finite is refused before any solve. Round times are avoided, where 0/0 may be harmless.
  for (let k = -1; k < FINITE_CHECKS; k++) at(Math.max(0, ((k + Math.SQRT1_2) * end) / FINITE_CHECKS));
  return { kind: "function", at, slopeAt: (t) => slope(clock(t)), timing };
}

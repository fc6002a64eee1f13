import { formatQuantity } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { asWaveform, type Piece, type Waveform } from "../../physics/waveform.ts";
import { combine } from "../quantity/dimension.ts";
import { KINDS, type Kind, kindOf } from "../quantity/kinds.ts";
import type { Formula, Quantity } from "../quantity/quantity.ts";
import { POSITIVE, type Reader, toFunction, type Variables } from "./reader.ts";
import { callback, defined, either, list, object, optional, pair } from "./schema.ts";
import { checkTimeOrder, readTime, tidy } from "./sequence.ts";
import { quantity } from "./values.ts";

type TimeFunction = (t: number) => number;
type Table = readonly (readonly [time: Quantity, value: Quantity])[];

/** Each cycle sweeps from `start` through the vertices and back to `start`. */
export interface CycleSpec {
  readonly start: Quantity;
  readonly vertices: readonly Quantity[];
  readonly rate: Quantity;
  readonly cycles?: Quantity;
}

/** Takes one of `steps`, `ramps`, `cycle` and `value`. */
export interface ProgramSpec {
  /** Each value is held from its time on. */
  readonly steps?: Table;
  /** Joined by straight lines. */
  readonly ramps?: Table;
  readonly cycle?: CycleSpec;
  /** A constant, or an expression or function of t. */
  readonly value?: Quantity | TimeFunction;
  /** The run starts from the steady state under this value. */
  readonly before?: Quantity;
}

/** A current or a potential. Only a transient study may have more than a constant. */
export type WaveformSpec = Quantity | TimeFunction | ProgramSpec;

const EXPECTED = "a quantity, an expression in t, or a map with steps, ramps or cycle";
const table = optional(list(pair(quantity, "a pair [time, value]"), "a list of pairs [time, value]"));
const inTime = either<Quantity | TimeFunction>("a quantity or an expression in t", [
  quantity,
  callback<TimeFunction>(),
]);
const program = object<ProgramSpec>({
  steps: table,
  ramps: table,
  cycle: optional(
    object<CycleSpec>({ start: quantity, vertices: list(quantity), rate: quantity, cycles: optional(quantity) }),
  ),
  value: optional(inTime),
  before: optional(quantity),
});

export const waveform = defined("waveform", EXPECTED, () => either<WaveformSpec>(EXPECTED, [inTime, program], program));

const TIME: Variables = new Map([["t", KINDS.time.dimension]]);

/** Reads pairs as values held from each time on. With `jumps`, two in a row may share a time. */
function readTable(rows: Table, kind: Kind, reader: Reader, jumps: boolean): Piece[] {
  if (rows.length === 0) throw reader.error("The list is empty. Give at least one pair [time, value].");
  reader.limit(rows.length, LIMITS.waveformPieces, "pairs");
  let previous = -1;
  return rows.map((row, k) => {
    const time = readTime(row[0], reader.at(k, 0));
    if (!jumps || time !== previous) checkTimeOrder(previous, time, reader.at(k, 0));
    previous = time;
    return { time, value: reader.at(k, 1).number(row[1], kind), slope: 0 };
  });
}

function readSteps(rows: Table, kind: Kind, reader: Reader, before: number | undefined): Piece[] {
  const pieces = readTable(rows, kind, reader, false);
  if (pieces[0].time === 0) return pieces;
  // Zero current leaves a cell at rest; zero potential does not.
  if (before === undefined && kind === KINDS.potential) {
    throw reader.at(0, 0).error('The potential before the first step is not given. Add a step at time 0, or "before".');
  }
  return [{ time: 0, value: before ?? 0, slope: 0 }, ...pieces];
}

function readRamps(rows: Table, kind: Kind, reader: Reader): Piece[] {
  const corners = readTable(rows, kind, reader, true);
  if (corners[0].time > 0) corners.unshift({ ...corners[0], time: 0 });
  return corners.flatMap((corner, k) => {
    const next = corners.at(k + 1);
    if (!next) return [corner];
    return next.time > corner.time
      ? [{ ...corner, slope: (next.value - corner.value) / (next.time - corner.time) }]
      : [];
  });
}

function readCycle(spec: CycleSpec, kind: Kind, reader: Reader): Piece[] {
  const start = reader.at("start").number(spec.start, kind);
  const turns = [...spec.vertices.map((vertex, k) => reader.at("vertices", k).number(vertex, kind)), start];
  if (turns.every((turn) => turn === start)) {
    throw reader.at("vertices").error('The cycle goes nowhere. Give a vertex that differs from "start".');
  }
  const rate = reader.at("rate").number(spec.rate, kindOf(combine(kind.dimension, KINDS.time.dimension, -1)), POSITIVE);
  const cycles = reader.at("cycles").count(spec.cycles ?? 1, 1, Math.floor(LIMITS.waveformPieces / turns.length));
  const pieces: Piece[] = [];
  let value = start;
  let travelled = 0;
  for (let k = 0; k < cycles * turns.length; k++) {
    const turn = turns[k % turns.length];
    const slope = Math.sign(turn - value) * rate;
    if (slope !== 0 && slope !== pieces.at(-1)?.slope) pieces.push({ time: tidy(travelled / rate), value, slope });
    travelled += Math.abs(turn - value);
    value = turn;
  }
  return [...pieces, { time: tidy(travelled / rate), value, slope: 0 }];
}

function readInTime(spec: Quantity | TimeFunction, kind: Kind, reader: Reader): number | Waveform {
  let evaluate: TimeFunction;
  if (typeof spec === "function") evaluate = spec;
  else {
    const { expression } = reader.value(spec, kind, TIME);
    if (typeof expression === "number") return reader.number(expression, kind);
    evaluate = toFunction(expression, TIME);
  }
  const at = (t: number): number => {
    const value = evaluate(t);
    if (Number.isFinite(value)) return value;
    throw reader.error(`The value is not finite at t = ${formatQuantity(t, "s")}. Make it finite from t = 0 on.`);
  };
  return { kind: "function", at };
}

function isProgram(spec: WaveformSpec): spec is ProgramSpec {
  return typeof spec === "object" && (spec as Partial<Formula>).formula === undefined;
}

function readProgram(spec: ProgramSpec, kind: Kind, reader: Reader, before: number | undefined): number | Waveform {
  const here = reader.at(reader.exactlyOne(spec, ["steps", "ramps", "cycle", "value"])[0]);
  if (spec.steps) return { kind: "pieces", pieces: readSteps(spec.steps, kind, here, before) };
  if (spec.ramps) return { kind: "pieces", pieces: readRamps(spec.ramps, kind, here) };
  if (spec.cycle) return { kind: "pieces", pieces: readCycle(spec.cycle, kind, here) };
  return readInTime(spec.value ?? 0, kind, here);
}

/**
 * Reads a current or a potential. A constant with no `before` is a plain number, which is all that a study other than
 * a transient may have. `outerBefore` is a `before` that was written beside the waveform rather than in it.
 */
export function readWaveform(
  spec: WaveformSpec,
  kind: Kind,
  reader: Reader,
  study: string,
  outerBefore?: number,
): number | Waveform {
  let before = outerBefore;
  if (isProgram(spec) && spec.before !== undefined) {
    if (before !== undefined) throw reader.at("before").keyError('"before" is given twice. Keep one.');
    before = reader.at("before").number(spec.before, kind);
  }
  const shape = isProgram(spec) ? readProgram(spec, kind, reader, before) : readInTime(spec, kind, reader);
  if (typeof shape === "number" && before === undefined) return shape;
  if (study !== "transient") {
    const fix = "Give a constant, or use study: { type: transient, times: [...] }.";
    throw reader.error(`This is a waveform, which changes in time, but the study is ${study}. ${fix}`);
  }
  return before === undefined ? shape : { ...asWaveform(shape), before };
}

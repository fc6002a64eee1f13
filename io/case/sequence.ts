import { formatQuantity } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { KINDS } from "../quantity/kinds.ts";
import type { Quantity } from "../quantity/quantity.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "./reader.ts";
import { defined, either, list, object, optional } from "./schema.ts";
import { quantity } from "./values.ts";

/** Evenly spaced with `count`, or logarithmically with `perDecade`. Both ends are included. */
export interface RangeSpec {
  readonly from: Quantity;
  readonly to: Quantity;
  readonly count?: Quantity;
  readonly perDecade?: Quantity;
}

/** Times or frequencies. */
export type SequenceSpec = Quantity | RangeSpec | readonly (Quantity | RangeSpec)[];

const EXPECTED = "a list, { from, to, count } or { from, to, perDecade }";
const range = object<RangeSpec>({
  from: quantity,
  to: quantity,
  count: optional(quantity),
  perDecade: optional(quantity),
});
const entry = either<Quantity | RangeSpec>("a quantity or a range", [quantity, range], range);

export const sequence = defined("sequence", EXPECTED, () =>
  either<SequenceSpec>(EXPECTED, [list(entry), entry], range),
);

/** Drops the rounding of arithmetic, so that a computed time falls exactly on a switch that was typed. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

/** As `tidy`, but it moves a time by no more than rounding could have, so that a brief pulse late in a run keeps its width. */
export function snap(time: number): number {
  const typed = tidy(time);
  return Math.abs(typed - time) <= 4 * Number.EPSILON * time ? typed : time;
}

type ReadOne = (spec: Quantity, reader: Reader) => number;

function readRange(spec: RangeSpec, reader: Reader, readOne: ReadOne, room: number): number[] {
  const [from, to] = [readOne(spec.from, reader.at("from")), readOne(spec.to, reader.at("to"))];
  const [key, number] = reader.exactlyOne(spec, ["count", "perDecade"]);
  if (key === "count") {
    const count = reader.at(key).count(number, from === to ? 1 : 2, room);
    return Array.from({ length: count }, (_, k) =>
      k === count - 1 ? to : tidy(from + ((to - from) * k) / (count - 1)),
    );
  }
  if (from === 0 || to === 0) {
    throw reader.at(from === 0 ? "from" : "to").error("A logarithmic range cannot reach 0. Give a positive value.");
  }
  const perDecade = reader.at(key).number(number, KINDS.number, POSITIVE);
  const decades = Math.log10(to) - Math.log10(from);
  const steps = Math.max(from === to ? 0 : 1, Math.ceil(Math.abs(decades) * perDecade - 1e-6));
  reader.at(key).limit(steps + 1, room, "values in this range");
  const at = (k: number): number => tidy(from * 10 ** ((Math.sign(decades) * k) / perDecade));
  return Array.from({ length: steps + 1 }, (_, k) => (k === steps ? to : at(k)));
}

/** `follow` checks each value against the one before it. */
function readSequence(
  spec: SequenceSpec,
  reader: Reader,
  most: number,
  readOne: ReadOne,
  follow?: (previous: number, value: number, reader: Reader) => void,
): number[] {
  const listed = Array.isArray(spec);
  const entries: readonly (Quantity | RangeSpec)[] = listed ? spec : [spec];
  if (entries.length === 0) throw reader.error("The list is empty. Give at least one value.");
  reader.limit(entries.length, most, "values");
  const values: number[] = [];
  entries.forEach((item, k) => {
    const here = listed ? reader.at(k) : reader;
    const isRange = typeof item === "object" && "from" in item;
    for (const value of isRange ? readRange(item, here, readOne, most - values.length) : [readOne(item, here)]) {
      if (values.length > 0) follow?.(values[values.length - 1], value, here);
      values.push(value);
    }
  });
  reader.limit(values.length, most, "values");
  return values;
}

/** A time in seconds, from the start of a run. */
export function readTime(spec: Quantity, reader: Reader): number {
  const time = reader.number(spec, KINDS.time, { ...NOT_NEGATIVE, wanted: "zero or positive: a run starts at t = 0" });
  return typeof spec === "number" ? time : tidy(time);
}

export function checkTimeOrder(previous: number, time: number, reader: Reader): void {
  if (time > previous) return;
  const [later, earlier] = [formatQuantity(time, "s", 10), formatQuantity(previous, "s", 10)];
  throw reader.error(`The times are out of order: ${later} follows ${earlier}. Give each once, in increasing order.`);
}

/** Output times in seconds, strictly ascending. */
export function readTimes(spec: SequenceSpec, reader: Reader): number[] {
  return readSequence(spec, reader, LIMITS.times, readTime, checkTimeOrder);
}

function readFrequency(spec: Quantity, reader: Reader): number {
  // Radians have no dimension, so nothing else would catch the missing 2π.
  const text = typeof spec === "number" ? "" : reader.parameters.spell(spec);
  if (/[\d.] ?(?:rad|rpm)\b/.test(text) && !/pi|π/.test(text)) {
    throw reader.error("This is an angular frequency, and frequencies are in Hz. Divide it by 2*pi.");
  }
  return reader.number(spec, KINDS.frequency, { ...POSITIVE, wanted: "a frequency above zero" });
}

/** Frequencies in Hz, positive and in the order given. */
export function readFrequencies(spec: SequenceSpec, reader: Reader): number[] {
  return readSequence(spec, reader, LIMITS.frequencies, readFrequency);
}

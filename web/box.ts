import { DIMENSIONLESS, sameDimension } from "../io/quantity/dimension.ts";
import { kindOf } from "../io/quantity/kinds.ts";
import { parseUnit } from "../io/quantity/unit-parser.ts";
import { scale } from "../io/quantity/units.ts";
import { QuantityError } from "../io/quantity/value.ts";
import type { Knob, Outcome } from "./protocol.ts";

const NUMBER_AND_UNIT = /^([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)(?![\d.,]) *(.*)$/i;
/** With three digits after it, a comma may as well part thousands. */
const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

export const spell = (value: number): string => String(Number(value.toPrecision(12)));

const inUnit = (value: number, { unit }: Knob): string => `${spell(value)} ${unit}`.trim();

function convert(value: number, unit: string, knob: Knob): number {
  const given = parseUnit(unit);
  const wanted = knob.unit === "" ? DIMENSIONLESS : parseUnit(knob.unit).dimension;
  if (sameDimension(given.dimension, wanted)) {
    return (scale(value, given) + ((given.offset ?? 0) - knob.offset)) / knob.scale;
  }
  throw new QuantityError(
    knob.unit === ""
      ? `${knob.name} has no unit in the case. Type a bare number, or give it a unit there.`
      : `This is ${kindOf(given.dimension).noun}, and ${knob.name} is ${kindOf(wanted).noun}. Use a unit such as ${knob.unit}.`,
  );
}

function checkBounds(value: number, knob: Knob): void {
  const { name, min = -Infinity, max = Infinity } = knob;
  if (value >= min && value <= max) return;
  let range = `from ${spell(min)} to ${inUnit(max, knob)}`;
  if (knob.min === undefined) range = `at most ${inUnit(max, knob)}`;
  if (knob.max === undefined) range = `at least ${inUnit(min, knob)}`;
  throw new QuantityError(`${name} must be ${range}. To go further, change its bounds in the case.`);
}

function readValue(typed: string, knob: Knob): number {
  const [, digits = "", unit = ""] = NUMBER_AND_UNIT.exec(typed.replaceAll("−", "-").trim()) ?? [];
  if (THOUSANDS.test(digits)) {
    throw new QuantityError(`Write ${digits.replace(",", "")} or ${digits.replace(",", ".")}, whichever you mean.`);
  }
  const number = Number.parseFloat(digits.replace(",", "."));
  const value = Number(spell(unit === "" ? number : convert(number, unit, knob)));
  if (!Number.isFinite(value)) throw new QuantityError(`Type a number, such as ${inUnit(knob.value, knob)}.`);
  checkBounds(value, knob);
  return value;
}

/** What was typed in a parameter's box, in the unit that the case writes it in. It may come with any unit of its kind. */
export function readBox(typed: string, knob: Knob): Outcome<number> {
  try {
    return { value: readValue(typed, knob) };
  } catch (error) {
    if (error instanceof QuantityError) return { problem: { message: error.message } };
    throw error;
  }
}

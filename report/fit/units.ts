import { unlessInvalid } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { type CommonCase, openCase } from "../../io/case/common.ts";
import { parseUnit } from "../../io/quantity/unit-parser.ts";
import { scale } from "../../io/quantity/units.ts";
import { QuantityError } from "../../io/quantity/value.ts";
import { type FittedParameter, nameInCase } from "./result.ts";

/** A number in this unit is `scale` × number + `offset` in SI units. */
export interface OwnUnit {
  readonly text: string;
  readonly scale: number;
  readonly offset: number;
}

function writtenUnit(spec: CommonCase, name: string): string | undefined {
  const entry = spec.parameters?.[name];
  const given = typeof entry === "object" && "value" in entry ? entry.value : entry;
  if (typeof given === "object") return given.unit;
  return /^\s*[-+]?[\d.]+(?:e[-+]?\d+)?(?![\d.]|e[-+\d])\s*(.+)$/i.exec(String(given))?.[1].trim();
}

/** The unit in which the case writes a parameter, or else `fallback`, provided that the case reads it as a unit. */
export function ownUnit(spec: CommonCase, name: string, fallback = ""): OwnUnit | undefined {
  for (const text of [writtenUnit(spec, name), fallback]) {
    const unit = text && unlessInvalid(() => parseUnit(text), QuantityError);
    if (!unit) continue;
    const own = { text, scale: scale(1, unit), offset: unit.offset ?? 0 };
    // What looks like a unit may be a parameter, as in "2 m" where the case has a mass m.
    const trial = unlessInvalid(() => openCase(spec, { set: { [name]: `1 ${text}` } }), QuantityError);
    const read = trial?.parameters.resolved.get(name)?.value ?? Number.NaN;
    if (Math.abs(read - own.offset - own.scale) <= 1e-9 * own.scale) return own;
  }
  return undefined;
}

export type ValueWriter = (label: string, si: Pick<FittedParameter, "value" | "unit">, digits?: number) => string;

/** Writes values of a case's parameters in the units that the case has for them. */
export function valueWriter(spec: CommonCase): ValueWriter {
  const units = new Map<string, OwnUnit | undefined>();
  return (label, { value, unit }, digits) => {
    const name = nameInCase(label);
    if (!units.has(name)) units.set(name, ownUnit(spec, name));
    const own = units.get(name);
    if (!own) return formatQuantity(value, unit, digits);
    return `${formatQuantity((value - own.offset) / own.scale, "", digits)} ${own.text}`;
  };
}

import { InputError } from "../../../base/errors.ts";
import type { Spectrum } from "../../../physics/result.ts";
import { quote } from "../../suggest.ts";
import type { Column } from "./columns.ts";
import type { MeasurementOptions } from "./options.ts";
import { type ColumnUnit, type Role, readColumnUnit, USUAL_UNITS } from "./units.ts";

/** In SI units, in the file's order. Anodic current is positive, and a capacitor has a negative imaginary part. */
export interface MeasuredValues {
  readonly frequencies?: number[];
  readonly impedance?: Spectrum;
  /** In Ω m²: from a file that gives it, or else from the `area` option. */
  readonly specificImpedance?: Spectrum;
  readonly times?: number[];
  readonly potential?: number[];
  readonly current?: number[];
  /** In A/m²: from a file that gives it, or else from the `area` option. */
  readonly currentDensity?: number[];
  /** In mol/(m² s) and mol/m³, against time. */
  readonly flux?: number[];
  readonly concentration?: number[];
  /** Against time: one of a case's own outputs, and its SI unit if the file gives one. */
  readonly output?: number[];
  readonly outputUnit?: string;
}

/** How one column was read. */
export interface ColumnReading {
  readonly role: Role;
  /** Counted from 1. */
  readonly column: number;
  readonly heading: string;
  readonly unit: string;
  /** Whether its sign was reversed, as for −Z″. */
  readonly negated: boolean;
}

/** A column on its way to SI units. */
export interface Series {
  readonly column: Column;
  readonly unit: ColumnUnit;
  readonly negated: boolean;
  readonly values: number[];
}

const EXAMPLES: Readonly<Record<string, string>> = {
  Hz: "kHz, mHz or MHz",
  ohm: "mΩ, MΩ or ohm cm2",
  deg: "deg or rad",
  s: "ms or min",
  V: "mV",
  A: "uA or mA/cm2",
  "mol/(m2 s)": "nmol/(cm2 s)",
  "mol/m3": "mM",
  SI: "um or mA/cm2",
};

/** The unit of a column, and whether it is only assumed. `line` is that of the first row. */
export function unitOf(
  column: Column,
  { units }: MeasurementOptions,
  line: number,
): { unit: ColumnUnit; assumed: boolean } {
  const { role, label, unitText, implied } = column;
  const usual = USUAL_UNITS[role];
  const chosen = units?.[role] ?? (usual === "ohm" ? units?.impedance : undefined);
  const text = chosen ?? (unitText || (implied ?? usual));
  const unit = readColumnUnit(text, role);
  if (unit) return { unit, assumed: chosen === undefined && unitText === "" };
  const cause = `${quote(text)} is not a clear unit for the ${role} column${label && ` ${quote(label)}`}.`;
  throw new InputError(`${cause} Give one with the units option, as in ${role}=${usual}, or ${EXAMPLES[usual]}.`, [], {
    line,
  });
}

/** In SI units. The square of anything larger could overflow. */
const LARGEST_VALUE = 1e100;

function times(values: readonly number[], factor: number): number[] {
  // Dividing by a whole number rounds once, so that 3 mA is the same number as 0.003 A.
  const divisor = Math.round(1 / factor);
  const exact = Math.abs(divisor * factor - 1) < 1e-15;
  return values.map((value) => (exact ? value / divisor : value * factor) + 0);
}

export function toSi(series: readonly Series[], { area }: MeasurementOptions): MeasuredValues {
  const si: Partial<Record<Role, number[]>> = {};
  for (const { column, unit, negated, values } of series) {
    si[column.role] = times(values, negated ? -unit.size : unit.size);
    const wild = values.find((value) => !(Math.abs(value * unit.size) < LARGEST_VALUE));
    if (wild === undefined) continue;
    const cause = `The ${column.role} in column ${column.index + 1} reaches ${wild} ${unit.name}, which no instrument measures.`;
    throw new InputError(`${cause} Take out that row.`);
  }
  const specific = series.some(({ unit }) => unit.specific);
  const { frequency, modulus = [], phase = [], time, potential, current, flux, concentration } = si;
  if (frequency) {
    if (si.real && series[1].unit.specific !== series[2].unit.specific) {
      throw new InputError("Only one part of the impedance is per area. Give both one unit, as in impedance=ohm.");
    }
    const re = si.real ?? modulus.map((size, i) => size * Math.cos(phase[i]));
    const im = si.imaginary ?? modulus.map((size, i) => size * Math.sin(phase[i]));
    const scaled = (factor: number): Spectrum => ({ re: times(re, factor), im: times(im, factor) });
    if (specific)
      return { frequencies: frequency, specificImpedance: { re, im }, ...(area && { impedance: scaled(1 / area) }) };
    return { frequencies: frequency, impedance: { re, im }, ...(area && { specificImpedance: scaled(area) }) };
  }
  const common = { ...(time && { times: time }), ...(potential && { potential }) };
  const outputUnit = series.find(({ unit }) => unit.si !== undefined)?.unit.si;
  if (si.output) return { ...common, output: si.output, ...(outputUnit !== undefined && { outputUnit }) };
  if (!current) return { ...common, ...(flux && { flux }), ...(concentration && { concentration }) };
  if (specific) return { ...common, currentDensity: current, ...(area && { current: times(current, area) }) };
  return { ...common, current, ...(area && { currentDensity: times(current, 1 / area) }) };
}

/** Puts the values of several tables one after another. */
export function joinValues(all: readonly MeasuredValues[]): MeasuredValues {
  const [first] = all;
  if (all.length === 1) return first;
  const keys = Object.keys(first) as (keyof MeasuredValues)[];
  if (all.some((values) => Object.keys(values).length !== keys.length || keys.some((key) => !values[key]))) {
    throw new InputError("Only some of the tables are per area. Give the area, or choose one table.");
  }
  const join = (key: keyof MeasuredValues): number[] | Spectrum | string | undefined => {
    if (key === "outputUnit") return first.outputUnit;
    if (key !== "impedance" && key !== "specificImpedance") return all.flatMap((values) => values[key] ?? []);
    const [re, im] = (["re", "im"] as const).map((part) => all.flatMap((values) => values[key]?.[part] ?? []));
    return { re, im };
  };
  return Object.fromEntries(keys.map((key) => [key, join(key)]));
}

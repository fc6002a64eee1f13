import { InputError } from "../../../base/errors.ts";
import { quote } from "../../suggest.ts";
import { bareUnit, type Heading, readHeading, trailingUnit } from "./headings.ts";
import type { MeasurementOptions } from "./options.ts";
import { type Role, readColumnUnit, USUAL_UNITS } from "./units.ts";

export interface Column extends Heading {
  readonly index: number;
  readonly label: string;
}

/** Rewrites a heading that is peculiar to one program, or whose unit it leaves unsaid, in the usual way. */
export type Spelling = (label: string, labels: readonly string[]) => string;

/** What decides how headings are understood, besides their own words. */
export interface Naming {
  readonly choices?: MeasurementOptions["columns"];
  readonly barred?: readonly Role[];
  readonly spell?: Spelling;
}

export const COLUMNS_FIX =
  "Say which is which with the columns option, as in frequency=1,real=2,imaginary=3 or potential=1,current=2.";

export const ROLES = Object.keys(USUAL_UNITS) as readonly Role[];

/** The sets of columns that make a measurement, in order of preference. */
const LAYOUTS: readonly (readonly Role[])[] = [
  ["frequency", "real", "imaginary"],
  ["frequency", "modulus", "phase"],
  ["time", "potential", "current"],
  ["potential", "current"],
  ["time", "current"],
  ["time", "potential"],
  ["time", "flux"],
  ["time", "concentration"],
  ["time", "output"],
];

/** Ranks a table by its columns. A low rank is likely to be the measurement itself, and a high one a rest before it. */
export function layoutRank(columns: readonly Column[]): number {
  return LAYOUTS.findIndex(
    (roles) => roles.length === columns.length && roles.every((role, k) => columns[k].role === role),
  );
}

/** A heading such as "depth (um)", "depth [um]" or "depth / um". */
const UNIT_AFTER_NAME = /^([^([/]+)([([/].*)$/;

/** The position of a column that the user names, or −1. */
function findColumn(wanted: string | number, labels: readonly string[]): number {
  const fold = (text: string): string => text.normalize("NFKC").toLowerCase().replace(/\s/g, "");
  const placeAmong = (names: readonly string[]): number =>
    typeof wanted === "string" ? names.findIndex((name) => fold(name) === fold(wanted)) : -1;
  const whole = placeAmong(labels);
  const named = whole < 0 ? placeAmong(labels.map((label) => UNIT_AFTER_NAME.exec(label)?.[1] ?? "")) : whole;
  const position = Number(wanted);
  return named < 0 && Number.isInteger(position) && position >= 1 && position <= labels.length ? position - 1 : named;
}

/** Refuses a choice of columns that the headings, or their number, do not allow. */
export function checkChoices(labels: readonly string[], { columns }: MeasurementOptions, line?: number): void {
  for (const role of ROLES) {
    const wanted = columns?.[role];
    if (wanted === undefined || findColumn(wanted, labels) >= 0) continue;
    const known = labels.some(Boolean)
      ? `The columns are ${labels.map(quote).join(", ")}.`
      : `Count from 1 to ${labels.length}.`;
    throw new InputError(`There is no column ${quote(String(wanted))} for the ${role}. ${known}`, [], { line });
  }
}

function chosenHeading(role: Role, label: string): Heading {
  if (role === "output")
    return {
      role,
      rank: -1,
      negated: false,
      unitText: bareUnit(UNIT_AFTER_NAME.exec(label)?.[2] ?? ""),
      unit: undefined,
    };
  const heading = readHeading(label, ROLES.indexOf(role) < ROLES.indexOf("time"));
  if (heading?.role === role) return { ...heading, rank: -1, stem: undefined };
  const unit = trailingUnit(label, role);
  return { role, rank: -1, negated: /^\s*[-−–]/.test(label), unitText: unit?.name ?? "", unit };
}

/** Every way to read each column, the best first. There is none if a column that the user chose is not there. */
export function knownColumns(
  labels: readonly string[],
  units: readonly string[],
  { choices = {}, barred = [], spell = (label) => label }: Naming,
): Column[] {
  const chosen: Column[] = [];
  for (const role of ROLES) {
    if (choices[role] === undefined) continue;
    const index = findColumn(choices[role], labels);
    if (index < 0) return [];
    chosen.push({ ...chosenHeading(role, spell(labels[index], labels)), index, label: labels[index] });
  }
  const found = labels.flatMap((label, index) =>
    [true, false].flatMap((impedance) => {
      const heading = chosen.some((own) => own.index === index)
        ? undefined
        : readHeading(spell(label, labels), impedance);
      return heading && !barred.includes(heading.role) ? [{ ...heading, index, label }] : [];
    }),
  );
  const candidates = [...chosen, ...found.sort((a, b) => a.rank - b.rank)].map((column) => {
    const unitText = column.unitText || bareUnit(units[column.index] ?? "");
    return { ...column, unitText, unit: column.unit ?? readColumnUnit(unitText, column.role) };
  });
  // A heading such as "T (K)" or "T (°C)" is a temperature, and must not be taken for a time.
  return candidates.filter(
    ({ role, unit, unitText, rank }) => role !== "time" || unit || !/^(k|.*c)$/i.test(unitText) || rank < 0,
  );
}

/** The best of the known columns that make a measurement, with all those that the user chose. */
export function layoutOf(known: readonly Column[]): Column[] | undefined {
  return LAYOUTS.map((roles) => roles.map((role) => known.find((column) => column.role === role)))
    .filter((columns): columns is Column[] => !columns.includes(undefined))
    .find((columns) => known.every((column) => column.rank >= 0 || columns.includes(column)));
}

/** Picks the columns to read from their headings, the row of units under them if any, and the user's choices. */
export function pickColumns(labels: readonly string[], units: readonly string[], naming: Naming): Column[] | undefined {
  return layoutOf(knownColumns(labels, units, naming));
}

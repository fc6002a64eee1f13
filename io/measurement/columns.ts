import { bareUnit, type Heading, readHeading, trailingUnit } from "./headings.ts";
import type { MeasurementOptions } from "./options.ts";
import { type Role, readColumnUnit, USUAL_UNITS } from "./units.ts";

export interface Column extends Heading {
  readonly index: number;
  readonly label: string;
}

export const ROLES = Object.keys(USUAL_UNITS) as readonly Role[];

/** The sets of columns that make a measurement, the most telling first. */
const LAYOUTS: readonly (readonly Role[])[] = [
  ["frequency", "real", "imaginary"],
  ["frequency", "modulus", "phase"],
  ["time", "potential", "current"],
  ["potential", "current"],
  ["time", "current"],
  ["time", "potential"],
  ["time", "flux"],
  ["time", "concentration"],
];

/** The lower, the more a table with these columns is likely to be what was measured, and not a rest before it. */
export function layoutRank(columns: readonly Column[]): number {
  return LAYOUTS.findIndex(
    (roles) => roles.length === columns.length && roles.every((role, k) => columns[k].role === role),
  );
}

/** The position of a column that the user names, or −1. */
export function findColumn(wanted: string | number, labels: readonly string[]): number {
  const fold = (text: string): string => text.normalize("NFKC").toLowerCase().replace(/\s/g, "");
  const named = typeof wanted === "string" ? labels.findIndex((label) => fold(label) === fold(wanted)) : -1;
  const position = Number(wanted);
  return named < 0 && Number.isInteger(position) && position >= 1 && position <= labels.length ? position - 1 : named;
}

function chosenColumn(role: Role, index: number, label: string): Column {
  const heading = readHeading(label, ROLES.indexOf(role) < ROLES.indexOf("time"));
  if (heading?.role === role) return { ...heading, rank: -1, index, label };
  const unit = trailingUnit(label, role);
  return { role, rank: -1, negated: /^\s*[-−–]/.test(label), unitText: unit?.name ?? "", unit, index, label };
}

/** Picks the columns to read from their headings, the row of units under them if any, and the user's choices. */
export function pickColumns(
  labels: readonly string[],
  units: readonly string[],
  choices: MeasurementOptions["columns"] = {},
  barred: readonly Role[] = [],
): Column[] | undefined {
  const chosen: Column[] = [];
  for (const role of ROLES) {
    if (choices[role] === undefined) continue;
    const index = findColumn(choices[role], labels);
    if (index < 0) return undefined;
    chosen.push(chosenColumn(role, index, labels[index]));
  }
  const found = labels.flatMap((label, index) =>
    [true, false].flatMap((impedance) => {
      const heading = chosen.some((column) => column.index === index) ? undefined : readHeading(label, impedance);
      return heading && !barred.includes(heading.role) ? [{ ...heading, index, label }] : [];
    }),
  );
  const candidates = [...chosen, ...found.sort((a, b) => a.rank - b.rank)].map((column) => {
    const unitText = column.unitText || bareUnit(units[column.index] ?? "");
    return { ...column, unitText, unit: column.unit ?? readColumnUnit(unitText, column.role) };
  });
  // T in kelvin is no time.
  const usable = candidates.filter(
    ({ role, unit, unitText, rank }) => role !== "time" || unit || !/^(k|.*c)$/i.test(unitText) || rank < 0,
  );
  return LAYOUTS.map((roles) => roles.map((role) => usable.find((column) => column.role === role)))
    .filter((columns): columns is (typeof usable)[number][] => !columns.includes(undefined))
    .find((columns) => chosen.every(({ role }) => columns.some((column) => column.role === role)));
}

/** IviumSoft's .idf file, and its .ids file of several. Settings and tables are text, with binary lengths between them. */
import { InputError } from "../../../../base/errors.ts";
import { quote } from "../../../suggest.ts";
import { readNumber } from "../numbers.ts";
import type { MeasurementOptions } from "../options.ts";
import type { Contents } from "../rows.ts";
import { linesOf } from "../text.ts";
import { contentsOf, type Listing } from "./listing.ts";

/** The tables have no headings: the method and the technique say what their columns are. */
const LABELS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^impedance,/i, ["Z1 (ohm)", "Z2 (ohm)", "frequency (Hz)"]],
  [/^(cyclicvoltammetry|linearsweep),(standard|currentaveraging|)$/i, ["potential (V)", "current (A)"]],
  [/,(chronoamperometry|mixed mode)$/i, ["time (s)", "current (A)", "potential (V)"]],
  [/,chronopotentiometry$/i, ["time (s)", "potential (V)", "current (A)"]],
];
const TABLE_MARK = /primary_data[ \t]{0,99}$/im;

export function isIvium(text: string): boolean {
  return TABLE_MARK.test(text) && /^[^\w\r\n]{0,9}Method=/im.test(text);
}

/** Reads the table after the line `mark`: its number of columns, its number of rows, and the rows. */
function readRows(lines: readonly string[], mark: number): number[][] {
  const [width, count] = [1, 2].map((k) => Number(lines[mark + k]));
  const damaged = (k: number, cause: string): InputError =>
    new InputError(`${cause} Save the file again from IviumSoft.`, [], { line: mark + k + 1 });
  if (![width, count].every((value) => Number.isInteger(value) && value >= 0)) {
    throw damaged(1, "The size of the table is missing.");
  }
  if (mark + 3 + count > lines.length) throw damaged(2, `The file ends before the ${count} rows of its table do.`);
  return lines.slice(mark + 3, mark + 3 + count).map((line, k) => {
    const cells = line.trim().split(/\s+/);
    const row = cells.map((cell) => readNumber(cell, cell.includes(",") ? "," : "."));
    if (row.length !== width || row.some(Number.isNaN))
      throw damaged(3 + k, `This row does not hold ${width} numbers.`);
    return row;
  });
}

function listingOf(settings: ReadonlyMap<string, string>, rows: readonly number[][], line: number): Listing {
  const [method, technique] = ["method", "technique"].map((key) => settings.get(key) ?? "");
  const known = LABELS.find(([pattern]) => pattern.test(`${method},${technique}`))?.[1];
  // A transient that records only one quantity fills its third column with zeros.
  const labels = (rows[0] ?? []).map((_, k) => (k < 2 || rows.some((row) => row[k] !== 0) ? (known?.[k] ?? "") : ""));
  const relative = known?.[0] === "potential (V)" && /^true$/i.test(settings.get("apply wrt ocp") ?? "");
  return {
    name: settings.get("title"),
    labels,
    line,
    column: (index) => rows.map((row) => row[index]),
    warning: known
      ? undefined
      : `The columns of Ivium's method ${quote(`${method} ${technique}`.trim())} are not known.`,
    warnings: relative
      ? [
          "The sweep was applied against the open-circuit potential, and its potentials in column 1 may be against that too.",
        ]
      : [],
  };
}

export function readIvium(text: string, options: MeasurementOptions): Contents {
  const lines = linesOf(text);
  const settings = new Map<string, string>();
  const listings: Listing[] = [];
  for (let k = 0; k < lines.length; k++) {
    const [, key, value] = /^\W*(method|technique|title|apply wrt ocp)=(.*)/i.exec(lines[k]) ?? [];
    if (key?.toLowerCase() === "method") settings.clear();
    if (key) settings.set(key.toLowerCase(), value.trim());
    if (key || !TABLE_MARK.test(lines[k])) continue;
    const rows = readRows(lines, k);
    if (rows.length > 0) listings.push(listingOf(settings, rows, k + 4));
    k += rows.length;
  }
  return { ...contentsOf("Ivium", listings, options), separator: "spaces" };
}

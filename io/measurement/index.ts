import { InputError } from "../../base/errors.ts";
import { checkDataSize, decodeText } from "../encoding.ts";
import { type Choice, chooseTables } from "./choose.ts";
import { findDialect, SEPARATORS } from "./dialect.ts";
import { mostlyPositive, omissions, signDoubts } from "./doubts.ts";
import { findFormat } from "./formats.ts";
import type { MeasurementOptions } from "./options.ts";
import { type ColumnReading, type MeasuredValues, type Series, toSi, unitOf } from "./values.ts";

export type { MeasurementOptions } from "./options.ts";

export interface Measurement extends MeasuredValues {
  /** What the reader made of the file. */
  readonly understood: {
    readonly format: string;
    readonly encoding: string;
    readonly separator: string;
    readonly decimal: "point" | "comma";
    /** How many tables the file has, and the line of the first row read. */
    readonly tables: number;
    readonly line: number;
    readonly rows: number;
    readonly columns: readonly ColumnReading[];
  };
  readonly warnings: string[];
}

const HEAD_LENGTH = 20_000;

function refuseBinary(head: string, file: string | undefined): void {
  if (!head.slice(0, 512).replace(/\0+$/, "").includes("\0")) return;
  let fix = "This is not a text file. Export the measurement as text from the instrument's program.";
  if (/^(PK|ÐÏ)/.test(head)) fix = "This is a spreadsheet or an archive. Save the sheet with the measurement as CSV.";
  if (head.startsWith("BIO-LOGIC")) fix = "This is a binary EC-Lab file. Export it from EC-Lab as text (.mpt).";
  throw new InputError(fix, [], { file });
}

/** Joins the chosen tables, and settles each column's unit and sign. */
function collect({ parts, guessed }: Choice, options: MeasurementOptions, warnings: string[]): Series[] {
  const [{ header, line }] = parts;
  const assumed: string[] = [];
  const series = header.columns.map((column, k) => {
    const { role } = column;
    const values = parts.length === 1 ? parts[0].values[k] : parts.flatMap((part) => part.values[k]);
    const reading = unitOf(column, options, line);
    if (reading.assumed) assumed.push(`${role} in ${reading.unit.name}`);
    let { negated } = column;
    if (role === "imaginary" && guessed) negated = mostlyPositive(values, 0.5);
    if (options.imaginary && (role === "imaginary" || role === "phase")) negated = options.imaginary === "negated";
    if (options.positive && role === "current") negated = options.positive === "cathodic";
    return { column, unit: reading.unit, negated, values };
  });
  if (guessed) {
    const names = series.map(({ column, negated }) => (negated ? `minus ${column.role}` : column.role)).join(", ");
    warnings.push(`The columns have no headings, and were taken as ${names}. The columns option overrides this.`);
  }
  if (assumed.length > 0) {
    warnings.push(
      `The file gives no unit for some columns: took ${assumed.join(", ")}. The units option overrides this.`,
    );
  }
  if (parts.length > 1)
    warnings.push(`Joined ${parts.length} tables with the same columns. The table option picks one.`);
  return series;
}

/** A run that mixes techniques, or was stopped early, has rows with no frequency. */
function withoutIdleRows(series: Series[], file: string | undefined, warnings: string[]): Series[] {
  const [{ column, values: frequencies }] = series;
  if (column.role !== "frequency" || frequencies.every((frequency) => frequency > 0)) return series;
  const negative = frequencies.find((frequency) => frequency < 0);
  if (negative !== undefined) {
    throw new InputError(
      `A frequency is negative (${negative}). Check that column ${column.index + 1} holds the frequencies.`,
      [],
      { file },
    );
  }
  const kept = series.map((own) => ({ ...own, values: own.values.filter((_, row) => frequencies[row] > 0) }));
  warnings.push(`Left out ${frequencies.length - kept[0].values.length} of the rows, whose frequency is zero.`);
  return kept;
}

/** Reads an impedance spectrum, a polarization curve or a transient from an instrument's text export or a plain table. */
export function readMeasurement(bytes: Uint8Array, options: MeasurementOptions = {}): Measurement {
  const { file, area } = options;
  checkDataSize(bytes, file);
  if (area !== undefined && !(area > 0 && area < Infinity))
    throw new InputError("The area must be positive.", [], { file });
  const { text, encoding } = decodeText(bytes);
  const head = text.slice(0, HEAD_LENGTH);
  refuseBinary(head, file);
  const lines = text.includes("\r") ? text.split(/\r{0,2}\n|\r/) : text.split("\n");
  // A run that lost power leaves zeros after its last line, and DOS an end mark.
  const last = lines[lines.length - 1];
  lines[lines.length - 1] = last.split("\0", 1)[0].replace("\x1a", "");
  const found = findDialect(lines);
  const dialect = options.decimal
    ? { ...found, decimal: options.decimal === "comma" ? ("," as const) : ("." as const) }
    : found;
  const format = findFormat(head);
  const choice = chooseTables({ lines, dialect, format }, options);
  const { parts, tables } = choice;
  const fault = parts.find((part) => part.fault)?.fault;
  if (fault) throw new InputError(fault.text, [], { file, line: fault.line });

  const warnings: string[] = [];
  const series = withoutIdleRows(collect(choice, options, warnings), file, warnings);
  const rows = series[0].values.length;
  if (rows === 0) {
    const needed = series.map(({ column }) => `${column.role} (column ${column.index + 1})`).join(", ");
    throw new InputError(`No row has a value for each of ${needed}. Export the run again.`, [], {
      file,
      line: parts[0].line,
    });
  }
  const data = toSi(series, options);
  warnings.push(...omissions(parts));
  if (/^\W?experimentaborted\W+toggle\W+t\b/im.test(text.slice(-HEAD_LENGTH))) {
    warnings.push("The run was aborted. The points that it recorded were read.");
  }
  if (options.table === undefined && tables > parts.length && !format.keyed) {
    warnings.push(
      `The file has ${tables} tables. The one at line ${parts[0].line} was read; the table option picks another.`,
    );
  }
  if (!(data.frequencies ? options.imaginary : options.positive)) {
    warnings.push(...signDoubts(data, format.cathodic?.test(head) ?? false));
  }
  const understood: Measurement["understood"] = {
    format: format.name,
    encoding,
    separator: SEPARATORS.get(dialect.separator) ?? dialect.separator,
    decimal: dialect.decimal === "," ? "comma" : "point",
    tables,
    line: parts[0].line,
    rows,
    columns: series.map(({ column: { role, index, label }, unit, negated }) => ({
      role,
      column: index + 1,
      heading: label,
      unit: unit.name,
      negated,
    })),
  };
  return { ...data, understood, warnings };
}

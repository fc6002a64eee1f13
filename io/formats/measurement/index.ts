import { InputError, inFile } from "../../../base/errors.ts";
import { quote } from "../../suggest.ts";
import { checkDataSize } from "../encoding.ts";
import { type Choice, chooseTables, layoutKey, type Outline } from "./choose.ts";
import { openFile } from "./open.ts";
import type { MeasurementOptions } from "./options.ts";
import type { Contents, Rows } from "./rows.ts";
import { columnWarnings, rivalWarnings, unreadLabels } from "./unread.ts";
import { type ColumnReading, joinValues, type MeasuredValues, type Series, toSi, unitOf } from "./values.ts";
import { mostlyPositive, omissions, repeatWarnings, signWarnings } from "./warnings.ts";

export type { MeasurementOptions } from "./options.ts";

export interface Measurement extends MeasuredValues {
  /** What the reader made of the file. */
  readonly understood: Pick<Contents, "format" | "encoding" | "separator" | "decimal"> & {
    /** How many tables the file has, and the line of the first row read. */
    readonly tables: number;
    readonly line: number;
    readonly rows: number;
    readonly columns: readonly ColumnReading[];
    /** The headings of the table's other columns. */
    readonly unread: readonly string[];
    /** Each table of the file, in the order by which the `table` option counts. */
    readonly contents: readonly Outline[];
  };
  readonly warnings: string[];
}

/** Joins tables with the same columns, and settles each column's unit and sign. */
function collect(parts: readonly Rows[], options: MeasurementOptions, warnings: string[]): Series[] {
  const [{ header, line }] = parts;
  const { guessed } = header;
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
  return series;
}

/** A run that mixes techniques, or was stopped early, has rows with no frequency. */
function withoutIdleRows(series: Series[], warnings: string[]): Series[] {
  const [{ column, values: frequencies }] = series;
  if (column.role !== "frequency" || frequencies.every((frequency) => frequency > 0)) return series;
  const negative = frequencies.find((frequency) => frequency < 0);
  if (negative !== undefined) {
    throw new InputError(
      `A frequency is negative (${negative}). Check that column ${column.index + 1} holds the frequencies.`,
    );
  }
  const kept = series.map((own) => ({ ...own, values: own.values.filter((_, row) => frequencies[row] > 0) }));
  warnings.push(`Left out ${frequencies.length - kept[0].values.length} of the rows, whose frequency is zero.`);
  return kept;
}

/** The columns of some tables in the file's units. Tables that differ in their units or signs are kept apart. */
function seriesOf({ parts, run }: Choice, options: MeasurementOptions, warnings: string[]): Series[][] {
  const faulty = parts.find((part) => part.fault);
  if (faulty?.fault) {
    const { text, line } = faulty.fault;
    throw new InputError(run.name ? `In ${quote(run.name)}: ${text}` : text, [], { line });
  }
  const groups: Rows[][] = [];
  for (const [k, part] of parts.entries()) {
    if (k === 0 || layoutKey(part) !== layoutKey(parts[k - 1])) groups.push([]);
    groups[groups.length - 1].push(part);
  }
  const all = groups.map((group) => withoutIdleRows(collect(group, options, warnings), warnings));
  if (all.some(([{ values }]) => values.length > 0)) return all;
  const needed = all[0].map(({ column }) => `${column.role} (column ${column.index + 1})`).join(", ");
  throw new InputError(`No row has a value for each of ${needed}. Export the run again.`, [], { line: parts[0].line });
}

function readContents(bytes: Uint8Array, options: MeasurementOptions): Measurement {
  const { file, area } = options;
  checkDataSize(bytes, file);
  if (area !== undefined && !(area > 0 && area < Infinity)) throw new InputError("The area must be positive.");
  const contents = openFile(bytes, options);
  const choice = chooseTables(contents, options);
  const { parts, run, outlines } = choice;
  const [{ header, line }] = parts;
  const warnings: string[] = [];
  const groups = seriesOf(choice, options, warnings);
  const data = joinValues(groups.map((series) => toSi(series, options)));
  warnings.push(...choice.warnings, ...omissions(parts), ...(run.warnings ?? []), ...contents.warnings);
  warnings.push(...repeatWarnings(data));
  if (!options.columns) warnings.push(...columnWarnings(header));
  const alone = outlines.filter((own) => own.line === line && own.name === run.name).length === 1;
  if (!options.columns && run.plain && alone) warnings.push(...rivalWarnings(header));
  if (!(data.frequencies ? options.imaginary : options.positive))
    warnings.push(...signWarnings(data, run.cathodic ?? false));
  const { format, encoding, separator, decimal } = contents;
  const understood: Measurement["understood"] = {
    format,
    encoding,
    separator,
    decimal,
    tables: outlines.length,
    line,
    rows: groups.reduce((sum, [{ values }]) => sum + values.length, 0),
    columns: groups[0].map(({ column: { role, index, label }, unit, negated }) => ({
      role,
      column: index + 1,
      heading: label,
      unit: unit.name,
      negated,
    })),
    unread: unreadLabels(header),
    contents: outlines,
  };
  return { ...data, understood, warnings: [...new Set(warnings)] };
}

/** Reads an impedance spectrum, a polarization curve or a transient from an instrument's file, a workbook or a plain table. */
export function readMeasurement(bytes: Uint8Array, options: MeasurementOptions = {}): Measurement {
  return inFile(options.file, () => readContents(bytes, options));
}

import type { Header } from "./header.ts";
import type { MeasurementOptions } from "./options.ts";
import type { Role } from "./units.ts";

export interface Remark {
  readonly line: number;
  readonly text: string;
}

/** The rows of one table, from any kind of file. */
export interface Rows {
  readonly header: Header;
  /** The line of its first row. A binary file counts its records instead. */
  readonly line: number;
  /** One list for each of the header's columns, in the file's units. */
  readonly values: readonly number[][];
  /** The line of each row, in a file that has lines. */
  readonly lines?: readonly number[];
  /** Lines that were left out: rows with a value missing, and text. */
  readonly incomplete: readonly number[];
  readonly notes: readonly Remark[];
  /** The first row that cannot be trusted. It matters only if this table is the one wanted. */
  readonly fault?: Remark;
}

/** Tables that follow one another in a sheet, a column or a run. Those with the same columns are joined unless one is chosen. */
export interface Run {
  readonly name?: string;
  readonly tables: readonly Rows[];
  /** These hold only if the run is read. */
  readonly warnings?: readonly string[];
  /** Whether the program that wrote it may count cathodic current as positive. */
  readonly cathodic?: boolean;
  /** Whether no known program wrote it, so that its other columns may hold anything. */
  readonly plain?: boolean;
}

/** All that a file holds. */
export interface Contents {
  readonly format: string;
  readonly encoding: string;
  readonly separator: string;
  readonly decimal: "point" | "comma";
  readonly runs: readonly Run[];
  readonly warnings: readonly string[];
  /** Whether tables of another kind, such as the rest before a run, are usual in the format and need no warning. */
  readonly keyed?: boolean;
}

/** Reads tables, and reads them again ignoring a frequency column that is all zeros, as EC-Lab writes for DC runs. */
export function pickUnlessIdle<Table extends Rows>(
  { polarization }: MeasurementOptions,
  read: (barred: readonly Role[]) => Table[],
): Table[] {
  const tables = read(polarization ? ["frequency"] : []);
  const idle = ({ header, values }: Rows): boolean =>
    header.columns[0].role === "frequency" && values[0].every((frequency) => frequency === 0);
  const direct = tables.length > 0 && tables.every(idle) ? read(["frequency"]) : [];
  return direct.length > 0 ? direct : tables;
}

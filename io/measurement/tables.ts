import { quote } from "../suggest.ts";
import { pickColumns } from "./columns.ts";
import { type Dialect, isDataRow, splitCells } from "./dialect.ts";
import type { Format } from "./formats.ts";
import { findHeader, type Header } from "./header.ts";
import { isMissing, isNumber, readNumber } from "./numbers.ts";
import type { MeasurementOptions } from "./options.ts";
import type { Role } from "./units.ts";

export interface Remark {
  readonly line: number;
  readonly text: string;
}

/** Rows under one header. */
export class Table {
  readonly header: Header;
  /** The line of its first row. */
  readonly line: number;
  /** One list for each of the header's columns, in the file's units. */
  readonly values: number[][];
  /** Lines that were left out: rows with a value missing, and text. */
  readonly incomplete: number[] = [];
  readonly notes: Remark[] = [];
  /** The first row that cannot be trusted. It matters only if this table is the one wanted. */
  fault?: Remark;
  /** A line with both words and numbers: a footer, unless more rows follow. */
  private suspect?: Remark;
  private width = 0;
  private readonly dialect: Dialect;

  constructor(header: Header, line: number, dialect: Dialect) {
    this.header = header;
    this.line = line;
    this.dialect = dialect;
    this.values = header.columns.map(() => []);
  }

  get rows(): number {
    return this.values[0].length;
  }

  /** Takes a row if it holds all the values. The last line of an aborted run may stop in the middle of a number. */
  take(cells: readonly string[], line: number, last: boolean): boolean {
    const { values, dialect, rows } = this;
    const { columns, labels } = this.header;
    if (last && cells.length < this.width) return false;
    for (let k = 0; k < columns.length; k++) {
      const value = readNumber(cells[columns[k].index] ?? "", dialect.decimal);
      if (Number.isNaN(value)) {
        for (const list of values) list.length = rows;
        return false;
      }
      values[k].push(value);
    }
    if (rows === 0) this.width = cells.findLastIndex(isNumber) + 1;
    const shifted = dialect.separator === " " && cells.length < this.width;
    if (shifted || (cells.length > Math.max(this.width, labels.length) && cells.slice(labels.length).some(isNumber))) {
      const text = `This row has ${cells.length} cells, but the first has ${this.width}. Correct or delete it.`;
      this.fault ??= { line, text };
    }
    this.fault ??= this.suspect;
    return true;
  }

  /** Accounts for a line that `take` refused. Returns whether it is text, and so perhaps the next header. */
  refuse(cells: readonly string[], line: number, last: boolean): boolean {
    const own = this.header.columns.map(({ index }) => cells[index] ?? "");
    const bad = own.find((cell) => !isMissing(cell) && Number.isNaN(readNumber(cell, this.dialect.decimal)));
    const startsWithNumber = isNumber(cells.find((cell) => cell.trim() !== "") ?? "");
    const lacking = bad === undefined && (startsWithNumber || cells.every(isMissing) || own.some(isNumber));
    const cutShort = last && bad === cells.at(-1) && /^[\d\s.,e+-]*$/i.test(bad ?? "");
    if (lacking || cutShort) {
      this.incomplete.push(line);
      return false;
    }
    if (bad === undefined || !own.some(isNumber)) return true;
    const text = isNumber(bad)
      ? `The number ${quote(bad.trim())} is too large or has two readings. If its comma is a decimal mark, set decimal to comma; if it parts thousands, to point.`
      : `Expected a number, but found ${quote(bad.trim())}. Correct or delete this row.`;
    if (startsWithNumber) this.fault ??= { line, text };
    else this.suspect ??= { line, text };
    return !startsWithNumber;
  }
}

export interface Source {
  readonly lines: readonly string[];
  readonly dialect: Dialect;
  readonly format: Format;
}

/** Headings may stand this many lines of text above their rows. */
const HEADER_REACH = 4;
/** Searching is slow, and a file that needs more has text between all its rows. */
const MOST_SEARCHES = 2000;

function fixedHeader({ fixed }: Format, cells: readonly string[], options: MeasurementOptions): Header | undefined {
  if (!fixed || cells.length < fixed.length || !cells.slice(0, fixed.length).every(isNumber)) return undefined;
  const labels = cells.map((_, index) => fixed[index] ?? "");
  const columns = pickColumns(labels, [], options.columns);
  return columns && { labels, columns };
}

/** Reads every table that has headings. `given` instead imposes a header from some line on. */
export function readTables(
  { lines, dialect, format }: Source,
  options: MeasurementOptions,
  barred: readonly Role[],
  given?: Table,
): Table[] {
  const tables = given ? [given] : [];
  const lastLine = lines.findLastIndex((line) => line.trim() !== "") + 1;
  const searched = new Map<string, Header | undefined>();
  let table = given;
  let above: Remark[] = [];
  const search = (cells: readonly string[]): Header | undefined => {
    const texts = above.slice(-HEADER_REACH).map(({ text }) => text);
    const key = [cells.length, ...texts].join("\n");
    if (!searched.has(key) && searched.size < MOST_SEARCHES) {
      searched.set(key, findHeader(texts, cells, dialect.separator, options.columns, barred));
    }
    return searched.get(key);
  };
  const fileNotes = (): void => {
    if (!format.annotated) for (const note of above) if (!/^\s*"?(#|%|\/\/)/.test(note.text)) table?.notes.push(note);
    above = [];
  };
  for (let line = given?.line ?? 1; line <= lastLine; line++) {
    const text = lines[line - 1];
    const cells = splitCells(text, dialect.separator);
    const last = line === lastLine;
    if (above.length === 0 && table?.take(cells, line, last)) continue;
    if (!/[^\s,;|"]/.test(text)) continue;
    const isData = isDataRow(cells) && !/^\s*[#%]/.test(text);
    if (isData && !given && (above.length > 0 || format.fixed)) {
      // Numbers alone cannot name columns by position, so under a header only headings that are known start another.
      const header = format.fixed ? (table ? undefined : fixedHeader(format, cells, options)) : search(cells);
      if (header && (!table || header.columns.some(({ rank, unit }) => rank >= 0 || unit))) {
        table = new Table(header, line, dialect);
        tables.push(table);
        above = [];
      } else if (format.keyed) table = undefined;
    }
    if (isData && table) fileNotes();
    const taken = isData && table?.take(cells, line, last);
    const comment = /^\s*[#%] /.test(text);
    if (!taken && (table && !comment ? table.refuse(cells, line, last) : !isData)) above.push({ line, text });
  }
  fileNotes();
  return tables;
}

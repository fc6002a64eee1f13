import { quote } from "../suggest.ts";
import type { Dialect } from "./dialect.ts";
import type { Header } from "./header.ts";
import { isMissing, isNumber, readNumber, scanNumber } from "./numbers.ts";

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
  /** Of the first row: the cells up to its last number, and room for the start of every cell. */
  private width = 0;
  private starts = new Int32Array(0);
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

  /** The fast way for a row that is plainly written and has as many cells as the first. */
  takeAlike(text: string): boolean {
    const { starts, values, rows } = this;
    const { separator, decimal = "." } = this.dialect;
    if (rows === 0 || separator === " " || this.suspect || text.includes('"')) return false;
    let cells = 1;
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) starts[cells++] = at + 1;
    if (cells !== starts.length - 1) return false;
    starts[cells] = text.length + 1;
    for (let k = 0; k < values.length; k++) {
      const { index } = this.header.columns[k];
      const value = scanNumber(text, starts[index], starts[index + 1] - 1, decimal.charCodeAt(0));
      if (!Number.isFinite(value)) return this.dropPartialRow(rows);
      values[k].push(value);
    }
    return true;
  }

  /** Takes a row if it holds all the values. The last line of an aborted run may stop in the middle of a number. */
  take(cells: readonly string[], line: number, last: boolean): boolean {
    const { values, dialect, rows } = this;
    const { columns, labels } = this.header;
    if (last && cells.length < this.width) return false;
    for (let k = 0; k < columns.length; k++) {
      const value = readNumber(cells[columns[k].index] ?? "", dialect.decimal);
      if (Number.isNaN(value)) return this.dropPartialRow(rows);
      values[k].push(value);
    }
    if (rows === 0) {
      this.width = cells.findLastIndex(isNumber) + 1;
      this.starts = new Int32Array(cells.length + 1);
    }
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

  private dropPartialRow(rows: number): false {
    for (const list of this.values) list.length = rows;
    return false;
  }
}

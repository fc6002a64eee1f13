import { quote } from "../../suggest.ts";
import type { Dialect } from "./dialect.ts";
import type { Header } from "./header.ts";
import { isMissing, isNumber, readNumber, scanNumber } from "./numbers.ts";
import type { Remark, Rows } from "./rows.ts";

/** The rows that have one number of cells. */
interface Width {
  rows: number;
  readonly first: number;
  last: number;
  /** The cells up to the last number of the first such row. */
  readonly filled: number;
}

/** Gathers the rows under one header from lines of text. */
export class Table implements Rows {
  readonly values: number[][];
  readonly lines: number[] = [];
  readonly incomplete: number[] = [];
  readonly notes: Remark[] = [];
  fault?: Remark;
  /** The curves that stand beside this one. */
  readonly beside: readonly Table[];
  /** Whether other curves share its rows, so that it may end before they do. */
  private readonly shares: boolean;
  private readonly widths = new Map<number, Width>();
  /** A line with both words and numbers: a footer, unless more rows follow. */
  private suspect?: Remark;
  /** A line whose numbers all have something beside them, such as a unit: a remark, unless there are no other rows. */
  private decorated?: Remark;
  /** The number of cells up to the last number of the first row, and a buffer for the start of each cell. */
  private width = 0;
  private starts = new Int32Array(0);

  constructor(
    readonly header: Header,
    readonly line: number,
    private readonly dialect: Dialect,
    shares = false,
  ) {
    this.values = header.columns.map(() => []);
    this.beside = (header.beside ?? []).map(
      (columns) => new Table({ ...header, columns, beside: [] }, line, dialect, true),
    );
    this.shares = shares || this.beside.length > 0;
  }

  get rows(): number {
    return this.values[0].length;
  }

  /** The fast way for a row that is plainly written and has as many cells as the first. */
  takeAlike(text: string, line: number): boolean {
    const { starts, values, rows } = this;
    const { separator, decimal = "." } = this.dialect;
    if (rows === 0 || separator === " " || this.suspect || this.shares || text.includes('"')) return false;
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
    this.count(cells, line, this.width);
    return true;
  }

  /** Offers a row of data to the curves beside this one. */
  takeBeside(cells: readonly string[], line: number, last: boolean): void {
    for (const other of this.beside) if (!other.take(cells, line, last)) other.refuse(cells, line, last);
  }

  /** A number just past the last heading may mean that a heading was lost, and that the others name the wrong columns. */
  checkHeadings(cells: readonly string[]): void {
    const headed = this.header.labels.findLastIndex(Boolean) + 1;
    if (!isNumber(cells[headed] ?? "")) return;
    const text = `The headings end at column ${headed}, but this row has a number in column ${headed + 1}, so they may be shifted. Give each column a heading, or choose by number with the columns option.`;
    this.fault ??= { line: this.line, text };
  }

  /** Makes the checks that need all the rows. */
  finish(): void {
    for (const table of [this, ...this.beside]) if (table.rows === 0) table.fault ??= table.suspect ?? table.decorated;
    this.checkWidths();
  }

  /** A row with a cell fewer than those round it has lost one somewhere, and the rest may have shifted. */
  private checkWidths(): void {
    const [[cells, usual] = [], ...others] = [...this.widths].sort(([m, a], [n, b]) => b.rows - a.rows || n - m);
    if (!usual) return;
    // Many short rows at the end of a table are no fault: the last columns just have fewer values.
    const [count, short] =
      others.find(
        ([own, { first, rows }]) => own < usual.filled && (first < usual.last || (rows === 1 && !this.shares)),
      ) ?? [];
    if (short)
      this.fault ??= {
        line: short.first,
        text: `This row has ${count} cells, but most have ${cells}. Correct or delete it.`,
      };
  }

  /** Takes a row if it holds all the values. The last line of an aborted run may stop in the middle of a number. */
  take(cells: readonly string[], line: number, last: boolean): boolean {
    const { values, dialect, rows } = this;
    const { columns, labels } = this.header;
    if (last && cells.length < (this.shares ? columns[columns.length - 1].index : this.width)) return false;
    for (let k = 0; k < columns.length; k++) {
      const value = readNumber(cells[columns[k].index] ?? "", dialect.decimal);
      if (Number.isNaN(value)) return this.dropPartialRow(rows);
      values[k].push(value);
    }
    if (rows === 0) {
      this.width = cells.findLastIndex(isNumber) + 1;
      this.starts = new Int32Array(cells.length + 1);
    }
    this.count(cells.length, line, this.widths.has(cells.length) ? 0 : cells.findLastIndex(isNumber) + 1);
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
    if (this.shares && own[own.length - 1].trim() === "" && cells.some(isNumber)) return false;
    const bad = own.find((cell) => !isMissing(cell) && Number.isNaN(readNumber(cell, this.dialect.decimal)));
    const startsWithNumber = isNumber(cells.find((cell) => cell.trim() !== "") ?? "");
    const lacking = bad === undefined && (startsWithNumber || cells.every(isMissing) || own.some(isNumber));
    const cutShort = last && bad === cells.at(-1) && /^\s*[+-]?[\d.,]*(e[+-]?)?\s*$/i.test(bad ?? "");
    if (lacking || cutShort) {
      this.incomplete.push(line);
      return false;
    }
    if (bad === undefined) return true;
    const text = isNumber(bad)
      ? `The number ${quote(bad.trim())} is too large or has two readings. If its comma is a decimal mark, set decimal to comma; if it parts thousands, to point.`
      : `Expected a number, but found ${quote(bad.trim())}. Correct or delete this row.`;
    if (!own.some(isNumber)) {
      if (own.every((cell) => /^\W{0,3}\d/.test(cell))) this.decorated ??= { line, text };
      return true;
    }
    if (startsWithNumber) this.fault ??= { line, text };
    else this.suspect ??= { line, text };
    return !startsWithNumber;
  }

  private count(cells: number, line: number, filled: number): void {
    this.lines.push(line);
    const width = this.widths.get(cells) ?? { rows: 0, first: line, last: line, filled };
    if (width.rows++ === 0) this.widths.set(cells, width);
    width.last = line;
  }

  private dropPartialRow(rows: number): false {
    for (const list of this.values) list.length = rows;
    return false;
  }
}

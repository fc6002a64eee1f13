import { pickColumns } from "./columns.ts";
import { type Dialect, isDataRow, splitCells } from "./dialect.ts";
import type { Format } from "./formats.ts";
import { findHeader, type Header } from "./header.ts";
import { isNumber } from "./numbers.ts";
import type { MeasurementOptions } from "./options.ts";
import type { Remark } from "./rows.ts";
import { Table } from "./table.ts";
import type { Role } from "./units.ts";

export interface Source {
  readonly lines: readonly string[];
  readonly dialect: Dialect;
  readonly format: Format;
}

/** Headings may stand this many lines of text above their rows. */
const HEADER_REACH = 12;
/** Searching is slow, and a file that needs more has text between all its rows. */
const MOST_SEARCHES = 2000;

function fixedHeader({ fixed }: Format, cells: readonly string[], options: MeasurementOptions): Header | undefined {
  if (!fixed || cells.length < fixed.length || !cells.slice(0, fixed.length).every(isNumber)) return undefined;
  const labels = cells.map((_, index) => fixed[index] ?? "");
  const columns = pickColumns(labels, [], { choices: options.columns });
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
  const naming = { choices: options.columns, barred, spell: format.spell };
  let table = given;
  let above: Remark[] = [];
  const search = (cells: readonly string[]): Header | undefined => {
    const texts = above.slice(-HEADER_REACH).map(({ text }) => text);
    const key = [cells.length, ...texts].join("\n");
    if (!searched.has(key) && searched.size < MOST_SEARCHES) {
      searched.set(key, findHeader(texts, cells, dialect.separator, naming));
    }
    return searched.get(key);
  };
  const isText = ({ text, line }: Remark, within: Table): boolean =>
    /^\s*[#%] /.test(text) || within.refuse(splitCells(text, dialect.separator), line, line === lastLine);
  const fileNotes = (): void => {
    if (!format.annotated) for (const note of above) if (!/^\s*"?(#|%|\/\/)/.test(note.text)) table?.notes.push(note);
    above = [];
  };
  for (let line = given?.line ?? 1; line <= lastLine; line++) {
    const text = lines[line - 1];
    const last = line === lastLine;
    if (above.length === 0 && !last && table?.takeAlike(text, line)) continue;
    const cells = splitCells(text, dialect.separator);
    if (above.length === 0 && table?.beside.length === 0 && table.take(cells, line, last)) continue;
    if (!/[^\s,;|"]/.test(text)) continue;
    const isData = isDataRow(cells) && !/^\s*[#%]/.test(text);
    if (isData && !given && (above.length > 0 || format.fixed)) {
      // In a format with fixed columns any row of numbers would get a header, so that is tried only before the first table.
      const header = format.fixed ? (table ? undefined : fixedHeader(format, cells, options)) : search(cells);
      if (header && (!table || header.columns.some(({ rank, unit }) => rank >= 0 || unit))) {
        const started = new Table(header, line, dialect);
        if (!options.columns && !format.fixed) started.checkHeadings(cells);
        // What stands between the headings and the first good row may be damaged rows.
        above = above.slice(above.length - (header.below ?? 0)).filter((remark) => isText(remark, started));
        table = started;
        tables.push(table);
      } else if (format.keyed) table = undefined;
    }
    if (isData) table?.takeBeside(cells, line, last);
    if (isData && table) fileNotes();
    const taken = isData && table?.take(cells, line, last);
    if (!taken && (table ? isText({ line, text }, table) : !isData)) above.push({ line, text });
  }
  fileNotes();
  for (const each of tables) each.finish();
  return tables;
}

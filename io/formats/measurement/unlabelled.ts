import { InputError } from "../../../base/errors.ts";
import { quote } from "../../suggest.ts";
import { COLUMNS_FIX, checkChoices, pickColumns } from "./columns.ts";
import { isDataRow, splitCells } from "./dialect.ts";
import { headingsFor } from "./header.ts";
import { readHeading } from "./headings.ts";
import { isNumber } from "./numbers.ts";
import type { MeasurementOptions } from "./options.ts";
import { Table } from "./table.ts";
import { readTables, type Source } from "./tables.ts";

const LINES_TO_SEARCH = 5000;

/** The first row of the longest run of equally wide rows near the top. */
function firstRow({ lines, dialect }: Source): { line: number; cells: string[] } | undefined {
  const runs = new Map<number, { line: number; cells: string[]; count: number }>();
  for (const [index, text] of lines.slice(0, LINES_TO_SEARCH).entries()) {
    const cells = splitCells(text, dialect.separator);
    if (!isDataRow(cells) || /^\s*[#%]/.test(text)) continue;
    const width = cells.findLastIndex(isNumber);
    const run = runs.get(width) ?? { line: index + 1, cells, count: 0 };
    run.count++;
    runs.set(width, run);
  }
  return [...runs.values()].sort((a, b) => b.count - a.count)[0];
}

/** Frequencies are positive and spread over a range by ratios, where times and potentials go in even steps. */
function looksLikeSpectrum([first, second]: readonly number[][]): boolean {
  const sorted = Float64Array.from(first).sort();
  const [low, middle, high] = [sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  const spread = sorted.length < 3 || middle - low < 0.4 * (high - low);
  return low > 0 && spread && 2 * second.filter((value) => value > 0).length > second.length;
}

/** Reads a file in which no known headings were found. */
export function readUnlabelled(source: Source, options: MeasurementOptions): Table {
  const { separator } = source.dialect;
  const row = firstRow(source);
  const fail = (message: string): never => {
    throw new InputError(message, [], { line: row?.line });
  };
  if (!row)
    return fail(
      "No row holds two or more plain numbers, such as -1.5e-3, with no unit beside them. Export the measurement as text, a row for each point.",
    );
  const title = source.lines.slice(0, row.line - 1).findLast((line) => /[^\s,;"]/.test(line)) ?? "";
  if (isDataRow(splitCells(title, separator)) && !/^\s*[#%]/.test(title) && !options.columns) {
    fail(`There are no known headings, and the rows above this one have another number of values. ${COLUMNS_FIX}`);
  }
  const own = splitCells(title, separator).filter((cell) => cell.trim() !== "");
  const known = own.filter((label) => readHeading(label, true) ?? readHeading(label, false));
  // If the title already has known headings but too few for the row, it is not split in another way to make it fit.
  const tooFew = separator !== " " && known.length > 1 && own.length < row.cells.filter(isNumber).length;
  const labels = headingsFor(title, row.cells, separator).find(
    (cells) => !tooFew && row.cells.every((cell, k) => cells[k] || !isNumber(cell)),
  );
  const blank = row.cells.map(() => "");
  checkChoices(labels ?? blank, options, row.line);
  const numeric = row.cells.flatMap((cell, index) => (isNumber(cell) ? [index + 1] : []));
  const given = Object.keys(options.columns ?? {}).length > 0;
  const named = known.length > 0;
  if (!given && !labels && named && own.length > 1) {
    const commas = separator === "," ? " If the numbers have decimal commas, save them with semicolons between." : "";
    fail(`There are ${own.length} headings, but this row has ${row.cells.length} cells.${commas} ${COLUMNS_FIX}`);
  }
  // A title may happen to have as many words as there are columns.
  if (!given && labels && (named || (separator !== " " && own.length > 1))) {
    fail(
      `The columns ${labels.slice(0, 20).map(quote).join(", ")} make no spectrum, polarization curve or transient. ${COLUMNS_FIX}`,
    );
  }
  const [a, b, c] = numeric;
  const usual = options.polarization ? { potential: a, current: b } : { frequency: a, real: b, imaginary: c };
  const guess = options.drive ? { time: a, [options.drive]: b } : usual;
  const fits = given || numeric.length === Object.keys(guess).length;
  const columns = fits ? pickColumns(blank, [], { choices: given ? options.columns : guess }) : undefined;
  if (given && !columns) fail(`The columns named make no spectrum, polarization curve or transient. ${COLUMNS_FIX}`);
  const table = columns && new Table({ labels: blank, columns, guessed: !given }, row.line, source.dialect);
  if (table) readTables(source, options, [], table);
  if (!table || !(given || options.polarization || options.drive || looksLikeSpectrum(table.values))) {
    return fail(`The ${numeric.length} columns of numbers have no headings. ${COLUMNS_FIX}`);
  }
  return table;
}

import { type Column, pickColumns } from "./columns.ts";
import { SEPARATORS, splitCells } from "./dialect.ts";
import { bareUnit } from "./headings.ts";
import { isNumber } from "./numbers.ts";
import type { MeasurementOptions } from "./options.ts";
import { type Role, readColumnUnit } from "./units.ts";

export interface Header {
  readonly labels: readonly string[];
  readonly columns: Column[];
  /** Lines of text between it and the first row of data. */
  readonly below?: number;
}

/** Words that carry on the heading before them, where only spaces part the headings. */
const CONTINUATION =
  /^([([].*|\/.*|changes|inc\.|number|range|applied|density|vs\.?|ref\.?|time\b.*\)|c|m?m\^?[-⁻]?[2²][)\]]?)$/i;
const MOST_COLUMNS = 2000;

function glueWords(words: readonly string[]): string[] {
  const labels: string[] = [];
  for (const word of words) {
    const last = labels.at(-1);
    const continues = /^time/i.test(word)
      ? /^corrected$/i.test(last ?? "")
      : CONTINUATION.test(word) && !word.startsWith("(Q");
    if (last !== undefined && (continues || /\/$|[([][^)\]]*$/.test(last))) labels[labels.length - 1] += ` ${word}`;
    else labels.push(word);
  }
  return labels;
}

/** The ways to cut a line into headings for a row of data. Headings do not always use the data's separator. */
export function headingsFor(line: string, row: readonly string[], separator: string): string[][] {
  const texts = [line.replace(/^\s*("?)(#+|%|\/\/|!) */, "$1"), line];
  const own = texts.map((text) => splitCells(text, separator));
  const others = texts.flatMap((text) => [
    text.trim().split(/\s{2,}|\t/),
    glueWords(splitCells(text, " ")),
    ...[...SEPARATORS.keys()].map((other) => splitCells(text, other)),
  ]);
  const width = row.findLastIndex((cell) => cell.trim() !== "") + 1;
  // With a real separator, the last cells of a row may be empty or hold a remark.
  const loose = separator === " " ? [] : own.filter(({ length }) => length > row.findLastIndex(isNumber));
  const fitting = [...loose, ...[...own, ...others].filter(({ length }) => length === width)];
  return fitting.filter(({ length }) => length <= MOST_COLUMNS).map((labels) => labels.map((label) => label.trim()));
}

/** Looks for headings, and a row of units under them, in the lines of text above a row of data. */
export function findHeader(
  above: readonly string[],
  row: readonly string[],
  separator: string,
  choices: MeasurementOptions["columns"],
  barred: readonly Role[],
): Header | undefined {
  const cuts = above.map((line) => headingsFor(line, row, separator));
  const headers = cuts.flatMap((ways, at) =>
    ways.flatMap((labels) => {
      const bare = pickColumns(labels, [], choices, barred);
      if (!bare) return [];
      const suits = (cells: string[]): boolean =>
        bare.some(({ index, role }) => readColumnUnit(bareUnit(cells[index] ?? ""), role));
      const units = cuts[at + 1]?.find(suits) ?? [];
      // A clock time or a date is no time since the start.
      const clock = bare.some(({ role, index }) => role === "time" && /\d[:/-]\d+[:/-]\d/.test(row[index] ?? ""));
      const columns = pickColumns(labels, units, choices, clock ? [...barred, "time"] : barred);
      const known = columns?.filter(({ unit }) => unit).length ?? 0;
      const below = above.length - at - (units.length > 0 ? 2 : 1);
      return columns ? [{ labels, columns, below, merit: columns.length + known + at / above.length }] : [];
    }),
  );
  return headers.sort((a, b) => b.merit - a.merit)[0];
}

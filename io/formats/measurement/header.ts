import { LIMITS } from "../../../base/limits.ts";
import { curvesOf } from "./beside.ts";
import { type Column, knownColumns, layoutOf, type Naming, pickColumns } from "./columns.ts";
import { SEPARATORS, splitCells } from "./dialect.ts";
import { bareUnit } from "./headings.ts";
import { isNumber } from "./numbers.ts";
import { readColumnUnit } from "./units.ts";

export interface Header {
  readonly labels: readonly string[];
  /** The row of units under the labels, if there is one. */
  readonly units?: readonly string[];
  readonly columns: Column[];
  /** The columns of further curves that stand beside the first. */
  readonly beside?: readonly Column[][];
  /** Whether only their number and values told what the columns are. */
  readonly guessed?: boolean;
  /** Lines of text between it and the first row of data. */
  readonly below?: number;
  /** The heading of a column of clock times or dates, which was passed over. */
  readonly clock?: string;
}

/** Words that carry on the heading before them, where only spaces part the headings. */
const CONTINUATION =
  /^([([].*|\/.*|changes|inc\.|number|range|applied|density|vs\.?|ref\.?|time\b.*\)|c|m?m\^?[-⁻]?[2²][)\]]?)$/i;

const CLOCK = /\d[/-]\d+[/-]\d|^\s*\d\d?\.\d\d?\.\d\d|\d:\d\d/;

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
  return fitting
    .filter(({ length }) => length <= LIMITS.measurementColumns)
    .map((labels) => labels.map((label) => label.trim()));
}

/** Names a heading that is only a unit, such as PalmSens's µA. */
function spellUnit(label: string): string {
  const role = (["time", "potential", "current"] as const).find((own) => readColumnUnit(label, own));
  return role ? `${role} (${label})` : "";
}

/** Whether headings that are only units identify their columns: they must come in pairs of two kinds, such as V, µA. */
function areUnitPairs(labels: readonly string[]): boolean {
  const kinds = labels.filter(Boolean).map((label) => spellUnit(label).split(" ")[0]);
  return kinds.length % 2 === 0 && kinds.every((kind, k) => kind !== "" && kind !== kinds[k ^ 1]);
}

/** Looks for headings, and a row of units under them, in the lines of text above a row of data. */
export function findHeader(
  above: readonly string[],
  row: readonly string[],
  separator: string,
  naming: Naming,
): Header | undefined {
  const cuts = above.map((line) => headingsFor(line, row, separator));
  const headerAt = (at: number, labels: string[], own: Naming) => {
    const bare = pickColumns(labels, [], own);
    if (!bare) return [];
    const suits = (cells: string[]): boolean =>
      bare.some(({ index, role }) => readColumnUnit(bareUnit(cells[index] ?? ""), role));
    const units = cuts[at + 1]?.find(suits) ?? [];
    // A column of clock times or dates does not give the time since the start of the run.
    const clock = bare.find(({ role, index }) => role === "time" && CLOCK.test(row[index] ?? ""))?.label;
    const known = knownColumns(labels, units, own).filter(
      ({ role, index, rank }) => role !== "time" || rank < 0 || !CLOCK.test(row[index] ?? ""),
    );
    const first = layoutOf(known);
    if (!first) return [];
    const [columns, ...beside] = curvesOf(first, known);
    const merit = columns.length + columns.filter(({ unit }) => unit).length + at / above.length;
    return [{ labels, units, columns, beside, clock, below: above.length - at - (units.length > 0 ? 2 : 1), merit }];
  };
  const named = cuts.flatMap((ways, at) => ways.flatMap((labels) => headerAt(at, labels, naming)));
  if (named.length > 0) return named.sort((a, b) => b.merit - a.merit)[0];
  const pairs = cuts.at(-1)?.find(areUnitPairs);
  return pairs && headerAt(above.length - 1, pairs, { ...naming, spell: spellUnit })[0];
}

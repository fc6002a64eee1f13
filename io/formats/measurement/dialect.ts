import { type DecimalMark, isNumber, provenMark } from "./numbers.ts";

/** How a file writes its rows. A space stands for any run of blanks. */
export interface Dialect {
  readonly separator: string;
  readonly decimal: DecimalMark;
  /** A number such as 1.000 whose point may part thousands, in a file where nothing shows that it does not. */
  readonly ambiguous?: string;
}

/** Of two that read a file equally well, the first is taken. */
export const SEPARATORS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "spaces" }),
);
const SAMPLE_LINES = 300;
const LONGEST_LINE = 20_000;

function splitQuoted(line: string, separator: string): string[] {
  const end = separator === " " ? "\\s" : `[${separator}]`;
  const pad = separator === " " ? "" : " *";
  // A quote counts only round a whole cell: one heading is Z"/ohm.
  const cell = new RegExp(`${pad}"((?:[^"]|""){0,999})"${pad}(${end}+?|$)|(.*?)(${end}|$)`, "sy");
  const cells: string[] = [];
  for (let match = cell.exec(line); match; match = cell.exec(line)) {
    if (separator !== " " || match[3] !== "") cells.push(match[1]?.replaceAll('""', '"') ?? match[3]);
    if ((match[2] ?? match[4]) === "") break;
  }
  return cells;
}

export function splitCells(line: string, separator: string): string[] {
  if (!line.includes('"')) return separator === " " ? line.trim().split(/[ \t]+/) : line.split(separator);
  const cells = splitQuoted(line, separator);
  // A spreadsheet that did not know the separator saves each row as one quoted cell.
  return cells.length === 1 && cells[0].length < line.trim().length ? splitCells(cells[0], separator) : cells;
}

/** A quoted cell may hold this many line breaks. A longer one more likely starts at a stray quote. */
const MOST_BREAKS = 20;

/**
 * Joins the lines of each row that has line breaks in quoted cells, as a spreadsheet writes a heading with its unit below.
 * Empty lines take their places, so that the others keep their numbers.
 */
export function joinQuotedLines(lines: string[]): void {
  const hasOddQuotes = (line: string): boolean => line.includes('"') && line.split('"').length % 2 === 0;
  const isWellQuoted = (row: string): boolean =>
    !row.replace(/(^|[,;\t])"(?:[^"]|"")*"(?=[,;\t]|$)/g, "$1").includes('"');
  for (let first = 0; first < lines.length; first++) {
    // A quote alone in the last cell is a ditto mark.
    if (lines[first].length > LONGEST_LINE || !hasOddQuotes(lines[first]) || lines[first].endsWith('"')) continue;
    const last = first + 1 + lines.slice(first + 1, first + 1 + MOST_BREAKS).findIndex(hasOddQuotes);
    const row = lines.slice(first, last + 1).join(" ");
    if (last === first || row.length > LONGEST_LINE || !isWellQuoted(row)) continue;
    lines.fill("", first, last + 1)[first] = row;
  }
}

/** Whether cells look like measured values: at least two numbers, and no more words than numbers. */
export function isDataRow(cells: readonly string[]): boolean {
  const numbers = cells.filter(isNumber).length;
  return numbers >= 2 && 2 * numbers >= cells.filter((cell) => cell.trim() !== "").length;
}

/** Finds the separator under which the most text is numbers, and the decimal mark that those numbers prove. */
export function findDialect(lines: readonly string[]): Dialect {
  const stride = Math.ceil(lines.length / SAMPLE_LINES) | 1;
  const sample = lines.filter(
    (line, index) => (index % stride === 0 || index >= lines.length - 20) && line.length < LONGEST_LINE,
  );
  const readings = [...SEPARATORS.keys()].map((separator) => {
    const rows = sample.map((line) => splitCells(line, separator)).filter(isDataRow);
    const numbers = rows.flat().filter(isNumber);
    return { separator, numbers, digits: numbers.join("").replace(/\D/g, "").length };
  });
  // Blanks also split the settings above a table, so they must do clearly better than a real separator.
  const score = ({ separator, digits }: (typeof readings)[number]): number => (separator === " " ? digits / 2 : digits);
  const { separator, numbers } = readings.reduce((best, reading) => (score(reading) > score(best) ? reading : best));
  const marks = numbers.map(provenMark);
  const [points, commas] = [".", ","].map((mark) => marks.filter((own) => own === mark).length);
  if (points > 10 * commas) return { separator, decimal: "." };
  const onlyCommas = separator === ";" && points === 0 && numbers.some((cell) => cell.includes(","));
  if (commas > 10 * points || onlyCommas) return { separator, decimal: "," };
  // Spreadsheets that write semicolons between cells often write points between thousands.
  const ambiguous = separator === ";" && points === 0 ? numbers.find((cell) => cell.includes(".")) : undefined;
  return { separator, decimal: undefined, ambiguous };
}

import { type DecimalMark, isNumber, provenMark } from "./numbers.ts";

/** How a file writes its rows. A space stands for any run of blanks. */
export interface Dialect {
  readonly separator: string;
  readonly decimal: DecimalMark;
}

/** Of two that read a file equally well, the first is taken. */
export const SEPARATORS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "spaces" }),
);
const SAMPLE_LINES = 300;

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

/** Whether cells look like measured values: at least two numbers, and no more words than numbers. */
export function isDataRow(cells: readonly string[]): boolean {
  const numbers = cells.filter(isNumber).length;
  return numbers >= 2 && 2 * numbers >= cells.filter((cell) => cell.trim() !== "").length;
}

/** Finds the separator under which the most text is numbers, and the decimal mark that those numbers prove. */
export function findDialect(lines: readonly string[]): Dialect {
  const stride = Math.ceil(lines.length / SAMPLE_LINES) | 1;
  const sample = lines.filter(
    (line, index) => (index % stride === 0 || index >= lines.length - 20) && line.length < 20_000,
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
  return { separator, decimal: commas > 10 * points || onlyCommas ? "," : undefined };
}

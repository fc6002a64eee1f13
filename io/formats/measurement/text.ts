import { quote } from "../../suggest.ts";
import { findDialect, joinQuotedLines, SEPARATORS } from "./dialect.ts";
import { findFormat, PLAIN_TABLE } from "./formats.ts";
import type { MeasurementOptions } from "./options.ts";
import { type Contents, pickUnlessIdle } from "./rows.ts";
import { readTables } from "./tables.ts";
import { readUnlabelled } from "./unlabelled.ts";

const HEAD_LENGTH = 20_000;

export function linesOf(text: string): string[] {
  const lines = text.includes("\r") ? text.split(/\r{0,2}\n|\r/) : text.split("\n");
  // A run that lost power leaves zeros after its last line, and DOS an end mark.
  const last = lines[lines.length - 1];
  lines[lines.length - 1] = last.split("\0", 1)[0].replace("\x1a", "");
  return lines;
}

/** Reads the tables in an instrument's text export, a plain table or one sheet of a workbook. */
export function readText(text: string, encoding: string, options: MeasurementOptions): Contents {
  const [head, lines] = [text.slice(0, HEAD_LENGTH), linesOf(text)];
  if (text.includes('"')) joinQuotedLines(lines);
  const found = findDialect(lines);
  const dialect = options.decimal
    ? { ...found, decimal: options.decimal === "comma" ? ("," as const) : ("." as const) }
    : found;
  const format = findFormat(head);
  const source = { lines, dialect, format };
  const labelled = pickUnlessIdle(options, (barred) => readTables(source, options, barred));
  const tables = labelled.length > 0 ? labelled : [readUnlabelled(source, options)];
  const curves = tables.map((table) => [table, ...table.beside]);
  const cathodic = format.cathodic?.test(head);
  const runs = Array.from({ length: curves.reduce((most, { length }) => Math.max(most, length), 1) }, (_, k) => ({
    tables: curves.flatMap((own) => own[k] ?? []),
    cathodic,
    plain: format === PLAIN_TABLE,
  }));
  const warnings: string[] = [];
  if (/^\W?experimentaborted\W+toggle\W+t\b/im.test(text.slice(-HEAD_LENGTH))) {
    warnings.push("The run was aborted. The points that it recorded were read.");
  }
  if (found.ambiguous && !options.decimal) {
    warnings.push(
      `The point in ${quote(found.ambiguous.trim())} was read as a decimal mark. If it parts thousands, set decimal to comma; if not, to point.`,
    );
  }
  return {
    format: format.name,
    encoding,
    separator: SEPARATORS.get(dialect.separator) ?? dialect.separator,
    decimal: dialect.decimal === "," ? "comma" : "point",
    // A column that was left empty is no curve.
    runs: runs.filter(
      (run, k) => k === 0 || run.tables.some(({ rows, incomplete, fault }) => rows + incomplete.length > 0 || fault),
    ),
    warnings,
    keyed: format.keyed,
  };
}

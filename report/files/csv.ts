import type { OutputFile } from "./file.ts";

/** Without it, spreadsheets misread µ, Ω and ². */
export const BYTE_ORDER_MARK = "\uFEFF";

export function heading(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}

export type CsvValue = string | number | null | undefined;

function cell(value: CsvValue): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(cells: readonly CsvValue[]): string {
  return `${cells.map(cell).join(",")}\n`;
}

export interface Table {
  readonly name: string;
  readonly heading: readonly string[];
  rows(): Iterable<readonly CsvValue[]>;
}

export function csvFile(table: Table): OutputFile {
  return {
    name: `${table.name}.csv`,
    *pieces() {
      yield BYTE_ORDER_MARK + csvRow(table.heading);
      for (const row of table.rows()) yield csvRow(row.map((cell) => (Number.isNaN(cell) ? null : cell)));
    },
  };
}

import { BYTE_ORDER_MARK, csvRow } from "../sweep/csv.ts";
import type { OutputFile } from "./file.ts";

export type CsvValue = string | number | null | undefined;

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

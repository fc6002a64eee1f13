import { InputError } from "../../../base/errors.ts";
import { quote } from "../../suggest.ts";
import { layoutRank } from "./columns.ts";
import type { MeasurementOptions } from "./options.ts";
import type { Contents, Rows, Run } from "./rows.ts";
import { splitSweeps } from "./sweeps.ts";
import type { Role } from "./units.ts";

/** A summary of one table of a file. */
export interface Outline {
  /** Of its sheet or its curve, where the file gives one. */
  readonly name?: string;
  readonly line: number;
  readonly rows: number;
  readonly roles: readonly Role[];
  /** Counted from 1. */
  readonly columns: readonly number[];
  readonly read: boolean;
}

export interface Choice {
  /** The tables to be read one after another, and the run of the first. */
  readonly parts: readonly Rows[];
  readonly run: Run;
  readonly outlines: readonly Outline[];
  readonly warnings: readonly string[];
}

interface Entry {
  readonly rows: Rows;
  readonly run: Run;
}

export function layoutKey({ header }: Rows): string {
  return header.columns.map(({ role, negated, unitText }) => `${role} ${negated} ${unitText}`).join("\n");
}

/** A number that is equal for tables of one kind: all spectra, or other tables whose columns have the same roles. */
function kindOf({ rows: { header } }: Entry): number {
  return header.columns[0].role === "frequency" ? 0 : layoutRank(header.columns);
}

/** The table most likely to be the measurement: the longest of the best-ranked kind, in the first run that has one. */
function bestOf(entries: readonly Entry[]): Entry {
  return entries.reduce((best, entry) => {
    const longer = entry.run === best.run && entry.rows.values[0].length > best.rows.values[0].length;
    return kindOf(entry) < kindOf(best) || (kindOf(entry) === kindOf(best) && longer) ? entry : best;
  });
}

function choose(entries: readonly Entry[], { table }: MeasurementOptions): Entry[] {
  const best = bestOf(entries);
  if (table === "all") return entries.filter((entry) => kindOf(entry) === kindOf(best));
  const key = layoutKey(best.rows);
  if (table === undefined) return entries.filter(({ rows, run }) => run === best.run && layoutKey(rows) === key);
  if (Number.isInteger(table) && table >= 1 && table <= entries.length) return [entries[table - 1]];
  throw new InputError(`There is no table ${table}: the file has ${entries.length}. Count from 1, or write all.`);
}

/** Finds the measurement among the tables of a file. */
export function chooseTables({ runs, keyed }: Contents, options: MeasurementOptions): Choice {
  const entries = runs.flatMap((run) => run.tables.flatMap(splitSweeps).map((rows) => ({ rows, run })));
  const chosen = choose(entries, options);
  const [first] = chosen;
  const warnings: string[] = [];
  if (options.table === undefined && chosen.length > 1) {
    warnings.push(
      `Joined ${chosen.length} tables with the same columns, such as repeated sweeps. Set table to a number to pick one, or to all to accept this.`,
    );
  }
  const expected = keyed && entries.filter((entry) => kindOf(entry) === kindOf(first)).length === chosen.length;
  if (options.table === undefined && entries.length > chosen.length && !expected) {
    const { line, header } = first.rows;
    const columns = `columns ${header.columns.map(({ index }) => index + 1).join(", ")}`;
    const where = first.run.name ? quote(first.run.name) : header.beside?.length ? columns : `at line ${line}`;
    warnings.push(
      `The file has ${entries.length} tables. Table ${entries.indexOf(first) + 1} (${where}) was read; the table option picks another, or all.`,
    );
  }
  const read = new Set(chosen);
  const outlines = entries.map((entry) => ({
    ...(entry.run.name && { name: entry.run.name }),
    line: entry.rows.line,
    rows: entry.rows.values[0].length,
    roles: entry.rows.header.columns.map(({ role }) => role),
    columns: entry.rows.header.columns.map(({ index }) => index + 1),
    read: read.has(entry),
  }));
  return { parts: chosen.map(({ rows }) => rows), run: first.run, outlines, warnings };
}

import { InputError } from "../../../../base/errors.ts";
import { LIMITS } from "../../../../base/limits.ts";
import { quote } from "../../../suggest.ts";
import { COLUMNS_FIX, checkChoices, pickColumns } from "../columns.ts";
import type { MeasurementOptions } from "../options.ts";
import { type Contents, pickUnlessIdle, type Rows, type Run } from "../rows.ts";

/** A table in an instrument's own file, whose headings and numbers need not be searched for. */
export interface Listing {
  readonly name?: string;
  /** Headings in the usual words, such as "Ewe/V". */
  readonly labels: readonly string[];
  /** The line of the first row, in a file that has lines. */
  readonly line?: number;
  readonly warnings?: readonly string[];
  /** Why the headings may not be enough. */
  readonly warning?: string;
  column(index: number): number[];
}

function rowsOf({ labels, line = 1, column }: Listing, options: MeasurementOptions): Rows[] {
  if (labels.length > LIMITS.measurementColumns) {
    throw new InputError(
      `A table has more than the limit of ${LIMITS.measurementColumns} columns. Save fewer of them.`,
    );
  }
  return pickUnlessIdle(options, (barred) => {
    const columns = pickColumns(labels, [], { choices: options.columns, barred });
    if (!columns) return [];
    const all = columns.map(({ index }) => column(index));
    const length = Math.max(...all.map((list) => list.length));
    const complete = Array.from({ length }, (_, row) => all.every((list) => Number.isFinite(list[row])));
    const incomplete = complete.flatMap((whole, row) => (whole ? [] : line + row));
    const values = all.map((list) => list.filter((_, row) => complete[row]));
    return [{ header: { labels, columns }, line, values, incomplete, notes: [] }];
  });
}

/** Each listing that makes a measurement is a run of its own. The others are named in a warning, or else in the error. */
export function contentsOf(format: string, listings: readonly Listing[], options: MeasurementOptions): Contents {
  if (listings.length === 0)
    throw new InputError(`This ${format} file holds no measurement. Save it again after the run.`);
  const all: Run[] = listings.map((listing) => ({
    name: listing.name,
    warnings: listing.warnings,
    tables: rowsOf(listing, options),
  }));
  const runs = all.filter(({ tables }) => tables.length > 0);
  if (runs.length === 0) {
    const [{ labels, warning, line }] = listings;
    checkChoices(labels, options, line);
    const named = labels.filter(Boolean).slice(0, 20).map(quote).join(", ");
    const cause = warning ?? `The columns ${named} make no spectrum, polarization curve or transient.`;
    throw new InputError(`${cause} ${COLUMNS_FIX}`, [], { line });
  }
  const others = all.filter(({ tables }) => tables.length === 0).map(({ name }) => name ?? "");
  return { format, encoding: "binary", separator: "none", decimal: "point", runs, warnings: passedOver(others) };
}

/** A warning for the sheets or curves of a file that make no measurement. */
export function passedOver(names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const listed = names.slice(0, 5).map(quote).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");
  return [`Passed over ${listed}, in which no spectrum, polarization curve or transient was found.`];
}

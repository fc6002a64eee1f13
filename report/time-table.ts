import { formatQuantity } from "../base/format.ts";
import { largest, writer } from "./digits.ts";
import { longTable } from "./table.ts";

/** An exact formula has more digits than anyone would read in a table. */
export const LEAST_SHOWN_ERROR = 1e-7;

export interface TimeColumn {
  readonly name: string;
  readonly cell: (k: number) => string;
}

export function numberColumn(name: string, unit: string, values: readonly number[], error: number): TimeColumn {
  const write = writer(unit, largest(values), Math.max(error, LEAST_SHOWN_ERROR));
  return { name, cell: (k) => write(values[k]) };
}

export function timeTable(times: readonly number[], columns: readonly TimeColumn[]): string {
  const minutes = (times.at(-1) ?? 0) >= 600;
  const time = (t: number): string => (minutes ? `${Number((t / 60).toPrecision(7))} min` : formatQuantity(t, "s", 7));
  if (times.length === 0) return "The run stopped before the first output time.";
  return longTable(["time", ...columns.map(({ name }) => name)], times.length, (k) => [
    time(times[k]),
    ...columns.map(({ cell }) => cell(k)),
  ]);
}

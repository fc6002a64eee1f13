// What a report shows of a case's own fields, beside their maps.

import type { CellResult, TimedResult } from "../../../physics/result.ts";
import { type Writer, writer } from "../../digits.ts";
import { timeFigures } from "../../figures/series.ts";
import type { Figure } from "../../figures/svg.ts";
import { at, scaleAt } from "../../scales.ts";
import { formatTable } from "../../table.ts";
import type { Column } from "./species.ts";

const MOST_PLACES = 16;

interface Entry {
  readonly field: string;
  /** "mean", or the name of a probe. */
  readonly place: string;
  readonly values: number[];
  readonly write: Writer;
}

function entriesOf(result: CellResult): Entry[] {
  return Object.entries(result.fields ?? {}).flatMap(([field, { unit }]) => {
    const places = [
      ["mean", ["fields", field, "mean"]] as const,
      ...Object.keys(result.probes).map((name) => [name, ["probes", name, "fields", field]] as const),
    ];
    return places.flatMap(([place, path]) => {
      const given = at(result, path) as number | number[] | undefined;
      const write = writer(unit, scaleAt(result, path) ?? 0, result.errorEstimate);
      return given === undefined ? [] : { field, place, values: [given].flat(), write };
    });
  });
}

export function fieldTable(result: CellResult): string {
  const rows = entriesOf(result).map(({ field, place, values, write }) => [field, place, write(values[0])]);
  return formatTable(["field", "where", "value"], rows, [0, 1]);
}

export function fieldColumns(result: TimedResult): Column[] {
  return entriesOf(result).map(({ field, place, values, write }) => ({ name: `${field} ${place}`, values, write }));
}

export function fieldTimeFigures(result: TimedResult): Figure[] {
  const entries = entriesOf(result);
  return Object.entries(result.fields ?? {}).flatMap(([name, { unit }]) => {
    const curves = entries.filter(({ field }) => field === name).map(({ place, values }) => ({ label: place, values }));
    return timeFigures(`field ${name}`, { label: name, unit }, { times: result.times }, curves.slice(0, MOST_PLACES));
  });
}

import { formatQuantity } from "../base/format.ts";
import type { BaseResult } from "../physics/base-result.ts";
import { largest, type Writer, writer } from "./digits.ts";
import { chartFigure } from "./figures/chart.ts";
import { ascending, FREQUENCY, type Timeline, timeFigures } from "./figures/series.ts";
import type { Figure } from "./figures/svg.ts";
import { at, scaleAt } from "./scales.ts";
import { alongOf } from "./sweep/outputs.ts";
import { formatTable, longTable, printable } from "./table.ts";

const MOST_FIGURES = 24;
/** A table along the times holds so many outputs, and further tables hold the rest. */
const MOST_COLUMNS = 6;

interface Shown {
  readonly name: string;
  readonly unit: string;
  readonly value: number | number[];
  readonly write: Writer;
}

/** A case's own outputs, at the top of a result or under some of its keys. */
function shownAt(result: BaseResult, ...keys: string[]): Shown[] {
  return Object.entries((at(result, [...keys, "outputs"]) as BaseResult["outputs"]) ?? {}).map(([name, value]) => {
    const unit = String(at(result, ["outputUnits", name]) ?? "");
    const given = scaleAt(result, [...keys, "outputs", name]);
    const scale = given === null ? Number.POSITIVE_INFINITY : (given ?? largest([value].flat()));
    // A value exactly on a switch may lie above the scale, and takes its digits from its own size.
    const write: Writer = (each) =>
      writer(unit, Math.max(scale, Math.abs(each ?? 0)), result.errorEstimate)(each).trimEnd();
    return { name, unit, value, write };
  });
}

function singlesTable(heading: string, outputs: readonly Shown[]): string {
  const rows = outputs.flatMap(({ name, value, write }) => (Array.isArray(value) ? [] : [[name, write(value)]]));
  return formatTable(["output", heading], rows);
}

function endingLine(result: BaseResult): string {
  const [output, time] = ["output", "time"].map((key) => at(result, ["until", key]));
  if (typeof time !== "number") return "";
  return printable(
    `The run ended at ${writer("s", time, result.errorEstimate)(time)}, when ${output} crossed its value.`,
  );
}

/** The blocks of a summary that show a case's own outputs, and what ended its run. */
export function outputTables(result: BaseResult): string[] {
  const outputs = shownAt(result);
  const along = alongOf(Object(result));
  const lists = outputs.filter(({ value }) => Array.isArray(value));
  const tables: string[] = [];
  for (let first = 0; along?.values.length && first < lists.length; first += MOST_COLUMNS) {
    const some = lists.slice(first, first + MOST_COLUMNS);
    tables.push(
      longTable([along.label, ...some.map(({ name }) => name)], along.values.length, (k) => [
        formatQuantity(along.values[k], along.unit, 7),
        ...some.map(({ value, write }) => write((value as number[])[k])),
      ]),
    );
  }
  return [...tables, singlesTable("mean", shownAt(result, "mean")), singlesTable("value", outputs), endingLine(result)];
}

/** A figure for each output that runs along the times or the frequencies. */
export function outputFigures(result: BaseResult): Figure[] {
  const along = alongOf(Object(result));
  const lists = shownAt(result).flatMap(({ name, unit, value }) => (Array.isArray(value) ? { name, unit, value } : []));
  return lists.slice(0, MOST_FIGURES).flatMap(({ name: label, unit, value }) => {
    const [name, y] = [`output ${label}`, { label, unit }];
    if (!along?.values.length) return [];
    if ("times" in result) return timeFigures(name, y, result as BaseResult & Timeline, [{ values: value }]);
    const order = ascending(along.values);
    const series = [{ x: order.map((k) => along.values[k]), y: order.map((k) => value[k]) }];
    return chartFigure({ name, title: `${label} against frequency`, x: FREQUENCY, y, series });
  });
}

import { extent } from "d3-array";
import { formatQuantity } from "../../base/format.ts";
import type { Reader } from "../../io/case/reader.ts";
import { siUnit } from "../../io/quantity/kinds.ts";
import { readQuantity } from "../../io/quantity/quantity.ts";
import type { Experiment } from "./experiment.ts";
import { dataError, type FitOptions, optionError } from "./options.ts";

interface Range {
  from?: number;
  to?: number;
}

/** The range of each experiment. Where these differ in kind, an end applies to those that are measured in its unit. */
export function rangesOf(experiments: readonly Experiment[], options: FitOptions, reader: Reader): Range[] {
  const ranges = experiments.map((): Range => ({}));
  const units = [...new Set(experiments.map(({ x }) => siUnit(x.kind.dimension)))];
  for (const end of ["from", "to"] as const) {
    for (const given of [options[end] ?? []].flat()) {
      const path = ["options", end];
      const unit = units.length > 1 ? siUnit(readQuantity(given, reader.parameters, path).dimension) : units[0];
      if (!units.includes(unit)) {
        const kinds = [...new Set(experiments.map(({ x }) => `${x.name} (${x.unit})`))].join(" and ");
        throw optionError(end, `The measurements run along ${kinds}. Give the value with the unit of one of these.`);
      }
      for (const [k, { x }] of experiments.entries()) {
        if (siUnit(x.kind.dimension) === unit) ranges[k][end] = reader.at(...path).number(given, x.kind);
      }
    }
  }
  return ranges;
}

/** The rows to fit, in the order of the data. */
export function chooseRows(experiment: Experiment, { from, to }: Range, warnings: string[]): number[] {
  const { kind, x, at, measured } = experiment;
  if (measured.some((part) => part.length !== at.length)) {
    throw dataError("The columns of the data differ in length. Give each a value for every point.");
  }
  // A spectrum is often run downward, and its range given that way.
  const [low, high] = from !== undefined && to !== undefined && from > to ? [to, from] : [from, to];
  const slack = (value: number): number => 1e-12 * Math.abs(value);
  const inRange = [...at.keys()].filter(
    (k) => !(at[k] + slack(at[k]) < (low ?? -Infinity) || at[k] - slack(at[k]) > (high ?? Infinity)),
  );
  if (inRange.length === 0 && at.length > 0) {
    const [least, most] = extent(at).map((end = 0) => formatQuantity(end, x.unit));
    throw dataError(`No point lies in the range. The data run from ${least} to ${most}.`);
  }
  const finite = inRange.filter((k) => Number.isFinite(measured.reduce((sum, part) => sum + part[k], at[k])));
  const rows = finite.filter((k) => (kind === "impedance" ? at[k] > 0 : kind !== "transient" || at[k] >= 0));
  if (finite.length < inRange.length)
    warnings.push(`Left out ${inRange.length - finite.length} rows that lack a value.`);
  if (rows.length < finite.length) {
    warnings.push(`Left out ${finite.length - rows.length} rows from before ${x.name} zero.`);
  }
  if (rows.length === 0) throw dataError("No row can be fitted. Check the data's columns, and the time zero.");
  return rows;
}

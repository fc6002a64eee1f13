import { formatQuantity } from "../../base/format.ts";
import type { CommonCase } from "../../io/case/common.ts";
import type { BaseResult } from "../../physics/base-result.ts";
import { csvRow, heading } from "../files/csv.ts";
import { outputTables } from "../outputs.ts";
import { formatTable, paragraphs } from "../table.ts";
import type { Agreement, FitResult, FittedMeasurement, FittedParameter } from "./result.ts";
import { type ValueWriter, valueWriter } from "./units.ts";

/** More parameters than this make too wide a table of correlations, and only the strong ones are listed. */
const MOST_TABULATED = 8;
const STRONG_CORRELATION = 0.7;

/** Enough digits to show two of the interval's width. */
function digitsOf({ value, low, high }: FittedParameter): number {
  if (low === null || high === null || value === 0) return 4;
  return Math.max(3, Math.min(10, Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 2));
}

function parameterRow(name: string, parameter: FittedParameter, write: ValueWriter): string[] {
  const { value, low, high, unit } = parameter;
  const show = (number: number | null): string =>
    number === null ? "no limit" : write(name, { value: number, unit }, digitsOf(parameter));
  const share = low === null || high === null ? Infinity : (50 * (high - low)) / Math.abs(value);
  return [
    name,
    show(value),
    show(low),
    show(high),
    share < 100 && unit !== "V" ? `${formatQuantity(share, "", 2)} %` : "",
  ];
}

function correlationTable({ correlations }: FitResult): string {
  const names = Object.keys(correlations);
  const before = (row: string): string[] => names.slice(0, names.indexOf(row));
  if (names.length <= MOST_TABULATED) {
    const rows = names.slice(1).map((row) => [row, ...before(row).map((name) => correlations[row][name].toFixed(3))]);
    return formatTable(["correlation", ...names.slice(0, -1)], rows);
  }
  const pairs = names
    .flatMap((row) => before(row).map((name) => ({ pair: `${name} and ${row}`, value: correlations[row][name] })))
    .filter(({ value }) => Math.abs(value) > STRONG_CORRELATION)
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rows = pairs.slice(0, MOST_TABULATED).map(({ pair, value }) => [pair, value.toFixed(3)]);
  return (
    formatTable(["strongest correlations", "value"], rows) || `No correlation is stronger than ${STRONG_CORRELATION}.`
  );
}

function spanOf({ curve: { at, x } }: Agreement): string {
  const [from, to] = [Math.min, Math.max].map((pick) => at.reduce((a, b) => pick(a, b)));
  return `${formatQuantity(from, x.unit)} to ${formatQuantity(to, x.unit)}`;
}

function residualOf({ weighting, residual, curve }: Agreement): string {
  return weighting === "modulus"
    ? `${formatQuantity(100 * residual, "", 2)} %`
    : formatQuantity(residual, curve.y.unit, 2);
}

function measurementTable(measurements: readonly FittedMeasurement[], write: ValueWriter): string {
  const given = Object.keys(measurements[0].each);
  const rows = measurements.map((own, k) => [
    `[${k + 1}] ${own.name}`,
    ...given.map((name) => write(name, own.each[name], 6)),
    own.curve.y.name,
    String(own.curve.at.length),
    spanOf(own),
    own.weighting,
    residualOf(own),
  ]);
  return formatTable(["measurement", ...given, "compared", "points", "range", "weights", "RMS residual"], rows);
}

/** Values are in the units that `spec` has for its parameters. */
export function summariseFit(result: FitResult, spec: CommonCase = {}): string {
  const { parameters, measurements, curve, weighting, errorEstimate } = result;
  const write = valueWriter(spec);
  return paragraphs([
    formatTable(
      ["parameter", "value", "95 % from", "to", "±"],
      Object.entries(parameters).map(([name, parameter]) => parameterRow(name, parameter, write)),
    ),
    correlationTable(result),
    measurements
      ? measurementTable(measurements, write)
      : `Fitted the ${curve.y.name} at ${curve.at.length} points from ${spanOf(result)}, with ${weighting} weights. RMS residual ${residualOf(result)}.`,
    `Estimated relative error of the solves ${errorEstimate.toExponential(1)}, which the intervals include.`,
    ...(result.fitted ? ["With the fitted values, the case gives:", ...outputTables(result.fitted as BaseResult)] : []),
  ]);
}

/** The data, the fitted curve and the residuals, under their headings. */
function columnsOf({ curve, weighting }: Agreement): Map<string, readonly number[]> {
  const columns = (["measured", "fitted", "residuals"] as const).flatMap((key) => {
    const values = curve[key];
    const unit = key === "residuals" && weighting === "modulus" ? "" : curve.y.unit;
    const parts = Array.isArray(values) ? { [curve.y.name]: values } : { real: values.re, imaginary: values.im };
    const label = key === "residuals" ? "residual" : key;
    return Object.entries(parts).map(([part, list]) => [heading(`${label} ${part}`, unit), list] as const);
  });
  return new Map([[heading(curve.x.name, curve.x.unit), curve.at], ...columns]);
}

/** A row for each point. In a joint fit it begins with its measurement, and leaves the columns of other kinds empty. */
export function fitCsv(result: FitResult): string {
  const { measurements } = result;
  const tables = (measurements ?? [result]).map((own) => ({ points: own.curve.at, columns: columnsOf(own) }));
  const headings = [...new Set(tables.flatMap(({ columns }) => [...columns.keys()]))];
  const rows = tables.flatMap(({ points, columns }, m) =>
    points.map((_, k) =>
      csvRow([...(measurements ? [measurements[m].name] : []), ...headings.map((name) => columns.get(name)?.[k])]),
    ),
  );
  return csvRow([...(measurements ? ["measurement"] : []), ...headings]) + rows.join("");
}

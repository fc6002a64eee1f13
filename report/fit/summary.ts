import { formatQuantity } from "../../base/format.ts";
import { csvRow, heading } from "../sweep/csv.ts";
import { formatTable, paragraphs } from "../table.ts";
import type { FitResult, FittedParameter } from "./result.ts";

/** Enough digits to show two of the interval's width. */
function digitsOf({ value, low, high }: FittedParameter): number {
  if (low === null || high === null || value === 0) return 4;
  return Math.max(3, Math.min(10, Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 2));
}

function parameterRow(name: string, parameter: FittedParameter): string[] {
  const { value, low, high, unit } = parameter;
  const show = (number: number | null): string =>
    number === null ? "no limit" : formatQuantity(number, unit, digitsOf(parameter));
  const share = low === null || high === null ? Infinity : (50 * (high - low)) / Math.abs(value);
  return [
    name,
    show(value),
    show(low),
    show(high),
    share < 100 && unit !== "V" ? `${formatQuantity(share, "", 2)} %` : "",
  ];
}

export function summariseFit({ parameters, correlations, curve, residual, weighting }: FitResult): string {
  const names = Object.keys(parameters);
  const { at, x, y } = curve;
  const [from, to] = [Math.min, Math.max].map((pick) =>
    formatQuantity(
      at.reduce((a, b) => pick(a, b)),
      x.unit,
    ),
  );
  const left =
    weighting === "modulus" ? `${formatQuantity(100 * residual, "", 2)} %` : formatQuantity(residual, y.unit, 2);
  const triangle = names
    .slice(1)
    .map((row, k) => [row, ...names.slice(0, k + 1).map((name) => correlations[row][name].toFixed(3))]);
  return paragraphs([
    formatTable(
      ["parameter", "value", "95 % from", "to", "±"],
      names.map((name) => parameterRow(name, parameters[name])),
    ),
    formatTable(["correlation", ...names.slice(0, -1)], triangle),
    `Fitted the ${y.name} at ${at.length} points from ${from} to ${to}, with ${weighting} weights. RMS residual ${left}.`,
  ]);
}

/** The data, the fitted curve and the residuals, a row for each point. */
export function fitCsv({ curve, weighting }: FitResult): string {
  const columns = (["measured", "fitted", "residuals"] as const).flatMap((key) => {
    const values = curve[key];
    const unit = key === "residuals" && weighting === "modulus" ? "" : curve.y.unit;
    const parts = Array.isArray(values) ? { [curve.y.name]: values } : { real: values.re, imaginary: values.im };
    const label = key === "residuals" ? "residual" : key;
    return Object.entries(parts).map(([part, list]) => ({ name: heading(`${label} ${part}`, unit), list }));
  });
  const rows = curve.at.map((at, k) => csvRow([at, ...columns.map(({ list }) => list[k])]));
  return csvRow([heading(curve.x.name, curve.x.unit), ...columns.map(({ name }) => name)]) + rows.join("");
}

import { formatQuantity } from "../../base/format.ts";
import { formatTable, paragraphs, printable } from "../table.ts";
import { type ConvergencePoint, type ConvergenceResult, namedSeries, rateBetween } from "./result.ts";

function errorCell({ error, atFloor }: Pick<ConvergencePoint, "error" | "atFloor">, decimals = 2): string {
  return atFloor ? `(${error.toExponential(1)})` : `${error.toExponential(decimals)} `;
}

/** What the errors were measured against. */
export function referenceNote({ reference }: ConvergenceResult): string {
  if (!reference) return 'Each error is the largest relative one over "expect".';
  const { unknowns, errorEstimate } = reference;
  return `Each error is the largest relative difference from an adaptive solve of ${unknowns} unknowns, whose own is estimated at ${errorEstimate.toExponential(1)}.`;
}

export function summariseConvergence(result: ConvergenceResult, title?: string): string {
  const named = namedSeries(result);
  const rows = named.flatMap(([name, { points }]) =>
    points.map((point, k) => [
      k === 0 ? name : "",
      formatQuantity(point.size, "m", 3),
      String(point.unknowns),
      errorCell(point),
      rateBetween(points[k - 1], point)?.toFixed(2) ?? "",
    ]),
  );
  const passes = result.adaptive.map((point, k) => [
    k === 0 ? "adaptive" : "",
    point.tolerance.toExponential(),
    String(point.unknowns),
    errorCell(point, 1),
    point.errorEstimate.toExponential(1),
  ]);
  const rates = named.map(([name, { rate }]) => [name, rate?.toFixed(2) ?? "not seen"]);
  const hasFloor = [...named.flatMap(([, { points }]) => points), ...result.adaptive].some(({ atFloor }) => atFloor);
  const floorNote = "\nOne in brackets is too near that of rounding, the time steps or the reference to show a rate.";
  return paragraphs([
    title && printable(title),
    formatTable(["method", "size", "unknowns", "error ", "rate"], rows),
    formatTable(["method", "tolerance", "unknowns", "error ", "estimate"], passes),
    formatTable(["method", "observed rate"], rates),
    referenceNote(result) + (hasFloor ? floorNote : ""),
  ]);
}

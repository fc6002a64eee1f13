import type { CellResult } from "../physics/result.ts";
import { largest, type Writer, writer } from "./digits.ts";

type Values = number | null | undefined | readonly (number | null | undefined)[];

/** The keys whose numbers have a level, so that their size says nothing of their error. */
const LEVELLED = new Set(["V", "mol/m³"]);
/** An imposed value is exact but for rounding, which is at most this share of its kind's scale. */
const ROUNDING = 1e-12;
const IMPOSED_ERROR = 1e-7;

/** The part of a result, or of a tree with the same keys, at a path. */
export function at(tree: unknown, path: readonly string[]): unknown {
  return path.reduce((node, key) => (Object.hasOwn(Object(node), key) ? Object(node)[key] : undefined), tree);
}

/** The scale of the number at a path: null where it is only rounding, and undefined where the result gives none. */
export function scaleAt(result: object, path: readonly string[]): number | null | undefined {
  const scale = at(result, ["scales", ...path]);
  return typeof scale === "number" || scale === null ? scale : undefined;
}

/** Stands in for the scales of a result that has none, as the released version's results have not. */
function roughScale(result: CellResult, unit: string, values: Values): number {
  const own = largest([values].flat());
  const electrodes = Object.values(result.electrodes);
  if (unit === "V") {
    const potentials = [...electrodes, ...Object.values(result.probes)].flatMap(({ potential }) => potential);
    const level = result.openBoundary ? 0 : potentials[0];
    return largest(potentials.map((potential) => potential - level)) || own;
  }
  if (unit === "A") return largest(electrodes.flatMap(({ current, anodicCurrent }) => [current, anodicCurrent].flat()));
  return (unit === "mol/m³" && result.departure) || own;
}

/** Writes the numbers at a path of a result, times a factor, with the digits that their own scale allows. */
export function writerAt(result: CellResult, path: readonly string[], unit: string, factor = 1): Writer {
  const values = at(result, path) as Values;
  const given = scaleAt(result, path);
  if (given === null && !LEVELLED.has(unit)) return writer(unit, Number.POSITIVE_INFINITY, 1);
  const scale = factor * (given ?? roughScale(result, unit, values));
  const imposed = path.length === 3 && at(result, [...path.slice(0, 2), "imposed"]) === path[2];
  const error = result.errorEstimate * scale;
  const least = imposed ? Math.max(IMPOSED_ERROR * largest([values].flat()), ROUNDING * scale) : error;
  // An imposed value that its kind's digits would blur gets as many as it would have alone.
  const blurred = imposed && least < error && error > 1e-3 * largest([values].flat());
  const usual = blurred
    ? writer(unit, least / IMPOSED_ERROR, IMPOSED_ERROR)
    : writer(unit, scale, result.errorEstimate);
  return (value) => {
    if (typeof value !== "number") return usual(value);
    const shown = factor * value;
    // A spike exactly on a switch is its own scale.
    const isSpike = !LEVELLED.has(unit) && !blurred && Math.abs(shown) > scale;
    return isSpike ? writer(unit, Math.abs(shown), result.errorEstimate)(shown) : usual(shown);
  };
}

import { formatQuantity } from "../base/format.ts";
import type { CellResult } from "../physics/result.ts";
import { largest, type Writer, writer } from "./digits.ts";

type Values = number | null | undefined | readonly (number | null | undefined)[];

/** Units of quantities with an arbitrary or large offset, whose size therefore says nothing about their error. */
const OFFSET_UNITS = new Set(["V", "mol/m³"]);
/** An imposed value is exact, so it gets this many digits where the error estimate would allow three or fewer. */
const IMPOSED_DIGITS = 5;

/** The part of a result, or of a tree with the same keys, at a path. */
export function at(tree: unknown, path: readonly string[]): unknown {
  return path.reduce((node, key) => (Object.hasOwn(Object(node), key) ? Object(node)[key] : undefined), tree);
}

/** The scale of the number at a path: null where it is only rounding, and undefined where the result gives none. */
export function scaleAt(result: object, path: readonly string[]): number | null | undefined {
  const scale = at(result, ["scales", ...path]);
  return typeof scale === "number" || scale === null ? scale : undefined;
}

/** Whether the number at a path is a potential or a current that the case itself gives. */
export function isImposed(result: object, path: readonly string[]): boolean {
  if (path[0] === "mean") return isImposed(result, path.slice(1));
  return path.length === 3 && at(result, [...path.slice(0, 2), "imposed"]) === path[2];
}

/** Estimates a scale for a stored result that has no `scales`. */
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
  const isRounding = given === null && !OFFSET_UNITS.has(unit);
  const scale = isRounding ? Number.POSITIVE_INFINITY : factor * (given ?? roughScale(result, unit, values));
  const usual = writer(unit, scale, result.errorEstimate);
  const blurredBelow = isImposed(result, path) ? 1000 * result.errorEstimate * scale : 0;
  return (value) => {
    if (typeof value !== "number") return usual(value);
    const shown = factor * value;
    if (shown !== 0 && Math.abs(shown) < blurredBelow) return formatQuantity(shown, unit, IMPOSED_DIGITS);
    // A value above the scale, such as a spike exactly at a switch, takes its digits from its own size.
    const isSpike = !OFFSET_UNITS.has(unit) && Math.abs(shown) > scale;
    return isSpike ? writer(unit, Math.abs(shown), result.errorEstimate)(shown) : usual(shown);
  };
}

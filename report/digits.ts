import { formatQuantity } from "../base/format.ts";
import type { BaseResult } from "../physics/base-result.ts";

/** The least relative error that is used in choosing digits, since further digits would interest nobody. */
const LEAST_ERROR = 1e-10;
/** A value below this share of the scale may be rounding, whatever the estimate says. */
const ROUNDING_SHARE = 1e-12;
const SHOWN_ON_FIXED_MESH = 1e-5;
const MOST_DIGITS = 14;
/** A current below this, in A or A/m², is written as 0. In a cell at rest the scale itself is only rounding. */
const LEAST_CURRENT = 1e-30;

/** Writes a value of one kind. Null is a singular value, and undefined an absent one. */
export type Writer = (value: number | null | undefined) => string;

/**
 * Writes values down to the first decimal place that exceeds their error, which is `errorEstimate` of `scale`. Only a
 * value that its error could hide is written as 0.
 */
export function writer(unit: string, scale: number, errorEstimate: number): Writer {
  const place = Math.ceil(Math.log10(Math.max(errorEstimate, LEAST_ERROR) * scale));
  const error = Math.max(errorEstimate, ROUNDING_SHARE) * scale;
  return (value) => {
    if (value === undefined) return "";
    if (value === null) return "singular";
    const size = Math.abs(value);
    if (!(size > error) || (unit.startsWith("A") && size < LEAST_CURRENT)) return `0 ${unit}`;
    // A coarse solve still shows two digits of its larger numbers.
    const least = size > 2 * error && (size > scale / 100 || size > 10 * error) ? 2 : 1;
    const digits = Math.floor(Math.log10(size)) - place + 1;
    return formatQuantity(value, unit, Math.min(MOST_DIGITS, Math.max(least, digits)));
  };
}

/** The error that chooses a result's digits. On a fixed mesh the numbers themselves are wanted, however far off they are. */
export function shownError({ errorEstimate, mesh }: BaseResult): number {
  return mesh ? Math.min(errorEstimate, SHOWN_ON_FIXED_MESH) : errorEstimate;
}

/** The largest magnitude among values, some of which may be missing. */
export function largest(values: readonly (number | null | undefined)[]): number {
  return values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
}

/** An area in m², in the unit that reads best. */
export function formatArea(area: number): string {
  const units = [
    ["m²", 1],
    ["cm²", 1e-4],
    ["mm²", 1e-6],
    ["µm²", 1e-12],
  ] as const;
  const [unit, size] = units.find(([, each]) => area >= 0.1 * each) ?? ["nm²", 1e-18];
  return formatQuantity(area / size, unit);
}

export function formatPercent(share: number): string {
  return `${formatQuantity(100 * share, "")} %`;
}

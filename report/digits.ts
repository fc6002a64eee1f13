import { formatQuantity } from "../base/format.ts";

/** Rounding leaves no more than this, whatever the estimate says. */
const LEAST_ERROR = 1e-10;
const MOST_DIGITS = 14;
/** In A or A/m². A cell at rest has only rounding for a scale, and no real current is this small. */
const NO_CURRENT = 1e-30;

/** Writes a value of one kind. Null is a singular value, and undefined an absent one. */
export type Writer = (value: number | null | undefined) => string;

/** Writes values down to the first decimal place that exceeds their error, which is `errorEstimate` of `scale`. */
export function writer(unit: string, scale: number, errorEstimate: number): Writer {
  const place = Math.ceil(Math.log10(Math.max(errorEstimate, LEAST_ERROR) * scale));
  return (value) => {
    if (value === undefined) return "";
    if (value === null) return "singular";
    if (unit.startsWith("A") && Math.abs(value) < NO_CURRENT) return `0 ${unit}`;
    const digits = Math.floor(Math.log10(Math.abs(value))) - place + 1;
    // A coarse solve still shows two digits of its larger numbers.
    if (Math.abs(value) > 2 * errorEstimate * scale && Math.abs(value) > scale / 100) {
      return formatQuantity(value, unit, Math.min(MOST_DIGITS, Math.max(2, digits)));
    }
    return digits >= 1 ? formatQuantity(value, unit, Math.min(MOST_DIGITS, digits)) : `0 ${unit}`;
  };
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

import { dot } from "../../solvers/numerics/dot.ts";

/** Powers of metre, kilogram, second, ampere, kelvin and mole. They may be fractions. */
export type Dimension = readonly number[];

export const BASE_UNITS = ["m", "kg", "s", "A", "K", "mol"] as const;
const EXPONENT_TOLERANCE = 1e-9;

export function dimensionOf(powers: Partial<Record<(typeof BASE_UNITS)[number], number>>): Dimension {
  return BASE_UNITS.map((unit) => powers[unit] ?? 0);
}

export const DIMENSIONLESS = dimensionOf({});

/** The dimension of a · b^power. */
export function combine(a: Dimension, b: Dimension, power = 1): Dimension {
  return a.map((exponent, k) => exponent + power * b[k]);
}

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a === b || a.every((exponent, k) => Math.abs(exponent - b[k]) < EXPONENT_TOLERANCE);
}

export function isDimensionless(dimension: Dimension): boolean {
  return sameDimension(dimension, DIMENSIONLESS);
}

/** What is left of a dimension once powers of an orthogonal basis have cancelled all that they can. */
export function remainder(dimension: Dimension, basis: readonly Dimension[]): Dimension {
  return basis.reduce((rest, axis) => combine(rest, axis, -dot(rest, axis) / dot(axis, axis)), dimension);
}

/** Widens an orthogonal basis to span some more dimensions (Gram–Schmidt). */
export function widen(basis: readonly Dimension[], more: readonly Dimension[]): readonly Dimension[] {
  const axes = [...basis];
  for (const dimension of more) {
    const rest = remainder(dimension, axes);
    if (!isDimensionless(rest)) axes.push(rest);
  }
  return axes;
}

import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import { ERROR, ERROR_ENERGY, FIELD, FIELD_ENERGY, squaredNorms, VOLUME, WEIGHT } from "../forms/field-error.ts";
import { type Integral, integralOf } from "../forms/quantities.ts";
import { selectRegions } from "../forms/selection.ts";
import { type Coefficient, type Problem, unknownOf, unknownsOf, valueAt } from "../forms/terms.ts";
import type { Snapshot } from "./equations.ts";

/** A value at each point of the solution, beside what it should be. */
export interface ExactField {
  readonly solved: Pick<Integral, "of" | "integrand">;
  exact(x: number, y: number, t: number): number;
}

/** The norms of a field's error, and those of the exact field. */
export interface FieldError {
  /** (∫ e² dV)^½. */
  readonly L2: number;
  /** (∫ k |∇e|² dV)^½, with k the coefficient of the field's diffusion, or 1 if it has no plain one. */
  readonly energy: number;
  readonly exact: { readonly L2: number; readonly energy: number };
}

export interface ErrorAtTime extends FieldError {
  readonly time?: number;
  /** The norms of a field of size 1 that changes by 1 across the cell. */
  readonly unit: FieldError["exact"];
  /** The least and the greatest of the exact values that were read. */
  readonly range: readonly [number, number];
}

/** For each region, the coefficients of the terms with which a single field diffuses there. */
function diffusionOf({ mesh, terms }: Problem, { of }: ExactField["solved"]): Coefficient[][] {
  const coefficients = mesh.regionNames.map((): Coefficient[] => []);
  for (const term of terms) {
    if (term.kind !== "diffusion" || of.length !== 1 || term.field !== unknownOf(of[0])) continue;
    for (const [region, chosen] of selectRegions(mesh, term.regions).entries())
      if (chosen) coefficients[region].push(term.coefficient);
  }
  return coefficients;
}

/** The diagonal of the box around a mesh's vertices. */
function extentOf({ mesh: { points } }: Problem): number {
  const along = (axis: number, pick: typeof Math.max): number =>
    points.reduce((most, value, k) => (k % 2 === axis ? pick(most, value) : most), points[axis]);
  return Math.hypot(...[0, 1].map((axis) => along(axis, Math.max) - along(axis, Math.min)));
}

/** @internal The errors of a field in each of some solutions, over the drawn regions in which it lives. Of modes, the steady state counts. */
export function fieldErrors(
  problem: Problem,
  snapshots: readonly Snapshot[],
  { solved, exact }: ExactField,
): ErrorAtTime[] {
  const coefficients = diffusionOf(problem, solved);
  const extent = extentOf(problem);
  const states = snapshots[0]?.time === undefined ? snapshots.slice(0, 1) : snapshots;
  return states.map(({ on, x, about = x, time }) => {
    const elements = on.elementValues(solved, about, time ?? 0);
    const isWeighted = elements.every(({ region }) => coefficients[region].length > 0);
    const range: [number, number] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const value = (x: number, y: number): number => {
      const found = exact(x, y, time ?? 0);
      range[0] = Math.min(range[0], found);
      range[1] = Math.max(range[1], found);
      return found;
    };
    const norms = squaredNorms(
      elements,
      {
        value,
        weight: (x, y, region) =>
          isWeighted ? coefficients[region].reduce((sum: number, each) => sum + valueAt(each, x, y), 0) : 1,
      },
      extent,
    ).map(Math.sqrt);
    return {
      ...(time !== undefined && { time }),
      L2: norms[ERROR],
      energy: norms[ERROR_ENERGY],
      exact: { L2: norms[FIELD], energy: norms[FIELD_ENERGY] },
      unit: { L2: norms[VOLUME], energy: norms[WEIGHT] / extent },
      range,
    };
  });
}

/** @internal The largest errors, over some solutions, of the fields that have the given names. */
export function errorsByName(
  problem: Problem,
  snapshots: readonly Snapshot[],
  solutions: Readonly<Record<string, ExactField["exact"]>>,
): Record<string, FieldError> {
  const fields = unknownsOf(problem.terms).fields.filter(({ name }) => Object.hasOwn(solutions, name));
  const entries = fields.map((field) => {
    const exact: ExactField["exact"] = (x, y, t) => {
      const value = solutions[field.name](x, y, t);
      if (Number.isFinite(value)) return value;
      const message = `The exact "${field.name}" is ${value} at ${formatPoint(x, y)}. It must be a finite number wherever the field lives.`;
      throw new InputError(message, ["options", "exact", field.name]);
    };
    const all = fieldErrors(problem, snapshots, { solved: integralOf(field, "everywhere"), exact });
    const largest = (norms: readonly FieldError["exact"][]): FieldError["exact"] => ({
      L2: Math.max(...norms.map(({ L2 }) => L2)),
      energy: Math.max(...norms.map(({ energy }) => energy)),
    });
    return [field.name, { ...largest(all), exact: largest(all.map((each) => each.exact)) }];
  });
  return Object.fromEntries(entries);
}

// What every kind of element does alike with a vector of unknowns.

import { doubles } from "../base/pool.ts";
import type { Measure } from "../forms/discretisation.ts";
import { startIn } from "../forms/terms.ts";
import type { Layout } from "./layout.ts";
import type { FieldSpace } from "./space.ts";

/** For each unknown, the change over which nonlinear terms bend, or 0 if it has none. */
export function scalesOf({ scalars }: Layout, fields: readonly FieldSpace[], size: number): Float64Array {
  const scales = doubles(size);
  for (const [scalar, index] of scalars) scales[index] = scalar.scale ?? 0;
  for (const { unknowns, layout } of fields) {
    const scale = layout.field.scale ?? 1;
    for (const list of [unknowns, layout.levels]) {
      for (let i = 0; i < list.length; i++) if (list[i] >= 0) scales[list[i]] = scale;
    }
  }
  return scales;
}

/** Writes the problem's starting values of the scalars and the levels into x, and returns it. */
export function startOfBorder(layout: Layout, x: Float64Array): Float64Array {
  for (const [unknown, value] of layout.problem.start ?? []) {
    if (unknown.kind === "scalar") {
      x[layout.indexOf(unknown)] = startIn(value, 0);
      continue;
    }
    const { levels, part } = layout.fields[layout.fieldIndex(unknown)];
    levels.forEach((level, k) => {
      if (level >= 0) x[level] = startIn(value, layout.coarse.region[part.indexOf(k)]);
    });
  }
  return x;
}

/**
 * Writes a field into x, from its coefficient at each entry of its lists. `vertices` are the entries at the elements'
 * vertices, each with its connected part. Coefficients that a Dirichlet condition fixes are left out.
 */
export function writeCoefficients(
  { unknowns, lift, layout: { levels } }: FieldSpace,
  coefficients: Float64Array,
  vertices: readonly (readonly [entry: number, part: number])[],
  x: Float64Array,
): void {
  for (let i = 0; lift && i < lift.length; i++) coefficients[i] -= lift[i];
  // A level is the field's value at the vertices that have no unknown of their own.
  for (const [entry, part] of vertices)
    if (levels[part] >= 0 && unknowns[entry] < 0) x[levels[part]] = coefficients[entry];
  for (const [entry, part] of vertices) if (levels[part] >= 0) coefficients[entry] -= x[levels[part]];
  for (let i = 0; i < unknowns.length; i++) if (unknowns[i] >= 0) x[unknowns[i]] = coefficients[i];
}

export function measureScalar(index: number): Measure {
  const measure: Measure = (x, _, gradient) => {
    if (gradient) gradient[index] += 1;
    return x[index];
  };
  measure.support = () => [[index]];
  return measure;
}

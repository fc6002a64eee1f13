import { integralOf } from "../../forms/quantities.ts";
import type { Sampling } from "../../forms/sampling.ts";
import { type Coefficient, valueAt } from "../../forms/terms.ts";
import type { Snapshot } from "../../studies/equations.ts";
import type { CellEquations } from "../cell/equations.ts";
import { fieldUnknownsOf, seenAt } from "../fields/unknowns.ts";
import { boundTo, type LocalState } from "../local/model.ts";
import { Path } from "./path.ts";
import type { FieldMap, FieldPath } from "./types.ts";

/** The case's own fields that fill regions, at the points of a sampling. In a mode, each is its change. */
export function ownFieldMaps(
  { need }: CellEquations,
  sampling: Sampling,
  { x, mode }: Pick<Snapshot, "x" | "mode">,
): FieldMap[] {
  return need(fieldUnknownsOf).flatMap(({ model: { name, unit, base, on }, field }): FieldMap[] => {
    if (on) return [];
    const { values } = sampling.read(field, x, mode !== undefined);
    const whole = mode === undefined ? values.map((departure) => base + departure) : values;
    return [{ kind: "field", name, unit, values: whole, flux: new Float64Array(0) }];
  });
}

/** Makes readers of properties at the points of a sampling. `valuesOf` gives a field or a species there, by its name. */
export function propertiesAt(
  { points }: Sampling,
  valuesOf: (name: string) => Float64Array | undefined,
): (property: Coefficient) => (point: number) => number {
  let current = 0;
  const state: LocalState = {
    isLoaded: true,
    noteInvalid() {},
    follow({ name }) {
      const values = valuesOf(name);
      return { at: () => values?.[current] ?? Number.NaN, shift: 0, scale: 1, limitShift() {} };
    },
  };
  return (property) => {
    const bound = boundTo(state, property);
    return (point) => {
      current = point;
      return valueAt(bound, points[2 * point], points[2 * point + 1]);
    };
  };
}

/** Each edge of each field that lives on edges, with a function that reads it. The face of a layer is one point, and has none. */
export function fieldPathsOf(
  { cell, need }: CellEquations,
  sampling: Sampling,
): [FieldPath, (snapshot: Snapshot) => Float64Array][] {
  return need(fieldUnknownsOf).flatMap((unknown) => {
    const { name, unit, base, on = [] } = unknown.model;
    return (cell.mesh.oneDimensional ? [] : on).map((edge): ReturnType<typeof fieldPathsOf>[number] => {
      const quantity = integralOf(seenAt(cell, unknown, { edge }), { edges: edge });
      const samples = sampling.along(quantity);
      const [path, read] = [new Path(cell.mesh, edge, samples), samples.reader(quantity)];
      return [
        { ...path.plain, field: name, unit },
        ({ x, mode }) => path.arrange(read(x, 0)).map((departure) => (mode === undefined ? base : 0) + departure),
      ];
    });
  });
}

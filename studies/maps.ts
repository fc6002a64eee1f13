import type { Discretisation } from "../forms/discretisation.ts";
import { type Problem, unknownsOf } from "../forms/terms.ts";
import type { Snapshot } from "./equations.ts";

/** The fields of a solution on a mesh of straight triangles, on which they look smooth. The error estimate does not cover them. */
export interface Maps {
  /** x and y in turn. */
  readonly points: Float64Array;
  /** Three points for each, anticlockwise. */
  readonly triangles: Int32Array;
  /** One for a steady state or a spectrum, one for each mode, and about a dozen for a transient. */
  readonly frames: readonly {
    readonly time?: number;
    /** Each field's value at each point, by its name. It is NaN where the field does not live. */
    readonly fields: Readonly<Record<string, Float64Array>>;
  }[];
}

export function mapsOf({ terms }: Problem, on: Discretisation, snapshots: readonly Snapshot[]): Maps {
  const sampling = on.sample();
  const { fields } = unknownsOf(terms);
  const frames = snapshots.map(({ x, time, mode }) => ({
    ...(time !== undefined && { time }),
    fields: Object.fromEntries(fields.map((each) => [each.name, sampling.read(each, x, mode !== undefined).values])),
  }));
  return { points: sampling.points, triangles: sampling.triangles, frames };
}

import type { Integral } from "./quantities.ts";
import type { Field } from "./terms.ts";

/** Points on some edges, in no particular order. */
export interface EdgeSampling {
  readonly segment: readonly number[];
  /** From 0 to 1 along the segment. */
  readonly along: readonly number[];
  /** Whether the point is seen from the left of the segment. */
  readonly left: readonly boolean[];
  /** Makes a function that gives the integrand of a quantity at each point. */
  reader(quantity: Integral): (x: Float64Array, t: number, rate?: Float64Array) => Float64Array;
}

/** A discretisation cut into straight triangles on which its fields look smooth. No point is shared across a segment. */
export interface Sampling {
  /** x and y in turn. */
  readonly points: Float64Array;
  /** Anticlockwise. */
  readonly triangles: Int32Array;
  /** Of each point. */
  readonly region: Int32Array;
  /** Pairs of a point and a segment that it lies on. */
  readonly rim: readonly number[];
  /** Values and gradients, NaN where the field does not live. Fixed values add nothing to a perturbation. */
  read(field: Field, x: Float64Array, perturbation: boolean): { values: Float64Array; gradients: Float64Array };
  /** Points on the edges over which a quantity is integrated. */
  along(quantity: Integral): EdgeSampling;
}

import type { Discretisation } from "../forms/discretisation.ts";
import type { Output } from "./output.ts";

/** Finds the scales of the outputs that one piece of physics knows, as the largest over the states that it is shown. */
export interface OwnScales {
  /** Takes in the values of all outputs in one state. It may correct what rounding has made impossible. */
  add?(values: Float64Array): void;
  addField?(on: Discretisation, x: Float64Array): void;
  /** Sets the entries of its own outputs. An infinite scale says that the output is nothing but rounding. */
  write(scales: Float64Array): void;
  /** The same for outputs whose scales follow from those of others, once these are final. */
  follow?(scales: Float64Array): void;
}

/** The larger of each two scales. An infinite one stands for nothing but rounding, so it gives way. */
export function largerScales(a: Float64Array, b: Float64Array | undefined): Float64Array {
  const finite = (scale: number): number => (Number.isFinite(scale) ? scale : 0);
  return b ? a.map((scale, k) => Math.max(finite(scale), finite(b[k])) || Number.POSITIVE_INFINITY) : a;
}

/** What the error of each output is relative to. */
export class Scales {
  private readonly largest: Float64Array;

  constructor(
    private readonly outputs: readonly Output[],
    readonly parts: readonly OwnScales[],
  ) {
    this.largest = new Float64Array(outputs.length);
  }

  add(values: Float64Array): void {
    const { largest } = this;
    for (const part of this.parts) part.add?.(values);
    for (let k = 0; k < largest.length; k++) largest[k] = Math.max(largest[k], Math.abs(values[k]) || 0);
  }

  addField(on: Discretisation, x: Float64Array): void {
    for (const part of this.parts) part.addField?.(on, x);
  }

  list(floors?: Float64Array): Float64Array {
    const ofKind = new Map<string, number>();
    for (const [k, { kind }] of this.outputs.entries())
      ofKind.set(kind, Math.max(ofKind.get(kind) ?? 0, this.largest[k]));
    const scales = Float64Array.from(this.outputs, ({ kind }) => ofKind.get(kind) || Number.POSITIVE_INFINITY);
    for (const part of this.parts) part.write(scales);
    const floored = largerScales(scales, floors);
    for (const part of this.parts) part.follow?.(floored);
    return floored;
  }
}

/** The largest of some errors, each relative to its scale. */
export function relativeError(errors: Float64Array, scales: Float64Array): number {
  return errors.reduce((most, error, k) => Math.max(most, Math.abs(error) / scales[k] || 0), 0);
}

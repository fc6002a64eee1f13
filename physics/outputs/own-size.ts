// An output's error is relative to its own largest size. One that is zero, such as a balance of currents, has no size, so
// its error is relative to a small part of the terms that it is made of.

import { formatQuantity } from "../../base/format.ts";
import { type Formula, finiteValue, type UserOutput } from "./model.ts";

/** The scale of an output that is zero is this part of its terms, or more at a tolerance that rounding would not allow. */
const ZERO_SHARE = 1e-3;
/** An output counts as zero below the tolerance times that share, but within these parts of its terms. */
const RESOLUTION = { least: 1e-11, most: 1e-7 };

/** An output that is less than this part of its terms has lost digits to cancellation. */
export const CANCELLED_SHARE = 0.1;

/** The part of its terms below which an output cannot be told from zero. */
export function resolutionAt(tolerance: number): number {
  return Math.max(RESOLUTION.least, Math.min(RESOLUTION.most, ZERO_SHARE * tolerance));
}

/**
 * The size of the terms of a formula: the sum of what each input adds when it moves by its own size. Near a pole or the
 * root of a square root the slope says far too much, so the true change counts if it is less.
 */
export function sizeOfTerms(formula: Formula, values: Float64Array, sizes: ArrayLike<number>): number {
  const value = formula.value(values);
  let total = 0;
  for (let k = 0; k < values.length; k++) {
    if (!(sizes[k] > 0 && Number.isFinite(sizes[k]))) continue;
    const own = values[k];
    let least = Math.abs(formula.slope(k, values)) * sizes[k];
    for (let sign = -1; sign < 2; sign += 2) {
      values[k] = own + sign * sizes[k];
      const change = Math.abs(formula.value(values) - value);
      if (change > 0 && !(least <= change)) least = change;
    }
    values[k] = own;
    if (Number.isFinite(least)) total += least;
  }
  return total;
}

/** How far a formula moves, to first order, when each input errs by its own size. */
export function sensitivityOf(formula: Formula, values: Float64Array, sizes: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < values.length; k++) {
    const move = Math.abs(formula.slope(k, values)) * sizes[k];
    if (Number.isFinite(move)) total += move;
  }
  return total;
}

/** A formula's value where each input of infinite size, which is nothing but rounding, is zero. */
export function withoutRounding(formula: Formula, values: Float64Array, sizes: ArrayLike<number>): number {
  return finiteValue(
    formula,
    values.map((value, k) => (sizes[k] === Number.POSITIVE_INFINITY && !Number.isNaN(value) ? 0 : value)),
  );
}

/** What an output's error is relative to. It `isRelaxed` after a solve has failed to hold it to its own size. */
export function scaleOf(
  { leastScale = 0 }: UserOutput,
  own: number,
  terms: number,
  tolerance: number,
  isRelaxed = false,
): number {
  const resolution = resolutionAt(tolerance);
  const ofZero = own > resolution * terms ? 0 : terms * Math.min(1, Math.max(ZERO_SHARE, resolution / tolerance));
  const least = leastScale === "terms" ? terms : leastScale;
  return Math.max(own, ofZero, least, isRelaxed ? terms : 0) || Number.POSITIVE_INFINITY;
}

export function relaxedWarning({ name, unit }: UserOutput, scale: number): string {
  return `The output "${name}" is what is left when far larger terms cancel, and could not be found to the tolerance relative to its own size. Its error is relative to those terms, which are ${formatQuantity(scale, unit, 2)}.`;
}

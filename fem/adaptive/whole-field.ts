import type { WholeField } from "../../forms/discretisation.ts";
import { FRAME_SIZE } from "../element/geometry.ts";
import { framesAtCentres } from "../patches.ts";
import type { Space } from "../space.ts";
import { NORM_SIZE } from "./spectrum.ts";
import { WHOLE_FIELD_SAFETY } from "./tuning.ts";

/** The L2 norm on each element. An error of degree just above p has a value of about 1/3p times its gradient there. */
export function massNorms(space: Space): Float64Array {
  const frames = framesAtCentres(space);
  const norms = new Float64Array(NORM_SIZE * space.elements.count);
  space.order.forEach((order, element) => {
    const volume = frames[FRAME_SIZE * element + 6] * Math.abs(space.layout.sweep(frames[FRAME_SIZE * element]));
    norms[NORM_SIZE * element + 4] = volume / (3 * order) ** 2;
  });
  return norms;
}

/**
 * Returns the relative error of a whole field, from the L2 errors of its elements, and turns those into shares of it.
 * They add up as squares, but a plan takes shares to add up plainly and to fall as the errors themselves do.
 */
export function shareOut({ scale }: WholeField, errors: Float64Array): number {
  const sum = errors.reduce((total, error) => total + error, 0);
  const whole = (WHOLE_FIELD_SAFETY * Math.sqrt(errors.reduce((total, error) => total + error * error, 0))) / scale;
  for (let k = 0; k < errors.length && sum > 0; k++) errors[k] *= whole / sum;
  return whole;
}

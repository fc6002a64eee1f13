import { GRADING } from "../../../mesh/refined/divide.ts";
import * as common from "../../adaptive/tuning.ts";
import { MAX_ORDER } from "../../element/basis.ts";
import type { Piece } from "../axis.ts";
import { comesFrom, type Division, type ElementError } from "./divisions.ts";
import * as tuned from "./tuning.ts";

/** The errors that a piece of an element is expected to have at the orders from `lowest` up. */
export interface Forecast {
  readonly lowest: number;
  readonly errors: readonly number[];
}

const LOWEST_ORDER = 2;

function between(lowest: number, highest: number, errorAt: (order: number) => number): Forecast {
  const errors: number[] = [];
  for (let order = lowest; order <= Math.min(MAX_ORDER, Math.max(lowest, highest)); order++)
    errors.push(errorAt(order));
  return { lowest, errors };
}

/** An order is lowered only if the error should still be below `allowance`. If the estimate `isDoubtful`, none rises far. */
export function forecast(
  error: ElementError,
  order: number,
  { powers, isSmoothing }: Division,
  { before, width, after }: Piece,
  { allowance, isDoubtful }: { allowance: number; isDoubtful: boolean },
): Forecast {
  const { share, decay, isRough } = error;
  // An error of quadrature lies at one place, and falls only in proportion to the width of the piece that holds it.
  if (isRough) return between(order, order, () => share * width * width);
  const highest = order + tuned.MOST_RAISE[isDoubtful || decay > 2 * common.SLOW_DECAY ? "cautious" : "usual"];
  const end = Number(error.skew > 0);
  const power = powers[end];
  if (power !== undefined && comesFrom(end, error)) {
    const near = end === 0 ? before : after;
    const left = share * (near + width) ** power;
    const lowest = Math.max(
      Math.min(order, common.TIP_ORDER),
      order + Math.round(Math.log(near + width) / -Math.log(GRADING)),
    );
    // At the singularity the error falls only as a power of the order. In a ring, Bernstein's ellipse gives its decay.
    const root = Math.sqrt(near / (near + width));
    const ring = Math.min(decay, tuned.RING_MARGIN * ((1 - root) / (1 + root)) ** 2);
    return between(
      lowest,
      highest,
      (each) =>
        left *
        (near === 0 ? Math.max(decay ** Math.max(0, each - order), (order / each) ** (2 * power)) : ring ** each),
    );
  }
  const gain = tuned.HALVING_GAIN ** (Number(Boolean(isSmoothing)) - Math.log2(width));
  const usual = Math.max(tuned.FASTEST_DECAY, decay, Math.min(common.DECAY_SLOWING * decay, common.SLOW_DECAY));
  // The adjoint of a value at a point is singular there, so a higher order gains less than the decay promises.
  const rising = error.holdsProbe && decay > common.SLOW_DECAY ? Math.sqrt(decay) : usual;
  const errorAt = (each: number): number =>
    share * width * gain ** each * (each < order ? tuned.LEAST_DECAY : rising) ** (each - order);
  const lowest = order > LOWEST_ORDER && errorAt(order - 1) < allowance ? order - 1 : order;
  return between(lowest, highest, errorAt);
}

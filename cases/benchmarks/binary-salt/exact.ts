import { THERMAL_VOLTAGE } from "../../maths/constants.ts";

/**
 * The current of a Nernstian metal in its z:z salt, over the limit of diffusion alone. Half of the overpotential is
 * lost in the layer, where the anion is at rest.
 */
export function binaryCurrent(overpotential: number, charge: number): number {
  return -2 * Math.expm1((charge * overpotential) / (2 * THERMAL_VOLTAGE));
}

/** The limit with `ratio` times as much of an inert salt of the same charges and anion (Eucken 1907). */
export function supportedLimit(ratio: number): number {
  return 2 * (1 + ratio - Math.sqrt(ratio * (1 + ratio)));
}

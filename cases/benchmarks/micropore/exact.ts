import { checked } from "../../maths/range.ts";

/**
 * The one-dimensional estimate of the drop from the entrance to the tip of a dead-end slit whose two walls and end
 * all take the same flux, in units of flux/diffusivity. It is a length. Times i/κ, it is the ohmic drop.
 */
export function microporeDrop(gap: number, length: number): number {
  checked("The gap", gap, 1e-100, 1e100);
  return checked("The length", length, 0, 1e100) ** 2 / gap + length;
}

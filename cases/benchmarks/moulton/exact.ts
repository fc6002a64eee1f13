import { halfPlaneResistance } from "../../maths/elliptic.ts";

/**
 * κRd of a 2 × 1 rectangle between its whole top and the middle half of its bottom (Moulton 1905).
 * The elliptic sine with k² = ½ maps it to the half plane: the top corners to ±1/k, the strip's ends to ±sn(K/2).
 */
export function moultonResistance(): number {
  const stripEnd = 1 / Math.sqrt(1 + Math.SQRT1_2);
  return halfPlaneResistance(-stripEnd, stripEnd, Math.SQRT2, -Math.SQRT2);
}

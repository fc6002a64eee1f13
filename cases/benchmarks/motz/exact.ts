import { halfPlaneResistance } from "../../maths/elliptic.ts";

/**
 * The flux per unit of potential difference in the problem of Motz (1947). The elliptic sine with k² = ½ maps the
 * 2 × 1 rectangle to the half plane, and its two electrodes to [−1, 0] and [1, 1/k].
 */
export function motzConductance(): number {
  return 1 / halfPlaneResistance(-1, 0, 1, Math.SQRT2);
}

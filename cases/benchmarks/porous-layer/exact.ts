import { checked } from "../../maths/range.ts";

/**
 * The resistance of a porous layer with linear kinetics, times its area over its thickness (Newman and Tobias 1962).
 * κ and σ are the conductivities of electrolyte and matrix, and ν² = aL²(1/κ + 1/σ)/Rt.
 */
export function porousResistivity(kappa: number, sigma: number, nu: number): number {
  const contrast = checked("sigma", sigma, Number.MIN_VALUE) / checked("kappa", kappa, Number.MIN_VALUE);
  const faces = 2 / Math.sinh(checked("nu", nu, Number.MIN_VALUE)) + (contrast + 1 / contrast) / Math.tanh(nu);
  return (1 + faces / nu) / (kappa + sigma);
}

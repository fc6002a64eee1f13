import { gaussLegendre, legendre } from "../../maths/quadrature.ts";

/** The spheroid ξ on which the potential is sampled: clear of the rim, yet near enough to feel the tenth harmonic. */
const XI = 0.1;

// The potential is even in η, so half of a rule on [−1, 1] serves.
const NODES = gaussLegendre(64)
  .filter(({ x }) => x > 0.5)
  .map(({ x, weight }) => ({ eta: 2 * x - 1, weight: 2 * weight }));

/** [r, z] in disk radii. */
export const SAMPLE_POINTS = NODES.map(({ eta }) => [Math.sqrt((1 + XI * XI) * (1 - eta * eta)), XI * eta] as const);

/** Q_degree(iξ) up to a constant, from Heine's integral by the trapezoidal rule. */
function heine(degree: number, xi: number): number {
  let sum = 0;
  for (let k = -800; k <= 800; k++) sum += (xi + Math.hypot(1, xi) * Math.cosh(k / 20)) ** -(degree + 1);
  return sum;
}

/** B_n of the potential Σ B_n P_2n(η) M_2n(ξ) that has the given values at `SAMPLE_POINTS`. */
export function harmonic(potentials: readonly number[], n: number): number {
  const moment = NODES.reduce(
    (sum, { eta, weight }, k) => sum + weight * potentials[k] * legendre(2 * n, eta)[2 * n],
    0,
  );
  return ((4 * n + 1) * moment * heine(2 * n, 0)) / heine(2 * n, XI);
}

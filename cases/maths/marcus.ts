import { gaussLegendre } from "./quadrature.ts";

const RULE = gaussLegendre(12);

/**
 * Chidsey's integral for an oxidation, ∫ exp(−(u − λ + x)²/4λ) / (1 + eᵘ) du, with the slope of its logarithm by x.
 * x is nFη/RT, and λ is in units of kT. The panels are narrower than both the Gaussian and the Fermi function's step.
 */
export function chidsey(x: number, lambda: number): { value: number; slope: number } {
  const middle = lambda - x;
  const peak = Math.min(middle, Math.max(0, middle - 2 * lambda));
  const [width, reach] = [Math.min(2.5, 2 * Math.sqrt(lambda)), 13 * Math.sqrt(lambda) + Math.min(lambda, 4)];
  let [value, moment] = [0, 0];
  for (let from = peak - reach; from < peak + reach; from += width) {
    for (const point of RULE) {
      const u = from + width * point.x;
      const term = (width * point.weight * Math.exp(-((u - middle) ** 2) / (4 * lambda))) / (1 + Math.exp(u));
      value += term;
      moment += (term * (middle - u)) / (2 * lambda);
    }
  }
  return { value, slope: moment / value };
}

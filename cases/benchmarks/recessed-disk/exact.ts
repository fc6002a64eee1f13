import { Matrix, solve } from "ml-matrix";
import { besselJ1Zero, besselLadder, besselProductIntegral, reciprocalGamma } from "../../maths/bessel.ts";
import { extrapolatedSum } from "../../maths/convergence.ts";
import { checked } from "../../maths/range.ts";

const RECESS_MODES = 1024;
const TERMS = 7;

/**
 * κaR of a disk of radius a at the bottom of a recess `depth`·a deep, which opens on a half space (West and
 * Newman 1991), by matching modes across the mouth. Good to 1e-11 from a depth of 0.1, and to 1e-9 at 0.01.
 *
 * The true current through the mouth dissipates least. Near the lip it goes as ρ^(∓1/3), so the trial currents are
 * (1 − r²)^(∓1/3) times a few Jacobi polynomials each, whose Hankel transforms are J_(power + 2k)(λ)/λ^power.
 */
export function recessedDiskResistance(depth: number): number {
  checked("The depth", depth, 0.01);
  const zeros = Array.from({ length: RECESS_MODES }, (_, n) => besselJ1Zero(n + 1));
  const compliance = zeros.map((zero) => (2 * Math.tanh(zero * depth)) / (zero * besselLadder(0, 1, zero)[0] ** 2));
  const trials = [2 / 3, 4 / 3].flatMap((power) => {
    const ladders = zeros.map((zero) => besselLadder(power, 2 * TERMS, zero));
    return Array.from({ length: TERMS }, (_, k) => ({
      power,
      order: power + 2 * k,
      transform: ladders.map((ladder, n) => ladder[2 * k] / zeros[n] ** power),
      total: k === 0 ? reciprocalGamma(power + 1) / 2 ** power : 0,
    }));
  });
  const dissipation = trials.map((a) =>
    trials.map((b) => {
      const power = a.power + b.power;
      const recess = compliance.map((value, n) => value * a.transform[n] * b.transform[n]);
      return besselProductIntegral(a.order, b.order, power) + extrapolatedSum(recess, 16, power);
    }),
  );
  const totals = Matrix.columnVector(trials.map(({ total }) => total));
  return depth / Math.PI + 1 / (2 * Math.PI * totals.dot(solve(dissipation, totals)));
}

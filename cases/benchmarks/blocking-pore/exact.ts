import { checked } from "../../maths/range.ts";

/** Z/R = coth(√(jωRC))/√(jωRC) of a thin blocking pore with total resistance R and capacitance C (de Levie 1963). */
export function poreImpedance(omegaRC: number): { re: number; im: number } {
  const x = Math.sqrt(2 * checked("ωRC", omegaRC, 1e-100));
  // The closed form cancels at low frequency and overflows at high.
  if (omegaRC < 1e-3) return { re: 1 / 3 - (2 * omegaRC ** 2) / 945, im: -1 / omegaRC - omegaRC / 45 };
  if (x > 40) return { re: 1 / x, im: -1 / x };
  const denominator = 2 * x * (Math.sinh(x / 2) ** 2 + Math.sin(x / 2) ** 2);
  return { re: (Math.sinh(x) - Math.sin(x)) / denominator, im: -(Math.sinh(x) + Math.sin(x)) / denominator };
}

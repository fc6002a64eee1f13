/** Z/R = tanh(√(jωτ))/√(jωτ) of diffusion through a layer with τ = δ²/D, whose steady resistance is R. */
export function finiteWarburg(omegaTau: number): { re: number; im: number } {
  const x = Math.sqrt(2 * omegaTau);
  if (x > 40) return { re: 1 / x, im: -1 / x };
  const denominator = x * (Math.cosh(x) + Math.cos(x));
  return { re: (Math.sinh(x) + Math.sin(x)) / denominator, im: (Math.sin(x) - Math.sinh(x)) / denominator };
}

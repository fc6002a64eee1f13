/** The arithmetic–geometric mean of two positive numbers. */
export function agm(a: number, b: number): number {
  // Convergence is quadratic, so one more mean after 1e-8 reaches rounding.
  while (Math.abs(a - b) > 1e-8 * a) {
    const mean = (a + b) / 2;
    b = Math.sqrt(a * b);
    a = mean;
  }
  return (a + b) / 2;
}

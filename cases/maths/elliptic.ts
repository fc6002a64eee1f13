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

/** The complete elliptic integral K with parameter m = k². */
function ellipticK(m: number): number {
  return Math.PI / (2 * agm(1, Math.sqrt(1 - m)));
}

/**
 * κRd of a half plane between electrodes on [a, b] and [c, d] of its edge, and so of every conformal image of it.
 * The four points follow one another along the edge, which may pass through infinity.
 */
export function halfPlaneResistance(a: number, b: number, c: number, d: number): number {
  const crossRatio = ((b - a) * (d - c)) / ((c - a) * (d - b));
  return ellipticK(1 - crossRatio) / ellipticK(crossRatio);
}

const TERMS = 16;

/** Taylor coefficients of von Kármán's F, G and H about a point, from F, F′, G, G′ and H there. */
function expand([f0, f1, g0, g1, h0]: readonly number[]): [f: number[], g: number[], h: number[]] {
  const [f, g, h] = [[f0, f1], [g0, g1], [h0]];
  for (let n = 0; n < TERMS; n++) {
    let [bendF, bendG] = [0, 0];
    for (let k = 0; k <= n; k++) {
      bendF += f[k] * f[n - k] - g[k] * g[n - k] + (k + 1) * f[k + 1] * h[n - k];
      bendG += 2 * f[k] * g[n - k] + (k + 1) * g[k + 1] * h[n - k];
    }
    f.push(bendF / ((n + 1) * (n + 2)));
    g.push(bendG / ((n + 1) * (n + 2)));
    h.push((-2 * f[n]) / (n + 1));
  }
  return [f, g, h];
}

/**
 * i/(nFc √(ων) Sc^(−2/3)) on an endless rotating disk, for Sc ≥ 10. It tends to Levich's 0.620.
 * The flux is D c over ∫ exp(Sc ∫ H), and the flow is marched out from the disk by Taylor series.
 */
export function levichFactor(schmidt: number, steps = 400): number {
  const step = 9 / Math.cbrt(schmidt) / steps;
  const value = (series: number[]): number => series.reduceRight((sum, each) => sum * step + each, 0);
  const slope = (series: number[]): number => value(series.slice(1).map((each, k) => (k + 1) * each));
  let state = [0, 0.51023262, 1, -0.61592201, 0];
  // The integrand starts flat and ends at zero, so the trapezoidal rule is of fourth order.
  let [inflow, thickness] = [0, step / 2];
  for (let k = 0; k < steps; k++) {
    const [f, g, h] = expand(state);
    inflow += step * value(h.map((each, n) => each / (n + 1)));
    thickness += step * Math.exp(schmidt * inflow);
    state = [value(f), slope(f), value(g), slope(g), value(h)];
  }
  return 1 / (thickness * Math.cbrt(schmidt));
}

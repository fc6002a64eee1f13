const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** 1/Γ(x) for any real x: Stirling's series, after stepping x up to where that is exact to rounding. */
export function reciprocalGamma(x: number): number {
  let z = x;
  let product = 1;
  for (; z < 12; z++) product *= z;
  const correction = STIRLING.reduceRight((sum, coefficient) => sum / (z * z) + coefficient, 0) / z;
  return (product * Math.exp(z) * Math.exp(-correction)) / (Math.sqrt(2 * Math.PI) * z ** (z - 0.5));
}

/** J_order(x), J_(order + 1)(x), … for 0 ≤ order < 2 and x ≥ 1, by Miller's downward recurrence. */
export function besselLadder(order: number, count: number, x: number): number[] {
  const top = 2 * Math.ceil((x + count + 12 * Math.cbrt(x) + 10) / 2);
  const ladder = new Array<number>(count);
  // Neumann's expansion of (x/2)^order in J_(order + 2k) fixes the scale; its sum is nested from the top.
  let [above, value, nested] = [0, 1e-100, 0];
  for (let n = top; n > 0; n--) {
    const k = n / 2;
    if (n % 2 === 0) nested = (order + n) * value + (nested * (order + k)) / (k + 1);
    const below = (2 * (order + n) * value) / x - above;
    above = value;
    value = below;
    if (n <= count) ladder[n - 1] = value;
  }
  const scale = ((x / 2) ** order * reciprocalGamma(order + 1)) / (value + nested);
  return ladder.map((unscaled) => unscaled * scale);
}

/** The n-th positive zero of J_1, from McMahon's estimate by Newton's method. */
export function besselJ1Zero(n: number): number {
  const beta = (n + 0.25) * Math.PI;
  let x = beta - 3 / (8 * beta) + 3 / (128 * beta ** 3);
  // The estimate is off by 0.23/β⁵, which is below rounding for the later zeros.
  for (let iteration = 0; beta < 300 && iteration < 3; iteration++) {
    const [j0, j1] = besselLadder(0, 2, x);
    x -= j1 / (j0 - j1 / x);
  }
  return x;
}

/** ∫₀^∞ J_μ(t) J_ν(t) t^−power dt, the Weber–Schafheitlin integral. */
export function besselProductIntegral(mu: number, nu: number, power: number): number {
  const numerator = reciprocalGamma(power) * reciprocalGamma((mu + nu - power + 1) / 2);
  const denominator = [nu - mu, mu - nu, mu + nu].map((shift) => reciprocalGamma((shift + power + 1) / 2));
  return (denominator[0] * denominator[1] * denominator[2]) / (2 ** power * numerator);
}

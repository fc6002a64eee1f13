import { Complex, ONE, series, ZERO } from "./complex.ts";

/** The modified Bessel functions for Re z > 0, with I multiplied by exp(−z) and K by exp(z). */
export interface ScaledBessel {
  readonly i0: Complex;
  readonly i1: Complex;
  readonly k0: Complex;
  readonly k1: Complex;
}

const EULER = 0.5772156649015329;

/** Abramowitz and Stegun 9.6.10 and 9.6.13, with K₁ from the Wronskian. */
function byPowerSeries(z: Complex): ScaledBessel {
  const quarter = z.times(z).over(4);
  const i0 = series(quarter, (k) => 1 / (k * k));
  const i1 = series(quarter, (k) => 1 / (k * (k + 1))).times(z.over(2));
  let [term, tail, harmonic] = [ONE, ZERO, 0];
  for (let k = 1; term.size() > 1e-17; k++) {
    term = term.times(quarter).over(k * k);
    harmonic += 1 / k;
    tail = tail.plus(term.times(harmonic));
  }
  const k0 = tail.minus(z.over(2).log().plus(EULER).times(i0));
  const k1 = z.inverse().minus(i1.times(k0)).over(i0);
  const growth = z.exp();
  return { i0: i0.over(growth), i1: i1.over(growth), k0: k0.times(growth), k1: k1.times(growth) };
}

/** Hankel's expansions. Near the imaginary axis, I needs its second exponential too. */
function byAsymptotics(z: Complex): ScaledBessel {
  const hankel = (order: number, sign: number): Complex =>
    series(z.inverse().times(sign / 8), (k) => (4 * order * order - (2 * k - 1) ** 2) / k);
  const root = z.times(2 * Math.PI).sqrt();
  const second = new Complex(0, Math.sign(z.im)).times(z.times(-2).exp());
  const [k0, k1] = [hankel(0, 1), hankel(1, 1)];
  return {
    i0: hankel(0, -1).plus(second.times(k0)).over(root),
    i1: hankel(1, -1).minus(second.times(k1)).over(root),
    k0: k0.times(Math.PI).over(root),
    k1: k1.times(Math.PI).over(root),
  };
}

/** K from its integral 9.6.23 by the trapezoidal rule, and I from the continued fraction for I₁/I₀ and the Wronskian. */
function byQuadrature(z: Complex): ScaledBessel {
  const step = 0.2;
  const half = z.times(2).inverse();
  let [k0, k1] = [ONE.times(0.5), ZERO];
  for (let u = step; u < 6.5; u += step) {
    const root = half
      .times(u * u)
      .plus(1)
      .sqrt();
    k0 = k0.plus(root.inverse().times(Math.exp(-u * u)));
    k1 = k1.plus(root.times(2 * u * u * Math.exp(-u * u)));
  }
  const factor = half.sqrt().times(2 * step);
  [k0, k1] = [k0.times(factor), k1.times(factor)];
  let ratio = ZERO;
  for (let k = 60; k > 0; k--)
    ratio = half
      .times(4 * k)
      .plus(ratio)
      .inverse();
  const i0 = z.times(k1.plus(ratio.times(k0))).inverse();
  return { i0, i1: i0.times(ratio), k0, k1 };
}

export function scaledBessel(z: Complex): ScaledBessel {
  const modulus = Math.hypot(z.re, z.im);
  if (modulus < 2) return byPowerSeries(z);
  return modulus > 22 ? byAsymptotics(z) : byQuadrature(z);
}

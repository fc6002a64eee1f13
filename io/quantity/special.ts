// The special functions of closed forms, to about rounding. The formulas are those of Abramowitz and Stegun (1964).

/** K(m), and the sum Σ 2ⁿ⁻¹ cₙ² that gives E(m), by the arithmetic–geometric mean (17.6). */
function elliptic(m: number): [first: number, sum: number] {
  let [a, b, sum] = [1, Math.sqrt(1 - m), m / 2];
  for (let n = 0; n < 16 && Math.abs(a - b) > 1e-15 * a; n++) {
    sum += 2 ** n * ((a - b) / 2) ** 2;
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  return [Math.PI / (a + b), sum];
}

/** The complete elliptic integral of the first kind, with the parameter m = k². */
export function ellipticK(m: number): number {
  return m === 1 ? Number.POSITIVE_INFINITY : elliptic(m)[0];
}

export function ellipticE(m: number): number {
  const [first, sum] = elliptic(m);
  return m === 1 ? 1 : first * (1 - sum);
}

/** Σ (sign · x²/4)ᵏ (x/2)ⁿ/(k! (k + n)!), which is Iₙ for the sign 1 and Jₙ for −1. */
function besselSeries(n: 0 | 1, x: number, sign: number): number {
  let term = n === 0 ? 1 : x / 2;
  let sum = term;
  for (let k = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    term *= (sign * x * x) / (4 * k * (k + n));
    sum += term;
  }
  return sum;
}

export function besselI(n: 0 | 1, x: number): number {
  return besselSeries(n, x, 1);
}

/** Hankel's expansion (9.2.5), whose terms fall below rounding from x = 25 on. */
function hankel(n: 0 | 1, x: number): number {
  const parts = [1, 0];
  for (let k = 1, term = 1; k < 24; k++) {
    term *= ((k % 2 ? 1 : -1) * (4 * n * n - (2 * k - 1) ** 2)) / (8 * k * x);
    parts[k % 2] += term;
  }
  const phase = x - ((2 * n + 1) * Math.PI) / 4;
  return Math.sqrt(2 / (Math.PI * x)) * (parts[0] * Math.cos(phase) - parts[1] * Math.sin(phase));
}

/** Between the series and the expansion, the midpoint rule on Bessel's integral (9.1.21) is exact to rounding. */
export function besselJ(n: 0 | 1, x: number): number {
  if (Math.abs(x) < 2) return besselSeries(n, x, -1);
  if (Math.abs(x) > 25) return Math.sign(x) ** n * hankel(n, Math.abs(x));
  const count = 32;
  let sum = 0;
  for (let k = 0.5; k < count; k++) sum += Math.cos((n * Math.PI * k) / count - x * Math.sin((Math.PI * k) / count));
  return sum / count;
}

/** The trapezoidal rule on ∫₀^∞ exp(−x cosh t) cosh nt dt (9.6.24), with steps that resolve its peak. */
export function besselK(n: 0 | 1, x: number): number {
  if (!(x > 1e-300)) return x >= 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  if (x > 750) return 0;
  const step = Math.min(0.2, 0.5 / Math.sqrt(x));
  let sum = 0.5;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term = Math.exp(-2 * x * Math.sinh((k * step) / 2) ** 2) * Math.cosh(n * k * step);
    sum += term;
  }
  return step * sum * Math.exp(-x);
}

/** Stirling's series (6.1.40), once Γ(x + 1) = x Γ(x) has raised the argument to 30. Below ½, by reflection. */
export function gamma(x: number): number {
  if (x < 0.5) return Number.isInteger(x) ? Number.NaN : Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
  let [z, product] = [x, 1];
  for (; z < 30; z++) product *= z;
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * z * z)) / (z * z)) / (z * z)) / z;
  const root = z ** (z / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * Math.exp(series) * (root * Math.exp(-z)) * root) / product;
}

/** Below this the series is used, and above it the continued fraction. */
const CROSSOVER = 1.5;

/** erf x = (2/√π) exp(−x²) Σ 2ⁿ x^(2n+1)/(2n+1)!!, whose terms never cancel. */
function series(x: number): number {
  let sum = x;
  for (let n = 1, term = x; n < 30; n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Laplace's continued fraction for exp(x²) erfc x, x > 0, summed from its tail. */
function fraction(x: number): number {
  let tail = x;
  for (let n = 100; n >= 1; n--) tail = x + n / 2 / tail;
  return 1 / (Math.sqrt(Math.PI) * tail);
}

export function erf(x: number): number {
  return Math.abs(x) < CROSSOVER ? series(x) : Math.sign(x) * (1 - Math.exp(-x * x) * fraction(Math.abs(x)));
}

export function erfc(x: number): number {
  return x >= CROSSOVER ? Math.exp(-x * x) * fraction(x) : 1 - erf(x);
}

/** exp(x²) erfc x, which neither overflows nor vanishes for large x. */
export function erfcx(x: number): number {
  return x >= CROSSOVER ? fraction(x) : Math.exp(x * x) * erfc(x);
}

import { Matrix, solve } from "ml-matrix";

const EULER = 0.5772156649015329;

/** K₀(qr) = smooth − I₀(qr) ln r, by the power series of both parts. */
function splitKernel(q: number, r: number): { i0: number; smooth: number } {
  let [i0, tail, term, harmonic] = [1, 0, 1, 0];
  for (let k = 1; term > 1e-18; k++) {
    term *= ((q * r) / (2 * k)) ** 2;
    harmonic += 1 / k;
    i0 += term;
    tail += harmonic * term;
  }
  return { i0, smooth: tail - (Math.log(q / 2) + EULER) * i0 };
}

/**
 * s times the Laplace transform of the flux to a band of half width 1, with q = √s. It solves
 * ∫ K₀(q|x − y|) f(y) dy = π at Chebyshev points, with a rule that is exact for the logarithm and for f's rims.
 */
function transformedFlux(q: number, points: number): number {
  const angles = Array.from({ length: points }, (_, j) => (Math.PI * (j + 0.5)) / points);
  const rows = angles.map((a) =>
    angles.map((b) => {
      let logarithm = Math.LN2;
      for (let m = 1; m < points; m++) logarithm += (2 * Math.cos(m * a) * Math.cos(m * b)) / m;
      const { i0, smooth } = splitKernel(q, Math.cos(a) - Math.cos(b));
      return smooth + i0 * logarithm;
    }),
  );
  return Math.PI * solve(new Matrix(rows), Matrix.ones(points, 1)).sum();
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** The k-th of 2·half weights of Stehfest's (1970) inversion. */
function stehfest(k: number, half: number): number {
  let sum = 0;
  for (let j = (k + 1) >> 1; j <= Math.min(k, half); j++) {
    const below = [half - j, j, j - 1, k - j, 2 * j - k].reduce((product, n) => product * factorial(n), 1);
    sum += (j ** half * factorial(2 * j)) / below;
  }
  return (-1) ** (k + half) * sum;
}

/** I/(nFDc) for a unit length of a band of half width a, at τ = Dt/a². Good to 1e-6 from τ = 1 on. */
export function bandCurrent(tau: number, points = 24, half = 7): number {
  let sum = 0;
  for (let k = 1; k <= 2 * half; k++)
    sum += (stehfest(k, half) * transformedFlux(Math.sqrt((k * Math.LN2) / tau), points)) / k;
  return sum;
}

/** The same before one rim feels the other: Cottrell's current, and ½ for each rim (Oldham 1981). Its error is exp(−1/τ). */
export function earlyBandCurrent(tau: number): number {
  return 2 / Math.sqrt(Math.PI * tau) + 1;
}

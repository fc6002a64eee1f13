/** A node of a rule on [0, 1]. `rest` is 1 − x without cancellation, for integrands singular at 1. */
export interface QuadraturePoint {
  readonly x: number;
  readonly rest: number;
  readonly weight: number;
}

/**
 * The tanh-sinh rule (Takahasi and Mori 1974), which converges exponentially despite singularities at the ends.
 * It has `density` nodes per unit of its own variable, out to ±`reach`.
 */
export function tanhSinh(density: number, reach: number): QuadraturePoint[] {
  const half = Math.ceil(density * reach);
  return Array.from({ length: 2 * half + 1 }, (_, k) => {
    const t = (k - half) / density;
    const odds = Math.exp(Math.PI * Math.sinh(t));
    const [x, rest] = [odds / (1 + odds), 1 / (1 + odds)];
    return { x, rest, weight: (Math.PI * Math.cosh(t) * x * rest) / density };
  });
}

// Its outermost nodes are 1e-101 from the ends, which is near enough for powers down to −0.85.
const GENERAL_RULE = tanhSinh(32, 5);

/** The integral over [0, 1] of f(x, 1 − x). */
export function integrate(f: (x: number, rest: number) => number): number {
  return GENERAL_RULE.reduce((sum, { x, rest, weight }) => sum + weight * f(x, rest), 0);
}

/** The Legendre polynomials P_0(x) to P_degree(x). */
export function legendre(degree: number, x: number): number[] {
  const p = [1, x];
  for (let n = 1; n < degree; n++) p.push(((2 * n + 1) * x * p[n] - n * p[n - 1]) / (n + 1));
  return p.slice(0, degree + 1);
}

/** The Gauss–Legendre rule, exact below degree 2·count. */
export function gaussLegendre(count: number): QuadraturePoint[] {
  return Array.from({ length: count }, (_, k) => {
    let t = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 6; iteration++) {
      const p = legendre(count, t);
      slope = (count * (p[count - 1] - t * p[count])) / (1 - t * t);
      t -= p[count] / slope;
    }
    return { x: (1 - t) / 2, rest: (1 + t) / 2, weight: 1 / ((1 - t * t) * slope * slope) };
  });
}

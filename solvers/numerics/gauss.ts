export interface LineRule {
  /** Ascending, inside (0, 1). */
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const rules: LineRule[] = [];

/** The Gauss–Legendre rule of n points on [0, 1], exact to degree 2n − 1. */
export function gaussRule(n: number): LineRule {
  if (rules[n]) return rules[n];
  const nodes = new Float64Array(n);
  const weights = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    let z = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      let value = 1;
      let previous = 0;
      for (let k = 1; k <= n; k++) {
        const next = ((2 * k - 1) * z * value - (k - 1) * previous) / k;
        previous = value;
        value = next;
      }
      slope = (n * (previous - z * value)) / (1 - z * z);
      z -= value / slope;
    }
    nodes[i] = (1 + z) / 2;
    weights[i] = 1 / ((1 - z * z) * slope * slope);
  }
  rules[n] = { nodes, weights };
  return rules[n];
}

import { gaussRule } from "../../solvers/gauss.ts";
import { type Shapes, tabulate } from "./basis.ts";

export interface TriangleRule {
  readonly points: number;
  /** Three barycentric coordinates for each point. */
  readonly at: Float64Array;
  /** They sum to ½. */
  readonly weights: Float64Array;
}

const rules: TriangleRule[] = [];

/**
 * An n × n Gauss rule, exact to degree 2n − 2. It is collapsed at corner 0, where outer elements have their apex at
 * infinity, so that their integrands are smooth in its coordinates.
 */
export function triangleRule(n: number): TriangleRule {
  if (rules[n]) return rules[n];
  const line = gaussRule(n);
  const at = new Float64Array(3 * n * n);
  const weights = new Float64Array(n * n);
  for (let q = 0; q < n * n; q++) {
    const t = line.nodes[Math.floor(q / n)];
    const s = line.nodes[q % n];
    at[3 * q] = 1 - t;
    at[3 * q + 1] = t * (1 - s);
    at[3 * q + 2] = t * s;
    weights[q] = t * line.weights[Math.floor(q / n)] * line.weights[q % n];
  }
  rules[n] = { points: n * n, at, weights };
  return rules[n];
}

const shapes: Shapes[][] = [];

/** The basis of an order at the points of `triangleRule(n)`. */
export function shapesAt(order: number, n: number): Shapes {
  shapes[order] ??= [];
  shapes[order][n] ??= tabulate(order, triangleRule(n).at);
  return shapes[order][n];
}

import { doubles } from "../../base/pool.ts";
import { lasting } from "../../base/wasm.ts";
import { PARAMETRIC } from "../../mesh/refined/coarse-mesh.ts";
import type { Elements } from "../../mesh/refined/elements.ts";
import { gaussRule, type LineRule } from "../../solvers/numerics/gauss.ts";
import { jacobiSeries, MAX_ORDER, type Shapes, tabulate } from "./basis.ts";
import { CENTROID } from "./geometry.ts";

export interface TriangleRule {
  readonly points: number;
  /** Three barycentric coordinates for each point. */
  readonly at: Float64Array;
  /** They sum to ½. */
  readonly weights: Float64Array;
}

const INSET = 1e-11;

const rules: TriangleRule[] = [];

/**
 * An n × n Gauss rule, exact to degree 2n − 2. It is collapsed at corner 0, where outer elements have their apex at
 * infinity, so that their integrands are smooth in its coordinates.
 */
export function triangleRule(n: number): TriangleRule {
  rules[n] ??= collapsedRule(gaussRule(n), lasting);
  return rules[n];
}

/** The n of the rule that gives so many digits on an outer element, whose integrands have a pole at infinity, or 0. */
export function outerRuleSide(elements: Elements, element: number, digits: number): number {
  if (!elements.isOuter(element) || elements.reachesInfinity(element)) return 0;
  return Math.min(MAX_ORDER + 2, Math.ceil(digits / (-2 * Math.log10(elements.decayByInfinity(element)))));
}

/** How much of its coarse triangle's width an element spans. */
export function shareOfCoarse(elements: Elements, element: number): number {
  let share = 0;
  for (let k = 0; k < 3; k++) {
    const a = elements.coordinate(3 * element, k);
    const b = elements.coordinate(3 * element + 1, k);
    const c = elements.coordinate(3 * element + 2, k);
    share = Math.max(share, Math.max(a, b, c) - Math.min(a, b, c));
  }
  return share;
}

/**
 * The n of the rule that follows a parametric curve to 13 digits on an element, or 0. The error of a shorter rule is in
 * proportion to the curve's high powers, while the estimate sees only their squares, and so would miss it on a flat curve.
 */
export function curveRuleSide(elements: Elements, element: number): number {
  if (elements.coarse.curved[elements.coarseTriangle[element]] !== PARAMETRIC) return 0;
  // The Chebyshev coefficients of a span fall by about 4 with each degree, and faster on a share of it.
  return Math.ceil(13 / (2 * Math.log10(4 / shareOfCoarse(elements, element))));
}

/** Lobatto's rule on 0..1, exact to degree 2n − 3. Its ends lie just inside, on their own side of any jump there. */
export function lobattoRule(n: number): LineRule {
  const [value, slope] = [new Float64Array(n), new Float64Array(n)];
  const nodes = Float64Array.from({ length: n }, (_, k) => -Math.cos((Math.PI * k) / (n - 1)));
  const weights = nodes.map((_, k) => {
    for (let step = 0; step < 8; step++) {
      jacobiSeries(n - 1, 0, nodes[k], value, slope);
      nodes[k] += ((1 - nodes[k] ** 2) * slope[n - 1]) / (n * (n - 1) * value[n - 1]);
    }
    return 1 / (n * (n - 1) * value[n - 1] ** 2);
  });
  return { nodes: nodes.map((z) => Math.min(1 - INSET, Math.max(INSET, (1 + z) / 2))), weights };
}

/** `line` runs away from corner 0, and `across` runs parallel to the side opposite. */
export function collapsedRule(line: LineRule, allocate = doubles, across = line): TriangleRule {
  const [m, n] = [line.nodes.length, across.nodes.length];
  const at = allocate(3 * m * n);
  const weights = allocate(m * n);
  const { nodes, weights: along } = across;
  for (let i = 0, q = 0; i < m; i++) {
    const t = line.nodes[i];
    for (let j = 0; j < n; j++, q++) {
      at[3 * q] = 1 - t;
      at[3 * q + 1] = t * (1 - nodes[j]);
      at[3 * q + 2] = t * nodes[j];
      weights[q] = t * line.weights[i] * along[j];
    }
  }
  return { points: m * n, at, weights };
}

const shapes: Shapes[][] = [];

/** The basis of an order at the points of `triangleRule(n)`. */
export function shapesAt(order: number, n: number): Shapes {
  shapes[order] ??= [];
  shapes[order][n] ??= tabulate(order, triangleRule(n).at);
  return shapes[order][n];
}

const centred: Shapes[] = [];

export function shapesAtCentre(order: number): Shapes {
  centred[order] ??= tabulate(order, CENTROID);
  return centred[order];
}

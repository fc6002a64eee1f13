import type { Measure } from "../forms/discretisation.ts";
import { integrate, PatchEvaluator } from "../forms/patches.ts";
import type { Integral } from "../forms/quantities.ts";
import { gaussRule } from "../solvers/gauss.ts";
import { Patcher } from "./patches.ts";
import type { Space } from "./space.ts";

/** The polynomial through values at the Gauss points, in barycentric form. */
function interpolate(points: number, values: Float64Array, s: number): number {
  const { nodes, weights } = gaussRule(points);
  let above = 0;
  let below = 0;
  for (let q = 0; q < points; q++) {
    if (s === nodes[q]) return values[q];
    const factor = ((q % 2 ? -1 : 1) * Math.sqrt(nodes[q] * (1 - nodes[q]) * weights[q])) / (s - nodes[q]);
    above += factor * values[q];
    below += factor;
  }
  return above / below;
}

/** The stretches of [0, 1] on which that polynomial is positive, as pairs of ends. */
function positiveStretches(points: number, values: Float64Array): number[] {
  const { nodes } = gaussRule(points);
  let positive = interpolate(points, values, 0) > 0;
  const ends = positive ? [0] : [];
  for (let q = 0; q <= points; q++) {
    if ((q < points ? values[q] : interpolate(points, values, 1)) > 0 === positive) continue;
    let low = q > 0 ? nodes[q - 1] : 0;
    let high = q < points ? nodes[q] : 1;
    for (let step = 0; step < 26; step++) {
      const middle = (low + high) / 2;
      if (interpolate(points, values, middle) > 0 === positive) low = middle;
      else high = middle;
    }
    ends.push((low + high) / 2);
    positive = !positive;
  }
  if (positive) ends.push(1);
  return ends;
}

export function measureIntegral(space: Space, { over, of, integrand, positivePart }: Integral): Measure {
  const patcher = new Patcher(space, of);
  const patches = patcher.over(over);
  const evaluator = new PatchEvaluator(of.length, integrand, patches);
  if (!positivePart) return (x, t, gradient) => integrate(evaluator, patches, x, t, gradient);
  if (typeof over !== "object" || "point" in over || "regions" in over) {
    throw new RangeError("Only an integral over edges can have a positive part.");
  }
  const sides = patcher.sides(over.edges);
  return (x, t, gradient) => {
    let total = 0;
    for (let k = 0; k < patches.length; k++) {
      const whole = evaluator.evaluate(patches[k], x, t);
      const ends = positiveStretches(patches[k].points, evaluator.values);
      if (ends[1] - ends[0] === 1) {
        total += whole;
        if (gradient) evaluator.addResidual(patches[k], gradient);
        continue;
      }
      for (let i = 0; i < ends.length; i += 2) {
        total += integrate(evaluator, [patcher.onSide(sides[k], ends[i], ends[i + 1])], x, t, gradient);
      }
    }
    return total;
  };
}

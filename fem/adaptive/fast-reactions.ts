import type { Sample } from "../../forms/discretisation.ts";
import { type Patch, PatchEvaluator } from "../../forms/patches.ts";
import { isVolume, regionsOf } from "../../forms/selection.ts";
import type { Field } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { locate, locateElement } from "../../mesh/refined/locate.ts";
import { functionCount, MAX_ORDER } from "../element/basis.ts";
import { CENTROID } from "../element/geometry.ts";
import { shapesAtCentre } from "../element/quadrature.ts";
import { Patcher } from "../patches.ts";
import type { Space } from "../space.ts";
import { NORM_SIZE, topDegreeGram } from "./spectrum.ts";
import { SAFETY } from "./tuning.ts";

// The energy norm caps the weight of a fast reaction, since the adjoints of its species cancel in its rate. They do not for
// the value of a trace species at a point. The reaction then decides that value by itself, as a projection on the element.
// So on an element with a probe, the adjoints are first summed as the reaction weighs them, and that sum has no cap.

/** A nonlinear reaction at the centres of the elements with probes. */
interface Reaction {
  /** The place of each operand among the fields. */
  readonly fields: readonly number[];
  readonly patches: ReadonlyMap<number, Patch>;
  readonly evaluator: PatchEvaluator;
}

const coefficients = new Float64Array(functionCount(MAX_ORDER));
const summed = new Float64Array(functionCount(MAX_ORDER));

/** The norm of the top degree of a function's gradient, on the reference triangle. */
function topNorm(order: number, values: Float64Array): number {
  const [gram, first, n] = [topDegreeGram(order), functionCount(order - 1), order + 1];
  let sum = 0;
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++) sum += values[first + i] * gram[i * n + j] * values[first + j];
  return Math.sqrt(Math.max(0, sum));
}

/** Estimates the error of the values that fast reactions decide at probes. */
export class FastReactions {
  private readonly reactions: Reaction[] = [];
  private readonly probed = new Set<number>();

  constructor(
    private readonly space: Space,
    points: ReadonlySet<Point>,
  ) {
    const { layout, elements, order } = space;
    for (const form of layout.problem.terms) {
      if (form.kind !== "form" || form.linear || form.timeOrder || !isVolume(form.over)) continue;
      if (!form.of.every((operand): operand is Field => operand.kind === "field")) continue;
      for (const point of this.reactions.length === 0 ? points : []) {
        const found = locate(elements.coarse, point);
        if (found) this.probed.add(locateElement(elements, found).element);
      }
      const patcher = new Patcher(space, form.of);
      const some = patcher.elements(regionsOf(form.over)).filter((element) => this.probed.has(element));
      const patches = new Map(
        some.map((k) => [k, patcher.inElement(k, CENTROID, Float64Array.of(1), shapesAtCentre(order[k]))]),
      );
      const evaluator = new PatchEvaluator(form.of.length, form.integrand, [...patches.values()]);
      this.reactions.push({ fields: form.of.map((field) => layout.fieldIndex(field)), patches, evaluator });
    }
  }

  /** Calls `add` with what the error of field f brings to each output. That field has these `norms` and `decays`. */
  visit(
    sample: Sample,
    f: number,
    norms: Float64Array,
    decays: Float64Array,
    add: (element: number, output: number, error: number) => void,
  ): void {
    const { space } = this;
    for (const element of this.probed) {
      const order = space.order[element];
      const weights = this.weightsOn(element, f, sample).map((entry) => entry / (3 * order) ** 2);
      const diffusing = norms
        .subarray(NORM_SIZE * element, NORM_SIZE * element + 4)
        .reduce((sum, each) => sum + each * each, 0);
      if (!(diffusing > 0 && Math.abs(weights[f]) > diffusing)) continue;
      const tops = sample.primal.map((x) => {
        space.gather(space.fields[f], element, x, coefficients, !sample.perturbation);
        return topNorm(order, coefficients);
      });
      const missing = (Math.hypot(...tops) * decays[element]) / Math.sqrt(1 - decays[element] ** 2);
      sample.duals.forEach((dual, output) => {
        const parts = dual.map((z) => {
          summed.fill(0);
          weights.forEach((weight, g) => {
            if (weight === 0 || !space.gather(space.fields[g], element, z, coefficients, false)) return;
            for (let i = 0; i < functionCount(order); i++) summed[i] += weight * coefficients[i];
          });
          return topNorm(order, summed);
        });
        add(element, output, SAFETY * missing * Math.hypot(...parts));
      });
    }
  }

  /** The derivative of each field's equation by field f, from all reactions together. */
  private weightsOn(element: number, f: number, { primal, state = primal[0], time = 0 }: Sample): Float64Array {
    const weights = new Float64Array(this.space.fields.length);
    for (const { fields, patches, evaluator } of this.reactions) {
      const patch = patches.get(element);
      if (!patch || !fields.includes(f)) continue;
      evaluator.linearise(patch, state, time);
      for (const [i, g] of fields.entries()) weights[g] += evaluator.jacobianAt(i, fields.indexOf(f));
    }
    return weights;
  }
}

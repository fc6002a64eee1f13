import { doubles } from "../../base/pool.ts";
import type { Sample } from "../../forms/discretisation.ts";
import { type Patch, PatchEvaluator } from "../../forms/patches.ts";
import { isVolume, regionsOf } from "../../forms/selection.ts";
import type { Integrand, WeakForm } from "../../forms/terms.ts";
import { functionCount, MAX_ORDER } from "../element/basis.ts";
import { shapesAt, triangleRule } from "../element/quadrature.ts";
import { Patcher } from "../patches.ts";
import type { Space } from "../space.ts";
import { NORM_SIZE } from "./spectrum.ts";

// An element with a corner at infinity holds a harmonic field well. Storage, a reaction or a flow bends that field at
// some length L. If L lies beyond the element's quadrature points, the solution's top degrees show nothing of it. So
// the work W of those terms against the adjoint counts as error. With E the energy of diffusion on an element that
// begins at the radius r, W/E is about (r/L)². The flux is then short by the part r/L in an axisymmetric cell, which
// adds √(WE), and by any amount in a planar one, which adds E.

/** A term other than plain diffusion, with its patch of quadrature points on each element at infinity. */
interface Bending {
  readonly form: WeakForm;
  readonly patches: ReadonlyMap<number, Patch>;
  readonly evaluator: PatchEvaluator;
}

/** Keeps the rows that a field's value tests, since only they set a length. The rest are diffusion or constraints. */
function testedByValues({ of, integrand }: WeakForm): Integrand {
  const others = of.flatMap(({ kind }, k) => (kind === "field" ? [] : k));
  return (at, residual, jacobian) => {
    integrand(at, residual, jacobian);
    for (const k of others) {
      residual[k] = 0;
      jacobian.fill(0, k * of.length, (k + 1) * of.length);
    }
  };
}

function stiffnessOf(norms: Float64Array, element: number): number {
  return norms.subarray(NORM_SIZE * element, NORM_SIZE * element + 4).reduce((sum, entry) => sum + entry * entry, 0);
}

/** Estimates the error of the elements at infinity, where a field bends beyond their last quadrature point. */
export class FarTips {
  private readonly tips: number[] = [];
  private readonly bendings: Bending[] = [];
  private readonly load: Float64Array;
  private readonly coefficients = new Float64Array(functionCount(MAX_ORDER));

  constructor(private readonly space: Space) {
    const { elements, layout, order } = space;
    for (let element = 0; element < elements.count; element++)
      if (elements.reachesInfinity(element)) this.tips.push(element);
    for (const form of this.tips.length > 0 ? layout.problem.terms : []) {
      if (form.kind !== "form" || form.of.every(({ kind }) => kind !== "field")) continue;
      const { over, of } = form;
      if (!isVolume(over)) continue;
      const patcher = new Patcher(space, of);
      const patches = new Map<number, Patch>();
      for (const element of patcher.elements(regionsOf(over))) {
        if (!elements.reachesInfinity(element)) continue;
        const { at, weights } = triangleRule(order[element] + 2);
        patches.set(element, patcher.inElement(element, at, weights, shapesAt(order[element], order[element] + 2)));
      }
      const evaluator = new PatchEvaluator(of.length, testedByValues(form), [...patches.values()]);
      if (patches.size > 0) this.bendings.push({ form, patches, evaluator });
    }
    this.load = doubles(this.bendings.length > 0 ? space.size : 0);
  }

  /** Calls `add` with each element's error in each output, and with L/r, the distance at which the fields bend. */
  visit(
    sample: Sample,
    norms: readonly Float64Array[],
    add: (element: number, output: number, error: number, distance: number) => void,
  ): void {
    const { load, space } = this;
    for (const element of this.bendings.length > 0 ? this.tips : []) {
      load.fill(0);
      for (const bending of this.bendings) this.addLoad(bending, element, sample);
      const bent = space.fields.flatMap(({ unknowns }, f) => {
        const own = unknowns.subarray(space.start[element], space.start[element + 1]);
        return own.some((unknown) => unknown >= 0 && load[unknown] !== 0) ? f : [];
      });
      if (bent.length === 0) continue;
      const loaded: number[] = [];
      for (let i = 0; i < load.length; i++) if (load[i] !== 0) loaded.push(i);
      const primal = bent.map((f) => this.energyNorm(f, element, sample.primal[0], norms[f]));
      // Where these terms already outweigh diffusion, a small W means that they nearly cancel, and not that L is far.
      const outweigh = bent.some((f) => norms[f][NORM_SIZE * element + 4] > stiffnessOf(norms[f], element));
      const furthest = outweigh ? 1 : Number.POSITIVE_INFINITY;
      sample.duals.forEach(([dual], output) => {
        const work = Math.abs(loaded.reduce((sum, i) => sum + dual[i] * load[i], 0));
        const energy = bent.reduce((sum, f, k) => sum + primal[k] * this.energyNorm(f, element, dual, norms[f]), 0);
        const error = work + (space.layout.problem.axisymmetric ? Math.sqrt(work * energy) : energy);
        // A field that is not fixed at infinity may have no gradient. Then W exceeds E, and the ratio is inverted.
        if (error > 0)
          add(element, output, error, Math.min(furthest, Math.sqrt(Math.max(energy / work, work / energy))));
      });
    }
  }

  private addLoad({ form, patches, evaluator }: Bending, element: number, sample: Sample): void {
    const { primal, perturbation, state = primal[0], time = 0, rate = 0 } = sample;
    const patch = patches.get(element);
    const factor = form.timeOrder ? rate ** form.timeOrder : 1;
    if (!patch || factor === 0) return;
    if (!perturbation && !form.timeOrder) {
      evaluator.evaluate(patch, primal[0], time);
      evaluator.addResidual(patch, this.load);
      return;
    }
    const { unknowns, operands } = patch;
    const size = unknowns.length;
    const change = Float64Array.from(unknowns, (unknown) => (unknown < 0 ? 0 : factor * primal[0][unknown]));
    // The field at infinity (corner 0) has not changed yet, so storage acts on the difference from that value.
    for (const { first, count } of perturbation ? [] : operands) {
      change[first] = 0;
      for (let k = Math.min(3, count - 1); k > 0; k--) change[first + k] -= change[first + 1];
    }
    const matrix = doubles(size * size);
    evaluator.linearise(patch, state, time);
    evaluator.writeMatrix(patch, matrix, 0);
    for (let i = 0; i < size; i++) {
      if (unknowns[i] < 0) continue;
      for (let j = 0; j < size; j++) this.load[unknowns[i]] += matrix[i * size + j] * change[j];
    }
  }

  /** Roughly the energy norm of a field on an element, for diffusion alone, from the sizes of its coefficients. */
  private energyNorm(f: number, element: number, x: Float64Array, norms: Float64Array): number {
    const { space, coefficients } = this;
    if (!space.gather(space.fields[f], element, x, coefficients, false)) return 0;
    let squares = 0;
    for (let i = 1; i < functionCount(space.order[element]); i++)
      squares += (coefficients[i] - (i < 3 ? coefficients[0] : 0)) ** 2;
    return Math.sqrt((stiffnessOf(norms, element) * squares) / 4);
  }
}

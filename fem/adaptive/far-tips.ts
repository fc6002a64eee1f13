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

// A leaf with a corner at infinity holds a harmonic field well. Storage, a reaction or a flow bends that field at some
// length L, and if L lies beyond the leaf's quadrature points, the solution's spectrum shows nothing of it. So the work
// W of those terms on the leaf counts as error, beside the energy E of diffusion there. For a leaf that begins at the
// radius r, W/E is about (r/L)². The flux is then short by r/L in space, and by any amount in the plane.

/** One form on the leaves at infinity. */
interface Bending {
  readonly form: WeakForm;
  readonly patches: ReadonlyMap<number, Patch>;
  readonly evaluator: PatchEvaluator;
}

/** Only what is tested by a field's value brings in a length. The rest is a kind of diffusion, or a constraint. */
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

function stiffnessOf(norms: Float64Array, leaf: number): number {
  return norms.subarray(NORM_SIZE * leaf, NORM_SIZE * leaf + 4).reduce((sum, entry) => sum + entry * entry, 0);
}

/** What the leaves at infinity miss of fields that fade, or are carried off, further out than they can see. */
export class FarTips {
  private readonly tips: number[] = [];
  private readonly bendings: Bending[] = [];
  private readonly load: Float64Array;
  private readonly coefficients = new Float64Array(functionCount(MAX_ORDER));

  constructor(private readonly space: Space) {
    const { leaves, layout, order } = space;
    for (let leaf = 0; leaf < leaves.count; leaf++) if (leaves.reachesInfinity(leaf)) this.tips.push(leaf);
    for (const form of this.tips.length > 0 ? layout.problem.terms : []) {
      if (form.kind !== "form" || form.of.every(({ kind }) => kind !== "field")) continue;
      const { over, of } = form;
      if (!isVolume(over)) continue;
      const patcher = new Patcher(space, of);
      const patches = new Map<number, Patch>();
      for (const leaf of patcher.leaves(regionsOf(over))) {
        if (!leaves.reachesInfinity(leaf)) continue;
        const { at, weights } = triangleRule(order[leaf] + 2);
        patches.set(leaf, patcher.inLeaf(leaf, at, weights, shapesAt(order[leaf], order[leaf] + 2)));
      }
      const evaluator = new PatchEvaluator(of.length, testedByValues(form), [...patches.values()]);
      if (patches.size > 0) this.bendings.push({ form, patches, evaluator });
    }
    this.load = doubles(this.bendings.length > 0 ? space.size : 0);
  }

  /** Hands over each leaf's error in each output, and about how many times further out than the leaf the fields bend. */
  visit(
    sample: Sample,
    norms: readonly Float64Array[],
    add: (leaf: number, output: number, error: number, distance: number) => void,
  ): void {
    const { load, space } = this;
    for (const leaf of this.bendings.length > 0 ? this.tips : []) {
      load.fill(0);
      for (const bending of this.bendings) this.addLoad(bending, leaf, sample);
      const bent = space.fields.flatMap(({ unknowns }, f) => {
        const own = unknowns.subarray(space.start[leaf], space.start[leaf + 1]);
        return own.some((unknown) => unknown >= 0 && load[unknown] !== 0) ? f : [];
      });
      if (bent.length === 0) continue;
      const loaded: number[] = [];
      for (let i = 0; i < load.length; i++) if (load[i] !== 0) loaded.push(i);
      const primal = bent.map((f) => this.energyNorm(f, leaf, sample.primal[0], norms[f]));
      // Where the terms outweigh diffusion already, little work means that they nearly cancel, and tells no length.
      const outweigh = bent.some((f) => norms[f][NORM_SIZE * leaf + 4] > stiffnessOf(norms[f], leaf));
      const furthest = outweigh ? 1 : Number.POSITIVE_INFINITY;
      sample.duals.forEach(([dual], output) => {
        const work = Math.abs(loaded.reduce((sum, i) => sum + dual[i] * load[i], 0));
        const energy = bent.reduce((sum, f, k) => sum + primal[k] * this.energyNorm(f, leaf, dual, norms[f]), 0);
        const error = work + (space.layout.problem.axisymmetric ? Math.sqrt(work * energy) : energy);
        // A level that nothing holds at infinity has no gradient, and its work shows the length the other way round.
        if (error > 0) add(leaf, output, error, Math.min(furthest, Math.sqrt(Math.max(energy / work, work / energy))));
      });
    }
  }

  private addLoad({ form, patches, evaluator }: Bending, leaf: number, sample: Sample): void {
    const { primal, perturbation, state = primal[0], time = 0, rate = 0 } = sample;
    const patch = patches.get(leaf);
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
    // Nothing has yet changed at infinity, so what is stored is the difference from the value there.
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

  /** Roughly the root of a field's energy of diffusion on a leaf, from the sizes of its coefficients. */
  private energyNorm(f: number, leaf: number, x: Float64Array, norms: Float64Array): number {
    const { space, coefficients } = this;
    if (!space.gather(space.fields[f], leaf, x, coefficients, false)) return 0;
    let squares = 0;
    for (let i = 1; i < functionCount(space.order[leaf]); i++)
      squares += (coefficients[i] - (i < 3 ? coefficients[0] : 0)) ** 2;
    return Math.sqrt((stiffnessOf(norms, leaf) * squares) / 4);
  }
}

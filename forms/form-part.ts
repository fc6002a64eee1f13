import { integers } from "../base/pool.ts";
import type { Part } from "../solvers/systems/assembly.ts";
import { mergedPatches } from "./merged-patches.ts";
import { batchOnRepeat, PatchBatch } from "./patch-batch.ts";
import { type Patch, PatchEvaluator, type PatchOperand } from "./patches.ts";
import { isVolume } from "./selection.ts";
import type { WeakForm } from "./terms.ts";

/** What kind of part a weak form makes, by any method. */
export function traitsOf(form: WeakForm): Pick<Part, "role" | "linear" | "symmetric" | "timeOrder"> {
  const { over, timeOrder = 0, symmetric = false } = form;
  const linear = (form.linear ?? false) || timeOrder > 0;
  const lumped = over === "nowhere" || (typeof over === "object" && "point" in over);
  const role = lumped || form.isPivoted ? "border" : isVolume(over) && linear && timeOrder === 0 ? "bulk" : "active";
  return { role, linear, symmetric, timeOrder };
}

/** A weak form as a part of the algebraic system. */
export function formPart(form: WeakForm, patches: readonly Patch[]): Part {
  const start = integers(patches.length + 1);
  for (let k = 0; k < patches.length; k++) start[k + 1] = start[k] + patches[k].unknowns.length;
  const index = integers(start[patches.length]);
  for (let k = 0; k < patches.length; k++) index.set(patches[k].unknowns, start[k]);
  const evaluator = new PatchEvaluator(form.of.length, form.integrand, patches);
  const traits = traitsOf(form);
  const batch = batchOnRepeat(() =>
    traits.linear ? undefined : PatchBatch.of(form.of.length, form.integrand, patches, true),
  );
  return {
    start,
    index,
    ...traits,
    addResidual(x, t, out) {
      if (batch()?.integrate(x, t, out) !== undefined) return;
      for (const patch of patches) {
        evaluator.evaluate(patch, x, t);
        evaluator.addResidual(patch, out);
      }
    },
    writeMatrices(x, t, out) {
      const all = batch();
      if (all) return all.writeMatrices(x, t, out);
      let offset = 0;
      for (const patch of patches) {
        evaluator.linearise(patch, x, t);
        evaluator.writeMatrix(patch, out, offset);
        offset += patch.unknowns.length ** 2;
      }
    },
    project: form.isUniform ? (combinations) => formPart(form, mergedPatches(patches, combinations)) : undefined,
    pairAlike(visit) {
      for (const { unknowns, operands } of patches) {
        for (const { first, count, table } of operands) {
          const isAlike = (other: PatchOperand): boolean =>
            other.count === count && other.table.every((value, k) => value === table[k]);
          const like = operands.find(isAlike)?.first ?? first;
          for (let i = 1; i < count && like !== first; i++) visit(unknowns[like + i], unknowns[first + i]);
        }
      }
    },
  };
}

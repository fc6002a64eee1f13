import { checkMemory } from "../../base/memory.ts";
import type { Discretisation, Method } from "../../forms/discretisation.ts";
import { checkUnknowns, type FixedMesh, fullPass, resultOf } from "../../forms/fixed-mesh.ts";
import type { Problem } from "../../forms/terms.ts";
import { BYTES_PER_ENTRY } from "../adaptive/tuning.ts";
import { Corners } from "../corners.ts";
import { FiniteElements } from "../discretise.ts";
import { functionCount } from "../element/basis.ts";
import { Layout } from "../layout.ts";
import { Space } from "../space.ts";
import { blocksOf } from "../tensor/blocks.ts";
import { TensorElements } from "../tensor/discretise.ts";
import { TensorSpace } from "../tensor/space.ts";
import { planRow, rowOf } from "./row.ts";
import { planTriangles, quartered } from "./triangles.ts";

/** A triangle takes about this much for its corners, its neighbours and its numbering. */
const BYTES_PER_TRIANGLE = 200;

/** Refuses a mesh that is too large, and otherwise returns the function that makes it. */
export function planElements(problem: Problem, fixed: FixedMesh): () => Discretisation {
  const { order } = fixed;
  const layout = new Layout(problem);
  const blocks = problem.mesh.oneDimensional ? blocksOf(problem.mesh, true) : null;
  if (blocks) {
    const cuts = planRow(layout, blocks, fixed);
    return () => new TensorElements(new TensorSpace(layout, rowOf(blocks, cuts, order)), null);
  }
  const planned = planTriangles(layout, fixed);
  return () => {
    const count = planned.elements.count * 4 ** planned.quarterings;
    const entries = functionCount(order) ** 2 * layout.fields.length;
    checkMemory(count * (BYTES_PER_TRIANGLE + BYTES_PER_ENTRY * entries), Math.ceil((count * order * order) / 2));
    const space = new Space(layout, { elements: quartered(planned), order: new Uint8Array(count).fill(order) });
    return new FiniteElements(space, new Corners(layout));
  };
}

/** The finite-element method on one quasi-uniform mesh, with one order throughout. */
export function onFixedElements(fixed: FixedMesh): Method {
  return (problem, study, { onProgress }) => {
    const on = planElements(problem, fixed)();
    checkUnknowns(on.size);
    onProgress?.({ pass: 1, unknowns: on.size });
    return resultOf(fullPass(study, on), on.size);
  };
}

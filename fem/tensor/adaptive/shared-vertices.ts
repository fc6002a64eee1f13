// A vertex between two Dirichlet edges gives all its flux to one of them, whatever the order. What it takes from the other is
// the gradient of the solution across that edge, times half the side of its element there, times the step of the adjoint.

import type { Sample } from "../../../forms/discretisation.ts";
import { MAX_ORDER } from "../../element/basis.ts";
import type { FieldSpace } from "../../space.ts";
import { AXES } from "../blocks.ts";
import { CHANNELS } from "../integrands.ts";
import type { TensorSpace } from "../space.ts";
import type { Couplings } from "./couplings.ts";
import { elementsAt, type Singularity } from "./singular.ts";

const coefficients = new Float64Array((MAX_ORDER + 1) ** 2);

/** The largest change of a field from vertex to vertex along an axis of an element. */
function riseOf(
  space: TensorSpace,
  field: FieldSpace,
  vectors: readonly Float64Array[],
  lifted: boolean,
  element: number,
  axis: number,
): number {
  const width = space.grid.order(element, 1) + 1;
  const [step, across] = axis === 0 ? [width, 1] : [1, width];
  const rises = vectors.map((x) => {
    space.gather(field, element, x, coefficients, lifted);
    return Math.max(...[0, across].map((at) => Math.abs(coefficients[at + step] - coefficients[at])));
  });
  return Math.hypot(...rises);
}

/** Calls `add` with about twice the misplaced flux, for each element, axis and output. The vertex lies at `end` of that axis. */
export function visitSharedVertices(
  space: TensorSpace,
  singularities: readonly Singularity[],
  couplings: Couplings,
  sample: Sample,
  add: (at: { element: number; axis: number; end: number }, output: number, error: number) => void,
): void {
  const { grid, fields } = space;
  for (const vertex of singularities.filter(({ shared }) => shared)) {
    for (const element of elementsAt(grid, vertex)) {
      couplings.moveTo(element, sample);
      for (const axis of AXES) {
        const end = Number(grid.axes[axis].lineAt(grid.index(element, axis), 1) === vertex.lines[axis]);
        fields.forEach((field, f) => {
          const normal = CHANNELS * f + 2 - axis;
          const rise = riseOf(space, field, sample.primal, !sample.perturbation, element, 1 - axis);
          const flux =
            field.layout.constraints.length > 1
              ? Math.abs(couplings.entries[normal * (couplings.count + 1)]) * rise
              : 0;
          for (const [output, dual] of sample.duals.entries())
            add({ element, axis, end }, output, flux * riseOf(space, field, dual, false, element, axis));
        });
      }
    }
  }
}

import type { WeakForm } from "../forms/terms.ts";
import { addProduct, type Part, SYMMETRIC_BULK } from "../solvers/systems/assembly.ts";
import { topDegreeGram } from "./adaptive/spectrum.ts";
import { functionCount } from "./element/basis.ts";
import { FRAME_SIZE } from "./element/geometry.ts";
import { atCentres, framesAtCentres } from "./patches.ts";
import type { Space } from "./space.ts";

/** The viscosity as a part of speed × wavelength. It is small enough for the error estimate to cover its bias. */
const STRENGTH = 0.3;

/**
 * Local projection stabilisation of convection (Becker and Braack 2001): a viscosity that acts only on the top degree
 * of each element. Its effect falls as fast as that degree does, so the order of convergence is kept.
 */
export function stabilisationPart(space: Space, form: WeakForm): Part {
  const { of } = form;
  const [carried] = of;
  if (carried.kind !== "field") throw new RangeError("The first operand of a convective form must be its field.");
  const { unknowns } = space.of(carried);
  const { elements, patches, evaluator } = atCentres(space, form);
  const zero = new Float64Array(space.size);
  const frames = framesAtCentres(space);
  const start = [0];
  const index: number[] = [];
  const values: number[] = [];
  elements.forEach((element, k) => {
    const order = space.order[element];
    const frame = frames.subarray(FRAME_SIZE * element);
    evaluator.linearise(patches[k], zero, 0);
    const crossing = [2, 4].map((row) =>
      of.reduce(
        (sum, operand, j) =>
          operand.kind === "derivative"
            ? sum + evaluator.jacobianAt(0, j) * frame[row + Number(operand.along === "y")]
            : sum,
        0,
      ),
    );
    const viscosity = viscosityOf(Math.hypot(...crossing), order);
    start.push(
      index.push(...unknowns.subarray(space.start[element] + functionCount(order - 1), space.start[element + 1])),
    );
    for (const entry of topDegreeGram(order)) values.push(viscosity * entry);
  });
  return constantPart(start, index, values);
}

/** The viscosity of an element, from the speed across it, both in its own coordinates. */
export function viscosityOf(crossing: number, order: number): number {
  return (STRENGTH * crossing) / (3 * order);
}

/** Symmetric blocks with these entries. */
export function constantPart(start: readonly number[], index: readonly number[], values: readonly number[]): Part {
  const blocks = { start: Int32Array.from(start), index: Int32Array.from(index) };
  const matrices = Float64Array.from(values);
  return {
    ...blocks,
    ...SYMMETRIC_BULK,
    addResidual: (x, _, out) => addProduct(blocks, matrices, x, out),
    writeMatrices: (_x, _t, out) => out.set(matrices),
  };
}

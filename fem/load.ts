import { selectRegions } from "../forms/selection.ts";
import type { Field, Regions } from "../forms/terms.ts";
import { type Part, SYMMETRIC_BULK } from "../solvers/systems/assembly.ts";
import { functionCount, MAX_ORDER } from "./element/basis.ts";
import { FRAME_SIZE, STRAIGHT_SIZE, writeFrames, writeStraightFrame } from "./element/geometry.ts";
import { curveRuleSide, shapesAt, triangleRule } from "./element/quadrature.ts";
import type { Space } from "./space.ts";

const moments: Float64Array[] = [];

/** ∫ λₖ·(shape function i) over the reference triangle, at 3i + k. */
function momentsOf(order: number): Float64Array {
  const { points, at, weights } = triangleRule(order + 2);
  const { value } = shapesAt(order, order + 2);
  const table = new Float64Array(3 * functionCount(order));
  for (let e = 0; e < table.length; e++) {
    for (let q = 0; q < points; q++) table[e] += weights[q] * at[3 * q + (e % 3)] * value[((e / 3) | 0) * points + q];
  }
  return table;
}

function integrateCurved({ elements, layout, order }: Space, element: number, out: Float64Array): void {
  const side = Math.max(order[element] + 2, curveRuleSide(elements, element));
  const { points, at, weights } = triangleRule(side);
  const { value } = shapesAt(order[element], side);
  const frames = new Float64Array(FRAME_SIZE * points);
  writeFrames(elements, element, at, frames);
  out.fill(0);
  for (let q = 0; q < points; q++) {
    const weight = weights[q] * frames[FRAME_SIZE * q + 6] * layout.sweep(frames[FRAME_SIZE * q]);
    for (let i = 0; i < functionCount(order[element]); i++) out[i] += weight * value[i * points + q];
  }
}

/** ∫ v over some regions, for each test function v of a field. */
function volumes(space: Space, field: Field, regions?: Regions): Float64Array {
  const { elements, layout, order, start } = space;
  const { unknowns, layout: own } = space.of(field);
  const chosen = selectRegions(layout.problem.mesh, regions);
  const total = new Float64Array(space.size);
  const local = new Float64Array(functionCount(MAX_ORDER));
  const frame = new Float64Array(STRAIGHT_SIZE);
  for (let element = 0; element < elements.count; element++) {
    const part = space.partOf(own, element);
    if (part < 0 || !chosen[elements.region(element)]) continue;
    const count = start[element + 1] - start[element];
    if (elements.coarse.curved[elements.coarseTriangle[element]]) integrateCurved(space, element, local);
    else {
      moments[order[element]] ??= momentsOf(order[element]);
      const table = moments[order[element]];
      writeStraightFrame(elements, element, layout, 1, frame);
      for (let i = 0; i < count; i++)
        local[i] = frame[4] * table[3 * i] + frame[5] * table[3 * i + 1] + frame[6] * table[3 * i + 2];
    }
    for (let i = 0, k = start[element]; i < count; i++, k++) if (unknowns[k] >= 0) total[unknowns[k]] += local[i];
    if (own.levels[part] >= 0) total[own.levels[part]] += local[0] + local[1] + local[2];
  }
  return total;
}

/** ∫ c·v for a constant c. It has no matrix, so it is one vector, where a general form keeps a patch for each element. */
export function loadPart(space: Space, field: Field, constant: number, regions?: Regions): Part {
  const load = volumes(space, field, regions);
  return {
    start: new Int32Array(1),
    index: new Int32Array(0),
    ...SYMMETRIC_BULK,
    addResidual(_x, _t, out) {
      for (let i = 0; i < load.length; i++) out[i] += constant * load[i];
    },
    writeMatrices: () => undefined,
  };
}

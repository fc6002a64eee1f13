import { INITIAL_INSET, interpolatedStarts } from "../forms/terms.ts";
import { SIDE_END, SIDE_START } from "../mesh/refined/topology.ts";
import { gaussRule } from "../solvers/numerics/gauss.ts";
import { alongSide, MAX_ORDER, projectValues, sideFunction } from "./element/basis.ts";
import { FRAME_SIZE, framesOf } from "./element/geometry.ts";
import type { Space } from "./space.ts";
import { writeCoefficients } from "./unknowns.ts";

const projected = new Float64Array(MAX_ORDER + 1);

/**
 * Writes into x the initial values that vary with position, as they are along the sides of the elements. That is enough
 * for Newton's method, and a transient corrects it to the true projection.
 */
export function interpolateInitial(space: Space, x: Float64Array): Float64Array {
  const { elements, start } = space;
  for (const [field, initial] of interpolatedStarts(space.layout.problem)) {
    const own = space.of(field);
    const coefficients = new Float64Array(own.unknowns.length);
    const vertices: [number, number][] = [];
    for (let element = 0; element < elements.count; element++) {
      const part = space.partOf(own.layout, element);
      for (let k = 0; k < 3 && part >= 0; k++) {
        const order = space.sideOrder(3 * element + k);
        const along = [0, 1, ...gaussRule(order + 2).nodes];
        const at = alongSide(k, along).map((coordinate) => coordinate + INITIAL_INSET * (1 / 3 - coordinate));
        const frames = framesOf(elements, element, at);
        const region = elements.region(element);
        const values = along.map((_, q) => initial(frames[FRAME_SIZE * q], frames[FRAME_SIZE * q + 1], region));
        projectValues(order, values, projected);
        for (let degree = 0; degree <= order; degree++) {
          const shape = degree > 1 ? sideFunction(k, degree) : (degree === 0 ? SIDE_START : SIDE_END)[k];
          coefficients[start[element] + shape] = projected[degree];
        }
        vertices.push([start[element] + k, part]);
      }
    }
    writeCoefficients(own, coefficients, vertices, x);
  }
  return x;
}

import { INITIAL_INSET, interpolatedStarts } from "../../forms/terms.ts";
import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { MAX_ORDER, projectValues } from "../element/basis.ts";
import { writeCoefficients } from "../unknowns.ts";
import { AXES } from "./blocks.ts";
import type { TensorSpace } from "./space.ts";

const projected = new Float64Array(MAX_ORDER + 1);

function placesFor(order: number): number[] {
  return order === 0 ? [0.5] : [INITIAL_INSET, 1 - INITIAL_INSET, ...gaussRule(order + 2).nodes];
}

/** The coefficients along one axis, from the values at `placesFor(order)`. */
function coefficientsOf(order: number, values: readonly number[]): Float64Array {
  projectValues(order, values, projected);
  return projected.slice(0, order + 1);
}

/** Writes into x the initial values that vary with position, projected along one axis and then along the other. */
export function interpolateInitial(space: TensorSpace, x: Float64Array): Float64Array {
  const { grid, start } = space;
  for (const [field, initial] of interpolatedStarts(space.layout.problem)) {
    const own = space.of(field);
    const coefficients = new Float64Array(own.unknowns.length);
    const vertices: [number, number][] = [];
    for (const element of grid.elements) {
      const part = space.partOf(own.layout, element);
      if (part < 0) continue;
      const [first, second] = AXES.map((axis) => grid.order(element, axis));
      const rows = placesFor(first).map((s) =>
        coefficientsOf(
          second,
          placesFor(second).map((t) => initial(...grid.pointAt(element, s, t), grid.region(element))),
        ),
      );
      for (let b = 0; b <= second; b++) {
        const column = rows.map((row) => row[b]);
        for (const [a, value] of coefficientsOf(first, column).entries()) {
          const entry = start[element] + a * (second + 1) + b;
          coefficients[entry] = value;
          if (a < 2 && b < 2) vertices.push([entry, part]);
        }
      }
    }
    writeCoefficients(own, coefficients, vertices, x);
  }
  return x;
}

import type { Dynamics } from "./dynamics.ts";
import type { Mode } from "./modes.ts";

/** The shift lies this part of a rate away from it, so that its matrix is nearly singular but has no zero pivot. */
const OFFSET = 1e-6;

/** The whole left eigenvector w of a mode, with Jᵀ w = λ Mᵀ w, by two steps of inverse iteration about the state x. */
export function leftMode(dynamics: Dynamics, x: Float64Array, { rate, shape }: Mode): Float64Array {
  const { system, weights, assembly } = dynamics;
  const solver = system.complete(system.factorise(x, 0, -rate * (1 - OFFSET)));
  // This load has a positive product with the mode, so the solution cannot miss it.
  const load = shape.map((value, i) => value * weights[i] ** 2);
  const first = dynamics.scatter(load, new Float64Array(assembly.size));
  solver.solve(first, true);
  const second = dynamics.storedAdjoint(first, OFFSET * rate);
  solver.solve(second, true);
  return second;
}

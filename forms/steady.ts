import type { LinearSolver } from "../solvers/assembly.ts";
import { dot } from "../solvers/dot.ts";
import type { SteadyState } from "../solvers/steady-state.ts";
import type { Measure, Outputs, Pass } from "./discretisation.ts";

/** Beyond this many outputs, several share one adjoint solve. */
const MOST_DUALS = 16;

/** A fixed, patternless sign for each output, so that the adjoints of a group do not cancel. */
function signOf(k: number): number {
  const mixed = Math.imul(k ^ (k >>> 3), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) < 0 ? -1 : 1;
}

/** The derivatives of the outputs over their scales, gathered into a few vectors. Those of no weight are left out. */
export function scaledGradients(
  measures: readonly Measure[],
  { values, scales }: Outputs,
  x: Float64Array,
  t = 0,
  most = MOST_DUALS,
  rate?: Float64Array,
): Float64Array[] {
  const gradient = new Float64Array(x.length);
  const groups: Float64Array[] = [];
  let count = 0;
  measures.forEach((measure, k) => {
    if (Number.isNaN(values[k]) || !(scales[k] > 0 && Number.isFinite(scales[k]))) return;
    measure(x, t, gradient.fill(0), rate);
    if (gradient.every((entry) => entry === 0)) return;
    if (count < most) groups.push(new Float64Array(x.length));
    const group = groups[count % most];
    const factor = signOf(count++) / scales[k];
    for (let i = 0; i < x.length; i++) group[i] += factor * gradient[i];
  });
  return groups;
}

export function adjoints(solver: LinearSolver, gradients: readonly Float64Array[]): Float64Array[][] {
  return gradients.map((gradient) => {
    // They only weigh errors, for which a few digits do.
    solver.solve(gradient, true, 1e-4);
    return [gradient];
  });
}

/** Reads the outputs of a steady state. `scalesOf` may also correct the values that it is given. */
export function steadyPass<Result>(
  { x, solver, correction, noise }: SteadyState,
  measures: readonly Measure[],
  scalesOf: (values: Float64Array) => Float64Array,
  report: (values: Float64Array) => Result,
): Pass<Result> {
  const gradient = new Float64Array(x.length);
  const rounding = new Float64Array(measures.length);
  const values = Float64Array.from(measures, (measure, k) => {
    const value = measure(x, 0, gradient.fill(0));
    rounding[k] = Math.abs(dot(gradient, noise));
    return value - dot(gradient, correction);
  });
  const outputs = { values, scales: scalesOf(values) };
  return {
    outputs,
    report,
    samples: () => [{ primal: [x], duals: adjoints(solver, scaledGradients(measures, outputs, x)) }],
    otherError: rounding.reduce((most, error, k) => Math.max(most, error / outputs.scales[k] || 0), 0),
  };
}

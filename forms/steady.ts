import { doubles } from "../base/pool.ts";
import type { SteadyState } from "../solvers/nonlinear/steady-state.ts";
import { type SparseVector, sparseDot } from "../solvers/numerics/sparse-vector.ts";
import type { LinearSolver } from "../solvers/systems/assembly.ts";
import type { Measure, Outputs, Pass } from "./discretisation.ts";
import { gather, takeGradient } from "./gradients.ts";

/** Gradients of more entries than this, together, are worked out again when they are needed. */
const MOST_KEPT = 1e6;
/** If the bound on an output's relative rounding exceeds this, iterative refinement measures the rounding instead. */
const MOST_UNMEASURED_ROUNDING = 1e-10;

/** The derivatives of the outputs over their scales, gathered into a few vectors. Those of no weight are left out. */
export function scaledGradients(
  measures: readonly Measure[],
  outputs: Outputs,
  x: Float64Array,
  t = 0,
  rate?: Float64Array,
  shift = 0,
): Float64Array[] {
  const gradient = doubles(x.length);
  const gradientOf = (k: number): SparseVector => {
    measures[k](x, t, gradient, rate, shift);
    return takeGradient(measures[k], gradient);
  };
  return gather(gradientOf, outputs, x.length);
}

export function adjoints(solver: LinearSolver, gradients: readonly Float64Array[]): Float64Array[][] {
  return gradients.map((gradient) => {
    // Adjoints only weigh errors, so a few digits are enough.
    solver.solve(gradient, true, 1e-4);
    return [gradient];
  });
}

/** Reads the outputs of a steady state. `scalesOf` may also correct the values that it is given. */
export function steadyPass<Result>(
  { x, solver, correction, noise, refined }: SteadyState,
  measures: readonly Measure[],
  scalesOf: (values: Float64Array) => Float64Array,
  report: (values: Float64Array) => Result,
): Pass<Result> {
  const whole = doubles(x.length);
  const gradients: SparseVector[] = [];
  let entries = 0;
  const rounding = new Float64Array(measures.length);
  const values = rounding.map((_, k) => {
    const value = measures[k](x, 0, whole);
    const gradient = takeGradient(measures[k], whole);
    entries += gradient.index.length;
    if (entries <= MOST_KEPT) gradients.push(gradient);
    // The noise is one sample of the rounding, and the next may be larger.
    rounding[k] = 2 * Math.abs(sparseDot(gradient, noise));
    return value - sparseDot(gradient, correction);
  });
  const outputs = { values, scales: scalesOf(values) };
  const otherError = rounding.reduce((most, error, k) => Math.max(most, error / outputs.scales[k] || 0), 0);
  if (refined && otherError > MOST_UNMEASURED_ROUNDING) return steadyPass(refined(), measures, scalesOf, report);
  return {
    outputs,
    report,
    samples() {
      const scaled =
        entries <= MOST_KEPT ? gather((k) => gradients[k], outputs, x.length) : scaledGradients(measures, outputs, x);
      const linearisation = { x, t: 0, shift: 0, solver, measures, scales: outputs.scales };
      return [{ primal: [x], duals: adjoints(solver, scaled), linearisation }];
    },
    otherError,
  };
}

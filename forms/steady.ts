import { doubles } from "../base/pool.ts";
import type { Int } from "../base/wasm.ts";
import type { SteadyState } from "../solvers/nonlinear/steady-state.ts";
import { dot, isZero } from "../solvers/numerics/dot.ts";
import type { LinearSolver } from "../solvers/systems/assembly.ts";
import type { Measure, Outputs, Pass } from "./discretisation.ts";

/** Beyond this many outputs, several share one adjoint solve. */
const MOST_DUALS = 16;
/** Gradients of more entries than this, together, are worked out again when they are needed. */
const MOST_KEPT = 1e6;
/** If the bound on an output's relative rounding exceeds this, iterative refinement measures the rounding instead. */
const MOST_UNMEASURED_ROUNDING = 1e-10;

/** A fixed, patternless sign for each output, so that the adjoints of a group do not cancel. */
function signOf(k: number): number {
  const mixed = Math.imul(k ^ (k >>> 3), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) < 0 ? -1 : 1;
}

/** Weighs an output that shares an adjoint. Touching electrodes have opposite errors, which equal weights would cancel. */
function weightOf(round: number): number {
  return 1 + 1 / round;
}

/** Whether two vectors are equal, or opposite. A vector of zeros is like none. @wasm */
function areAlike(a: Float64Array, b: Float64Array): boolean {
  let sign: Int = 0;
  for (let i = 0; i < a.length; i++) {
    if (sign === 0 && a[i] !== 0) sign = a[i] === b[i] ? 1 : -1;
    if (a[i] !== (sign < 0 ? -b[i] : b[i])) return false;
  }
  return sign !== 0;
}

function addMultiple(factor: number, vector: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * vector[i];
}

function gather(gradientOf: (output: number) => Float64Array, { values, scales }: Outputs): Float64Array[] {
  const groups: Float64Array[] = [];
  let count = 0;
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k]) || !(scales[k] > 0 && Number.isFinite(scales[k]))) continue;
    const gradient = gradientOf(k);
    if (isZero(gradient)) continue;
    const scaled = doubles(gradient.length);
    addMultiple(signOf(count) / scales[k], gradient, scaled);
    // Outputs with the same gradient need only one adjoint. An anodic current often equals a total current.
    if (count <= MOST_DUALS && groups.some((group) => areAlike(group, scaled))) continue;
    if (count < MOST_DUALS) groups.push(scaled);
    else addMultiple(weightOf(Math.floor(count / MOST_DUALS)), scaled, groups[count % MOST_DUALS]);
    count++;
  }
  return groups;
}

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
  const gradientOf = (k: number): Float64Array => {
    measures[k](x, t, gradient.fill(0), rate, shift);
    return gradient;
  };
  return gather(gradientOf, outputs);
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
  const keeps = measures.length * x.length <= MOST_KEPT;
  const gradients: Float64Array[] = [];
  const rounding = new Float64Array(measures.length);
  const values = Float64Array.from(measures, (measure, k) => {
    const gradient = keeps || k === 0 ? doubles(x.length) : gradients[0].fill(0);
    const value = measure(x, 0, gradient);
    gradients.push(gradient);
    // The noise is one sample of the rounding, and the next may be larger.
    rounding[k] = 2 * Math.abs(dot(gradient, noise));
    return value - dot(gradient, correction);
  });
  const outputs = { values, scales: scalesOf(values) };
  const otherError = rounding.reduce((most, error, k) => Math.max(most, error / outputs.scales[k] || 0), 0);
  if (refined && otherError > MOST_UNMEASURED_ROUNDING) return steadyPass(refined(), measures, scalesOf, report);
  return {
    outputs,
    report,
    samples() {
      const scaled = keeps ? gather((k) => gradients[k], outputs) : scaledGradients(measures, outputs, x);
      const linearisation = { x, t: 0, shift: 0, solver, measures, scales: outputs.scales };
      return [{ primal: [x], duals: adjoints(solver, scaled), linearisation }];
    },
    otherError,
  };
}

import { newton, weightedNorm } from "../nonlinear/newton.ts";
import { noStateAfter } from "../time/consistent.ts";
import type { Dynamics } from "./dynamics.ts";

export interface Moment {
  readonly x: Float64Array;
  /** Over the step that led to it. */
  readonly rate: Float64Array;
}

/**
 * Backward Euler steps of 1/shift, so short that nothing stored can change. Storage is taken from the parts, not
 * from their matrices, whose rounding a large shift would magnify. `extra` is more to be stored. Each call of the
 * function returned takes one more step.
 */
export function instantSteps(
  dynamics: Dynamics,
  start: Float64Array,
  t: number,
  shift: number,
  extra?: Float64Array,
): () => Moment {
  const { system, assembly, kept } = dynamics;
  const storage = assembly.parts.filter((part) => part.timeOrder > 0);
  const [whole, stored] = [new Float64Array(assembly.size), new Float64Array(assembly.size)];
  const store = (change: Float64Array): Float64Array => {
    dynamics.scatter(change, whole);
    for (const i of kept) stored[i] = 0;
    for (const part of storage) part.addResidual(whole, t, stored);
    return stored;
  };
  let before = start;
  const change = new Float64Array(before.length);
  const offset = system.restrict(store(change)).map((value, i) => value + (extra?.[i] ?? 0));
  const moved = (by: Float64Array): Float64Array => before.map((value, i) => value + by[i]);
  const residual = (by: Float64Array, out: Float64Array): void => {
    system.residual(moved(by), t, out);
    if (!extra && by.every((value) => value === 0)) return;
    store(by);
    for (let i = 0; i < out.length; i++) out[i] += shift * (stored[kept[i]] - offset[i]);
  };
  const solver = newton(
    { weights: system.weights, residual, factorise: (by) => system.factorise(moved(by), t, shift) },
    change,
  );
  if (!solver) throw noStateAfter(t);
  const correction = new Float64Array(before.length);
  const { weights } = dynamics;
  const isSettled = (): boolean =>
    weightedNorm(weights, correction) <= 1e-7 * weightedNorm(weights, change) &&
    correction.every((by, i) => weights[i] > 0 || Math.abs(by) <= 1e-11 * Math.abs(before[i] + change[i]));
  // Later steps hardly move, so the first one's factorisation serves them.
  return () => {
    for (let round = 0; round < 3; round++) {
      residual(change, correction);
      solver.solve(correction);
      for (let i = 0; i < change.length; i++) change[i] -= correction[i];
      if (isSettled()) break;
    }
    before = moved(change);
    const rate = change.map((part) => part * shift);
    change.fill(0);
    return { x: before, rate };
  };
}

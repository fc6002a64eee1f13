import { newton, weightedNorm } from "../nonlinear/newton.ts";
import { addMultiple, isZero } from "../numerics/dot.ts";
import { type Assembly, addProduct, type Part } from "../systems/assembly.ts";
import { unlessSingular } from "../systems/singular.ts";
import { noStateAfter } from "../time/consistent.ts";
import { SplitSystem } from "../time/split-system.ts";
import type { Dynamics } from "./dynamics.ts";

export interface Moment {
  readonly x: Float64Array;
  /** Over the step that led to it. */
  readonly rate: Float64Array;
}

export function copyOf({ x, rate }: Moment): Moment {
  return { x: x.slice(), rate: rate.slice() };
}

function readsBorder({ index }: Part, { borderSize }: Assembly): boolean {
  for (let k = 0; k < index.length; k++) if (index[k] >= 0 && index[k] < borderSize) return true;
  return false;
}

/**
 * Backward Euler steps of 1/shift, so short that nothing stored can change. Storage that reads the border is taken
 * from the parts, since a large shift would magnify the rounding of its matrices where two levels cancel. `extra` is more to be stored. Each call of the
 * function returned takes one more step.
 */
export function instantSteps(
  dynamics: Dynamics,
  start: Float64Array,
  t: number,
  shift: number,
  extra?: Float64Array,
): () => Moment {
  const { system, assembly } = dynamics;
  const storage = assembly.parts.filter((part) => part.timeOrder > 0);
  const plain = storage.filter((part) => !readsBorder(part, assembly));
  const [whole, stored] = [new Float64Array(assembly.size), new Float64Array(assembly.size)];
  const store = (change: Float64Array): Float64Array => {
    dynamics.scatter(change, whole);
    stored.fill(0);
    for (const part of storage) {
      if (system instanceof SplitSystem && plain.includes(part))
        addProduct(part, system.matricesOf(part), whole, stored);
      else part.addResidual(whole, t, stored);
    }
    return system.restrict(stored);
  };
  let before = start;
  const change = new Float64Array(before.length);
  const offset = extra ? addMultiple(store(change), 1, extra) : store(change);
  const moved = (by: Float64Array): Float64Array => addMultiple(before.slice(), 1, by);
  const residual = (by: Float64Array, out: Float64Array): void => {
    system.residual(moved(by), t, out);
    if (extra || !isZero(by)) addMultiple(out, shift, addMultiple(store(by), -1, offset));
  };
  if (system instanceof SplitSystem && !system.linear) {
    // The long way to the solution is cheaper on the surface. The iteration below then only confirms it.
    const guess = new Float64Array(change.length);
    residual(change, guess);
    if (unlessSingular(() => system.stepFrom(start, t, shift, guess))) change.set(guess);
  }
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
      addMultiple(change, -1, correction);
      if (isSettled()) break;
    }
    before = moved(change);
    const rate = addMultiple(new Float64Array(change.length), shift, change);
    change.fill(0);
    return { x: before, rate };
  };
}

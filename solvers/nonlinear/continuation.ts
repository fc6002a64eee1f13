import { doubles } from "../../base/pool.ts";
import type { LinearSolver, System } from "../systems/assembly.ts";
import { newton } from "./newton.ts";

/** `set(1)` makes some equations easy and `set(0)` restores them, in about so many stages. */
export interface Easing {
  readonly stages: number;
  set(ease: number): void;
}

/** Takes x to a steady state, in place. Returns the last factorisation, or null if it fails. */
type Search = (x: Float64Array) => LinearSolver | null;

/** The Newton steps that are allowed from a start that should be close, when there is a fallback. */
export const FEW_ITERATIONS = 25;
/** The same for the halvings of all those steps together. */
const FEW_CUTS = 5;
/** The first stage of an easing has nothing to start from, and may take so many steps and halvings. */
const PATIENCE = 200;
/** From so many unknowns on, a factorisation costs several residuals. */
const DEAR_SIZE = 1000;
/** A continuation ends after so many failed stages, each of which halves its stride. */
const MOST_FAILURES = 3;
/** The stages of a homotopy, each of which leaves less of the first residual by this factor. */
const HOMOTOPY = { stages: 6, factor: 0.4 };

/** Newton's method on F(x, t) = `load`, which is zero by default. */
export function solveAtRest(
  system: System,
  x: Float64Array,
  t: number,
  { iterations, cuts, load }: { iterations?: number; cuts?: number; load?: Float64Array } = {},
): LinearSolver | null {
  const residual = (at: Float64Array, out: Float64Array): void => {
    system.residual(at, t, out);
    for (let i = 0; load && i < out.length; i++) out[i] -= load[i];
  };
  const factorise = (at: Float64Array): LinearSolver => system.factorise(at, t, 0);
  return newton({ weights: system.weights, isDear: system.size > DEAR_SIZE, residual, factorise }, x, iterations, cuts);
}

/** Lowers a parameter from 1, where x is a solution, to 0. Each stage starts from the one before, and is shortened if that is too far. */
function follow(
  x: Float64Array,
  stages: number,
  solveAt: (parameter: number, trial: Float64Array) => LinearSolver | null,
): LinearSolver | null {
  for (let [parameter, stride, failures] = [1, 1 / stages, 0]; failures <= MOST_FAILURES; ) {
    const next = parameter > 1.2 * stride ? parameter - stride : 0;
    const trial = x.slice();
    const solver = solveAt(next, trial);
    if (!solver) {
      failures++;
      stride /= 2;
      continue;
    }
    x.set(trial);
    if (next === 0) return solver;
    parameter = next;
  }
  return null;
}

const STAGE = { iterations: FEW_ITERATIONS, cuts: 2 * FEW_CUTS };

function fromEasier(system: System, x: Float64Array, t: number, easing: Easing): LinearSolver | null {
  try {
    easing.set(1);
    if (!solveAtRest(system, x, t, { iterations: PATIENCE, cuts: PATIENCE })) return null;
    return follow(x, easing.stages, (ease, trial) => {
      easing.set(ease);
      return solveAtRest(system, trial, t, STAGE);
    });
  } finally {
    easing.set(0);
  }
}

/** Newton's homotopy takes the residual of the start away in stages. From rest, that turns the drives up by degrees. */
function byHomotopy(system: System, x: Float64Array, t: number): LinearSolver | null {
  const first = doubles(x.length);
  system.residual(x, t, first);
  return follow(x, HOMOTOPY.stages, (parameter, trial) => {
    const left = parameter === 0 ? 0 : HOMOTOPY.factor ** (HOMOTOPY.stages * (1 - parameter));
    return solveAtRest(system, trial, t, { ...STAGE, load: first.map((entry) => left * entry) });
  });
}

/**
 * The searches for a steady state, each with its start, in the order in which they are tried. The last of the `starts` is far
 * from the solution, and any other is near. Only equations that can be eased are continued, since other equations may have
 * several solutions, among which the march in time should choose.
 */
export function searchesFor<Start>(
  system: System,
  t: number,
  starts: readonly Start[],
  easing?: Easing,
): [Start, Search][] {
  if (!easing) return starts.map((start) => [start, (x) => solveAtRest(system, x, t)]);
  return starts.flatMap((start, k): [Start, Search][] => {
    const isNear = k < starts.length - 1;
    const searches: Search[] = [
      (x) => solveAtRest(system, x, t, { iterations: FEW_ITERATIONS, cuts: (isNear ? 3 : 1) * FEW_CUTS }),
      ...(isNear ? [] : [(x: Float64Array) => fromEasier(system, x, t, easing)]),
      (x) => byHomotopy(system, x, t),
    ];
    return searches.map((search) => [start, search]);
  });
}

import { steadyState } from "../solvers/nonlinear/steady-state.ts";
import type { Accuracy, Discretisation, Method, Pass } from "./discretisation.ts";
import type { Quantity } from "./quantities.ts";
import { steadyPass } from "./steady.ts";
import type { Problem } from "./terms.ts";

export interface SteadyRequest<Name extends string> extends Partial<Pick<Accuracy, "tolerance" | "onProgress">> {
  /** The numbers wanted. Refinement serves these alone. */
  readonly outputs: Readonly<Record<Name, Quantity>>;
  /** What an output's error is relative to; its own size by default. Give one for an output that may be zero. */
  readonly scales?: Readonly<Partial<Record<Name, number>>>;
}

export interface ProblemSolution<Name extends string> {
  readonly values: Record<Name, number>;
  readonly errorEstimate: number;
  readonly unknowns: number;
}

/** Solves any steady weak form until its outputs meet the tolerance. */
export function solveSteady<Name extends string>(
  problem: Problem,
  request: SteadyRequest<Name>,
  method: Method,
): ProblemSolution<Name> {
  const { outputs, scales, tolerance = 1e-4, onProgress } = request;
  const names = Object.keys(outputs) as Name[];
  let last: Float64Array | undefined;
  const study = (elements: Discretisation): Pass<Record<Name, number>> => {
    const coarser = last;
    const assembly = elements.assemble((term) => term.kind !== "form" || !term.timeOrder);
    const starts = [...(coarser ? [() => elements.carry(coarser)] : []), () => elements.start()];
    const state = steadyState(assembly, { starts, relaxed: () => elements.assemble(() => true) });
    last = state.x;
    return steadyPass(
      state,
      names.map((name) => elements.measure(outputs[name])),
      (values) => values.map((value, k) => scales?.[names[k]] ?? Math.abs(value)),
      (values) => Object.fromEntries(names.map((name, k) => [name, values[k]])) as Record<Name, number>,
    );
  };
  const { result, errorEstimate, unknowns } = method(problem, study, { tolerance, onProgress });
  return { values: result, errorEstimate, unknowns };
}

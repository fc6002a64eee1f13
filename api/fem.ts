// The public entry `galvafem/fem`: weak forms of your own.
import { extrapolate } from "../fdm/index.ts";
import { adapt } from "../fem/adaptive/adapt.ts";
import { type ProblemSolution, type SteadyRequest, solveSteady } from "../forms/solve.ts";
import type { Problem } from "../forms/terms.ts";
import { checkProblem } from "./check-problem.ts";

export { type Integral, integral, integralOf, pointValue, type Quantity as Output } from "../forms/quantities.ts";
export {
  type Coefficient,
  derivative,
  diffusion,
  type Edges,
  type Field,
  field,
  fixed,
  type Integrand,
  linearEquation,
  type Operand,
  type Problem,
  type Regions,
  type Scalar,
  type Site,
  type Support,
  scalar,
  type Term,
  trace,
  weakForm,
} from "../forms/terms.ts";
export type { ProblemSolution };

export interface ProblemOptions<Name extends string> extends SteadyRequest<Name> {
  /** Adaptive finite elements by default, or finite differences. */
  readonly method?: "fem" | "fd";
}

/** Solves any steady weak form until its outputs meet the tolerance (1e-4 by default). */
export function solveProblem<Name extends string>(
  problem: Problem,
  options: ProblemOptions<Name>,
): ProblemSolution<Name> {
  checkProblem(problem, options);
  return solveSteady(problem, options, options.method === "fd" ? extrapolate : adapt);
}

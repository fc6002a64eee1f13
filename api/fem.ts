// The public entry `galvafem/fem`: weak forms of your own.
import { extrapolate } from "../fdm/index.ts";
import { adapt } from "../fem/adaptive/adapt.ts";
import type { Problem } from "../forms/terms.ts";
import {
  type ProblemSolution,
  type ProblemStudy,
  type SteadyRequest,
  type StudySolutions,
  solveStudy,
} from "../studies/solve.ts";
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
export type { FieldError } from "../studies/field-errors.ts";
export type { ProblemSolution };

export interface ProblemOptions<Name extends string> extends SteadyRequest<Name> {
  /** Adaptive finite elements by default, or finite differences. */
  readonly method?: "fem" | "fd";
}

/** Solves any steady weak form until its outputs meet the tolerance (1e-4 by default). */
export function solveProblem<Name extends string>(
  problem: Problem,
  options: ProblemOptions<Name>,
): ProblemSolution<Name>;
/** The same for a transient, a periodic state, a spectrum or the slowest modes of a weak form with storage. */
export function solveProblem<Name extends string, Study extends ProblemStudy>(
  problem: Problem,
  options: ProblemOptions<Name> & { readonly study: Study },
): StudySolutions<Name>[Study["type"]];
export function solveProblem(
  problem: Problem,
  options: ProblemOptions<string> & { readonly study?: ProblemStudy },
): object {
  checkProblem(problem, options);
  const isGrid = options.method === "fd";
  return solveStudy(problem, options, isGrid ? extrapolate : adapt, !isGrid);
}

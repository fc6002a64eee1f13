// The public entry `galvafem/fem`: weak forms of your own.
import type { Problem } from "../forms/terms.ts";
import { solveStudy } from "../studies/problem/index.ts";
import type { ProblemSolution, ProblemStudy, SteadyRequest, StudySolutions } from "../studies/problem/types.ts";
import { checkProblem } from "./check-problem.ts";
import { type ProblemMesh, solveAsAsked } from "./problem-mesh.ts";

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
export type { SolvedField } from "../studies/solved-fields.ts";
export type { ProblemSolution };

export interface ProblemOptions<Name extends string> extends SteadyRequest<Name> {
  /** Adaptive finite elements by default, or finite differences. */
  readonly method?: "fem" | "fd";
  /** Fixes the mesh or the grid, which is otherwise refined to meet the tolerance. */
  readonly mesh?: ProblemMesh;
}

/** Solves any steady weak form until its outputs meet the tolerance (1e-4 by default). */
export function solveProblem<Name extends string>(
  problem: Problem,
  options: ProblemOptions<Name>,
): ProblemSolution<Name>;
/** The same for any study of a weak form with storage: steady, transient, periodic, a spectrum or the slowest modes. */
export function solveProblem<Name extends string, Study extends ProblemStudy>(
  problem: Problem,
  options: ProblemOptions<Name> & { readonly study: Study },
): StudySolutions<Name>[Study["type"]];
export function solveProblem(
  problem: Problem,
  options: ProblemOptions<string> & { readonly study?: ProblemStudy },
): object {
  checkProblem(problem, options);
  return solveAsAsked(problem, options, (method, tolerance) =>
    solveStudy(problem, tolerance ? { ...options, tolerance, maps: false, exact: undefined } : options, method),
  );
}

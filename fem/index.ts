// The public entry `galvafem/fem`: weak forms of your own, on the adaptive elements.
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
export {
  type SteadyRequest as ProblemOptions,
  type SteadySolution as ProblemSolution,
  solveProblem,
} from "./steady.ts";

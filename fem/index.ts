export { type Integral, integral, integralOf, pointValue, type Quantity } from "../forms/quantities.ts";
export {
  type Coefficient,
  derivative,
  diffusion,
  type Edges,
  type Field,
  field,
  fixed,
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
export { type SteadyRequest, type SteadySolution, solveProblem } from "./steady.ts";

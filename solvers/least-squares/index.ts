export { type Minimum, minimise } from "./minimise.ts";
export {
  differenceStep,
  type Evaluation,
  type LeastSquares,
  norm,
  slopeWeights,
} from "./problem.ts";
export { type Uncertainty, uncertainty } from "./uncertainty.ts";

export { type Minimum, minimise } from "./minimise.ts";
export {
  differenceStep,
  type Evaluation,
  firstOrderSuffices,
  type LeastSquares,
  norm,
  scaleRows,
  slopeWeights,
} from "./problem.ts";
export { noiseOf, type Uncertainty, uncertainty } from "./uncertainty.ts";

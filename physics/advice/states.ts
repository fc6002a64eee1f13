import type { Discretisation } from "../../forms/discretisation.ts";
import type { CellEquations } from "../cell/equations.ts";
import { concentrationAdvice, overdriveAdvice } from "./extremes.ts";
import { kineticsAdvice } from "./kinetics.ts";

/** Warns wherever some solved states lie outside what the cell's model describes. */
export function stateAdvice(equations: CellEquations, on: Discretisation, states: readonly Float64Array[]): string[] {
  if (states.length === 0) return [];
  return [kineticsAdvice, overdriveAdvice, concentrationAdvice].flatMap((advice) => advice(equations, on, states));
}

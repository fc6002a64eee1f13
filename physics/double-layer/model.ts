import type { InputError } from "../../base/errors.ts";
import { type Coefficient, valueAt } from "../../forms/terms.ts";
import { type LocalFormula, PLACE, type Variable } from "../local/model.ts";

/** A differential capacitance that depends on E − φ or on the state. Its charge is its integral over E − φ. */
export interface VaryingCapacitance {
  /** Its variable of the kind "E" stands for E − φ. */
  readonly formula: LocalFormula;
  /** The E − φ at which it holds no charge. */
  readonly zeroCharge: number;
  /** That charge, in C/m², which is an unknown of its own. */
  readonly charge: Variable;
  /** The error for a value that is not positive, from the arguments that gave it. */
  outOfRange(value: number, values: Float64Array): InputError;
}

/** In F/m², or the Q of a constant-phase element when `alpha` is below 1. */
export interface Capacitance {
  /** Of one that varies: its value in the initial state with no charge, which serves for scales. */
  readonly value: Coefficient;
  readonly alpha: number;
  readonly varying?: VaryingCapacitance;
}

/** The arguments of a capacitance's formula in the initial state, at some E − φ. */
export function initialArguments({ variables }: LocalFormula, drop: number, x: number, y: number): Float64Array {
  const values = new Float64Array(PLACE.VARIABLES + variables.length);
  values.set([x, y, 0, ...variables.map(({ kind, initial }) => (kind === "E" ? drop : valueAt(initial, x, y)))]);
  return values;
}

/** A capacitance in the initial state, at some E − φ. */
export function initialCapacitance({ value, varying }: Capacitance, drop: number, x: number, y: number): number {
  return varying ? varying.formula.evaluate(initialArguments(varying.formula, drop, x, y)) : valueAt(value, x, y);
}

import { SolveError } from "../base/errors.ts";
import { SMALLER_SOLVE } from "../base/memory.ts";
import type { Case } from "../io/case/index.ts";
import { SingularMatrixError } from "../solvers/systems/singular.ts";
import { withCase } from "./case.ts";
import { modelOf, type Result, type ResultOf } from "./models/index.ts";
import type { SolveOptions } from "./models/model.ts";

const SINGULAR =
  "The equations are singular to working precision. Look for a value that is many orders of magnitude out.";

const OUT_OF_MEMORY = /allocation failed|could not allocate|out of memory/i;

/** Appends the case's warnings to the message of a failed solve, since they often name its cause. */
function withCaseWarnings(failure: SolveError, spec: Case, options: SolveOptions): SolveError {
  const found = modelOf(spec).inspect(spec, { ...options, detail: false });
  for (const warning of found.warnings) failure.message += ` ${warning}`;
  return failure;
}

/** Solves a case to its tolerance. Throws an InputError for a fault in the case, and a SolveError if the solve fails. */
export function solve<const Spec extends Case>(spec: Spec, options?: SolveOptions): ResultOf<Spec>;
export function solve(spec: Case, options: SolveOptions = {}): Result {
  return withCase(spec, (checked) => {
    try {
      return modelOf(checked).solve(checked, options);
    } catch (error) {
      if (error instanceof RangeError && OUT_OF_MEMORY.test(error.message))
        throw new SolveError(`The solve ran out of memory. ${SMALLER_SOLVE}`);
      const failure = error instanceof SingularMatrixError ? new SolveError(SINGULAR) : error;
      throw failure instanceof SolveError ? withCaseWarnings(failure, checked, options) : failure;
    }
  });
}

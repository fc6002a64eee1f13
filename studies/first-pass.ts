import { SolveError } from "../base/errors.ts";
import type { Discretisation, Method } from "../forms/discretisation.ts";
import type { Problem, Term } from "../forms/terms.ts";

/** Ends a method's loop before anything is solved. */
class Checked extends Error {}

/**
 * Shows `check` the first discretisation that a method makes, and solves nothing. Some faults show only there, such as
 * a geometry that the method cannot take.
 */
export function checkFirstPass(
  problem: Problem,
  method: Method,
  tolerance: number,
  check: (on: Discretisation) => void,
): void {
  const study = (on: Discretisation): never => {
    check(on);
    throw new Checked();
  };
  try {
    method(problem, study, { tolerance });
  } catch (error) {
    // A solve that would fail is no fault of the input.
    if (!(error instanceof Checked || error instanceof SolveError)) throw error;
  }
}

/** A value that varies with position checks its range wherever it is read, so one evaluation finds it out. */
export function evaluateTerms(on: Discretisation, include: (term: Term) => boolean): void {
  const [start, residual] = [on.start(), new Float64Array(on.size)];
  for (const part of on.assemble(include).parts) part.addResidual(start, 0, residual);
}

import { InputError, SolveError } from "../base/errors.ts";
import { openCase, readTolerance } from "../io/case/common.ts";
import type { Case } from "../io/case/index.ts";
import type { CaseCheck, Verification } from "../report/verification.ts";
import { withCase } from "./case.ts";
import type { SolveOptions } from "./models/model.ts";
import { solve } from "./solve.ts";

/** A case that expects nothing must not pass for a verified one. */
export function requireExpect(spec: Case): void {
  withCase(spec, ({ expect = {} }) => {
    if (Object.keys(expect).length > 0) return;
    throw new InputError(
      'The case expects nothing, so there is nothing to verify. Add "expect", with a value for an output, such as { disk.current: 1 mA }.',
      spec.expect ? ["expect"] : [],
    );
  });
}

export function failedSolve({ message }: Error, tolerance: number): Omit<CaseCheck, "case"> {
  const none = Number.NaN;
  return { quantity: "solve", computed: none, expected: none, error: none, tolerance, passed: false, note: message };
}

/**
 * Solves a case and checks its `expect`, as `galvafem verify FILE` does. A failed solve is a failed check, and a fault in the
 * case throws an InputError.
 */
export function verify(spec: Case, options: SolveOptions = {}): Verification {
  requireExpect(spec);
  // An image is solved only as far as is quick, unless it is given a tolerance.
  const tolerance = withCase(spec, (checked) => readTolerance(checked, openCase(checked, options), options));
  const verdict = (found: readonly Omit<CaseCheck, "case">[], warnings: readonly string[]): Verification => ({
    format: 1,
    passed: found.every(({ passed }) => passed),
    checks: found.map((check) => ({ case: spec.title ?? "case", ...check })),
    claims: [],
    warnings,
  });
  try {
    const { checks = [], warnings } = solve(spec, { ...options, tolerance });
    return verdict(checks, warnings);
  } catch (error) {
    if (error instanceof SolveError) return verdict([failedSolve(error, tolerance)], []);
    throw error;
  }
}

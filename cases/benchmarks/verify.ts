import { type Case, parseCase, type SolveOptions, solve } from "../../api/index.ts";
import { failedSolve, verify as verifyCase } from "../../api/verify.ts";
import { InputError, SolveError } from "../../base/errors.ts";
import { openCase, readTolerance } from "../../io/case/common.ts";
import type { BaseResult } from "../../physics/result.ts";
import type { CaseCheck, Verdict, Verification } from "../../report/verification.ts";
import type { Benchmark, CaseVariant, Comparison, Finding, Variant } from "./benchmark.ts";

const DEFAULT_TOLERANCE = 1e-6;
const DEFAULT_ACCURACY = 1e-13;

/** A variant's findings, with the largest size and error estimate among its solves. */
export interface Trial {
  readonly findings: Finding[];
  readonly unknowns: number;
  readonly errorEstimate: number;
  /** Spent in the engine, leaving out the exact solution. */
  readonly milliseconds: number;
}

function caseOf(source: string | Case): Case {
  return typeof source === "string" ? parseCase(source) : source;
}

/** What a variant asks of the solver, unless it is told otherwise. */
export function ownTolerance(variant: Variant | CaseVariant): number {
  if (variant.tolerance !== undefined || "run" in variant) return variant.tolerance ?? DEFAULT_TOLERANCE;
  const spec = caseOf(variant.source);
  return readTolerance(spec, openCase(spec, variant.options), {});
}

/** The checks of a result as findings. The error estimate covers neither a whole field nor a check with a tolerance of its own. */
function comparisonsOf({ checks = [] }: BaseResult, asked: number): Comparison[] {
  return checks.map(({ tolerance, ...check }) =>
    check.norm || tolerance !== asked + (check.accuracy ?? 0) ? { ...check, tolerance } : check,
  );
}

export function runVariant(
  variant: Variant | CaseVariant,
  tolerance: number,
  onProgress?: SolveOptions["onProgress"],
): Trial {
  let [unknowns, errorEstimate, milliseconds] = [0, 0, 0];
  const timed = <Result extends BaseResult>(source: string | Case, options?: SolveOptions): Result => {
    const started = performance.now();
    const result: BaseResult = solve(caseOf(source), { ...options, tolerance, onProgress });
    milliseconds += performance.now() - started;
    unknowns = Math.max(unknowns, result.unknowns);
    errorEstimate = Math.max(errorEstimate, result.errorEstimate);
    return result as Result;
  };
  const findings =
    "run" in variant
      ? variant.run((source, set) => timed(source, { set }))
      : comparisonsOf(timed(variant.source, variant.options), tolerance);
  return { findings, unknowns, errorEstimate, milliseconds };
}

function isComparison(finding: Finding): finding is Comparison {
  return "quantity" in finding;
}

function errorOf({ computed, expected, scale = Math.abs(expected) }: Comparison): number {
  return Math.abs((computed ?? Number.NaN) - expected) / scale;
}

export interface TrueError {
  /** The largest among the numbers that the error estimate covers. */
  readonly error: number;
  readonly quantity: string;
  /** The largest error that remains after subtracting each reference's own error. */
  readonly certain: number;
  /** The error of the least accurate reference. */
  readonly accuracy: number;
}

/** Undefined for a trial that has only derived numbers. A missing number counts as infinitely wrong. */
export function trueError({ findings }: Trial): TrueError | undefined {
  const covered = findings.filter(isComparison).filter(({ tolerance }) => tolerance === undefined);
  if (covered.length === 0) return undefined;
  const errors = covered.map(errorOf).map((error) => (Number.isNaN(error) ? Infinity : error));
  const accuracies = covered.map(({ accuracy = DEFAULT_ACCURACY }) => accuracy);
  const error = Math.max(...errors);
  return {
    error,
    quantity: covered[errors.indexOf(error)].quantity,
    certain: Math.max(0, ...errors.map((each, k) => each - accuracies[k])),
    accuracy: Math.max(...accuracies),
  };
}

function toCheck(comparison: Comparison, asked: number): Omit<CaseCheck, "case"> {
  const { quantity, computed, expected, printed, note, accuracy = 0, tolerance = asked + accuracy } = comparison;
  const error = errorOf(comparison);
  const passed = error <= tolerance;
  return { quantity, computed: computed ?? Number.NaN, expected, error, tolerance, passed, printed, note };
}

export interface VerifyOptions {
  /** Asked of every solve, in place of each variant's own. */
  readonly tolerance?: number;
  readonly onStart?: (benchmark: Benchmark) => void;
  readonly onProgress?: SolveOptions["onProgress"];
}

export function verify(benchmarks: readonly Benchmark[], options: VerifyOptions = {}): Verification {
  const checks: CaseCheck[] = [];
  const claims: Verdict[] = [];
  const warnings: string[] = [];
  for (const benchmark of benchmarks) {
    const { name } = benchmark;
    options.onStart?.(benchmark);
    const verdicts = new Map<string, Verdict>();
    const record = (claim: string, holdsHere: boolean, holds = true, note?: string): void => {
      const earlier = verdicts.get(claim);
      const confirmed = holdsHere && earlier?.confirmed !== false;
      const passed = confirmed === holds;
      verdicts.set(claim, { case: name, claim, confirmed, passed, note: note ?? earlier?.note });
    };
    for (const variant of benchmark.variants) {
      const { label } = variant;
      const add = (check: Omit<CaseCheck, "case">): void => {
        const quantity = label === undefined ? check.quantity : `${check.quantity}, ${label}`;
        checks.push(Object.assign({ case: name }, check, { case: name, quantity }));
      };
      const isUsers = "source" in variant && typeof variant.source !== "string";
      const { onProgress, tolerance = variant.tolerance } = options;
      try {
        if ("source" in variant) {
          const found = verifyCase(caseOf(variant.source), { ...variant.options, tolerance, onProgress });
          for (const check of found.checks) add(check);
          if (isUsers) warnings.push(...found.warnings.map((warning) => `${name}: ${warning}`));
          continue;
        }
        const asked = tolerance ?? DEFAULT_TOLERANCE;
        for (const finding of runVariant(variant, asked, onProgress).findings) {
          if (isComparison(finding)) {
            const check = toCheck(finding, asked);
            add(check);
            if (finding.claim !== undefined) record(finding.claim, check.passed);
          } else record(finding.claim, finding.confirmed, finding.holds, finding.note);
        }
      } catch (error) {
        // A failed solve becomes one failed check, so that the other benchmarks still run. A fault in a user's file ends the run.
        if (isUsers || !(error instanceof SolveError || error instanceof InputError)) throw error;
        add(failedSolve(error, tolerance ?? DEFAULT_TOLERANCE));
      }
    }
    claims.push(...verdicts.values());
  }
  return { format: 1, passed: [...checks, ...claims].every(({ passed }) => passed), checks, claims, warnings };
}

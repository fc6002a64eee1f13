import { parseCase, type SolveOptions, solve } from "../../api/index.ts";
import { InputError, SolveError } from "../../base/errors.ts";
import type { BaseResult } from "../../physics/result.ts";
import type { Check, Verdict, Verification } from "../../report/verification.ts";
import type { Benchmark, Comparison, Finding, Variant } from "./benchmark.ts";

export const DEFAULT_TOLERANCE = 1e-6;
const DEFAULT_ACCURACY = 1e-13;

/** A variant's findings, with the largest size and error estimate among its solves. */
export interface Trial {
  readonly findings: Finding[];
  readonly unknowns: number;
  readonly errorEstimate: number;
  /** Spent in the engine, leaving out the exact solution. */
  readonly milliseconds: number;
}

export function runVariant(variant: Variant, tolerance: number, onProgress?: SolveOptions["onProgress"]): Trial {
  let [unknowns, errorEstimate, milliseconds] = [0, 0, 0];
  const findings = variant.run(<Result extends BaseResult>(source: string, set = {}) => {
    const started = performance.now();
    const result: BaseResult = solve(parseCase(source), { set, tolerance, onProgress });
    milliseconds += performance.now() - started;
    unknowns = Math.max(unknowns, result.unknowns);
    errorEstimate = Math.max(errorEstimate, result.errorEstimate);
    return result as Result;
  });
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

function toCheck(name: string, label: string | undefined, comparison: Comparison, asked: number): Check {
  const { quantity, computed, expected, printed, note, accuracy = 0, tolerance = asked + accuracy } = comparison;
  const error = errorOf(comparison);
  return {
    case: name,
    quantity: label === undefined ? quantity : `${quantity}, ${label}`,
    computed: computed ?? Number.NaN,
    expected,
    error,
    tolerance,
    passed: error <= tolerance,
    printed,
    note,
  };
}

/** A failed solve becomes one failed check, so that the other benchmarks still run. */
function findingsOf(variant: Variant, tolerance: number, { onProgress }: VerifyOptions): Finding[] {
  try {
    return runVariant(variant, tolerance, onProgress).findings;
  } catch (error) {
    if (!(error instanceof SolveError || error instanceof InputError)) throw error;
    return [{ quantity: "solve", computed: null, expected: Number.NaN, note: error.message }];
  }
}

export interface VerifyOptions {
  /** Asked of every solve, in place of each variant's own. */
  readonly tolerance?: number;
  readonly onStart?: (benchmark: Benchmark) => void;
  readonly onProgress?: SolveOptions["onProgress"];
}

export function verify(benchmarks: readonly Benchmark[], options: VerifyOptions = {}): Verification {
  const checks: Check[] = [];
  const claims: Verdict[] = [];
  for (const benchmark of benchmarks) {
    options.onStart?.(benchmark);
    const verdicts = new Map<string, Verdict>();
    const record = (claim: string, holdsHere: boolean, holds = true, note?: string): void => {
      const earlier = verdicts.get(claim);
      const confirmed = holdsHere && earlier?.confirmed !== false;
      const passed = confirmed === holds;
      verdicts.set(claim, { case: benchmark.name, claim, confirmed, passed, note: note ?? earlier?.note });
    };
    for (const variant of benchmark.variants) {
      const tolerance = options.tolerance ?? variant.tolerance ?? DEFAULT_TOLERANCE;
      for (const finding of findingsOf(variant, tolerance, options)) {
        if (isComparison(finding)) {
          const check = toCheck(benchmark.name, variant.label, finding, tolerance);
          checks.push(check);
          if (finding.claim !== undefined) record(finding.claim, check.passed);
        } else record(finding.claim, finding.confirmed, finding.holds, finding.note);
      }
    }
    claims.push(...verdicts.values());
  }
  return { format: 1, passed: [...checks, ...claims].every(({ passed }) => passed), checks, claims };
}

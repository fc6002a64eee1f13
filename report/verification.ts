import { formatTable, paragraphs } from "./table.ts";

export interface Check {
  readonly case: string;
  readonly quantity: string;
  readonly computed: number;
  readonly expected: number;
  /** Relative to the scale of the quantity's kind, as a result's error estimate is. */
  readonly error: number;
  readonly tolerance: number;
  readonly passed: boolean;
  /** The value in the paper. */
  readonly printed?: number;
  readonly note?: string;
}

/** What became of a paper's statement. It passes when confirmed, or when it is known to be wrong and found so. */
export interface Verdict {
  readonly case: string;
  readonly claim: string;
  readonly confirmed: boolean;
  readonly passed: boolean;
  readonly note?: string;
}

export interface Verification {
  readonly format: 1;
  readonly passed: boolean;
  readonly checks: readonly Check[];
  readonly claims: readonly Verdict[];
}

const value = (number: number): string => (Number.isFinite(number) ? number.toPrecision(10) : "-");
const size = (number: number): string => (Number.isFinite(number) ? number.toExponential(1) : "-");

function checkTable(checks: readonly Check[]): string {
  return formatTable(
    ["quantity", "computed", "exact", "printed", "error", "tolerance", "", "note"],
    checks.map((check) => [
      check.quantity,
      value(check.computed),
      value(check.expected),
      String(check.printed ?? ""),
      size(check.error),
      size(check.tolerance),
      check.passed ? "ok" : "FAILED",
      check.note ?? "",
    ]),
    [0, 6, 7],
  );
}

function claimLine({ claim, confirmed, passed, note }: Verdict): string {
  return `${passed ? "" : "FAILED, "}${confirmed ? "confirmed" : "not confirmed"}: ${claim}${note ? ` (${note})` : ""}`;
}

/** The table of one benchmark, with its claims below it. */
export function summariseBenchmark({ checks, claims }: Verification, name: string): string {
  const table = checkTable(checks.filter((check) => check.case === name));
  const verdicts = claims.filter((claim) => claim.case === name).map(claimLine);
  return [table, ...verdicts].filter(Boolean).join("\n");
}

export function countPassed({ checks, claims }: Verification): string {
  const all = [...checks, ...claims];
  const failed = all.filter(({ passed }) => !passed).length;
  return `${all.length - failed} passed, ${failed} failed`;
}

/** Each benchmark in turn, and a count at the end. */
export function summariseVerification(
  verification: Verification,
  benchmarks: readonly { name: string; title: string }[],
): string {
  const sections = benchmarks.map(({ name, title }) => `${name}: ${title}\n${summariseBenchmark(verification, name)}`);
  return paragraphs([...sections, countPassed(verification)]);
}

import type { Check } from "../physics/base-result.ts";
import { formatTable, paragraphs, printable } from "./table.ts";

/** A check of a named case. Those that a built-in benchmark makes in code have no key. */
export interface CaseCheck extends Pick<Check, Judged>, Partial<Omit<Check, Judged>> {
  readonly case: string;
}

type Judged = "quantity" | "computed" | "expected" | "error" | "tolerance" | "passed";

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
  readonly checks: readonly CaseCheck[];
  readonly claims: readonly Verdict[];
  /** Those of the solves. The built-in benchmarks give none. */
  readonly warnings: readonly string[];
}

const value = (number: number): string => (Number.isFinite(number) ? number.toPrecision(10) : "-");
const size = (number: number): string => (Number.isFinite(number) ? number.toExponential(1) : "-");

type Row = Omit<CaseCheck, "case">;

/** Of a longer series, a table shows only the worst. */
const MOST_IN_SERIES = 30;

/** The checks of each key in turn. The keys of a built-in benchmark come again in each of its variants. */
export function seriesOf<Each extends Row>(checks: readonly Each[]): Each[][] {
  const series: Each[][] = [];
  for (const [k, check] of checks.entries()) {
    if (check.key !== undefined && check.key === checks[k - 1]?.key) series[series.length - 1].push(check);
    else series.push([check]);
  }
  return series;
}

function shortened(series: readonly Row[]): readonly Row[] {
  if (series.length <= MOST_IN_SERIES) return series;
  const excess = ({ error, tolerance }: Row): number => (Number.isNaN(error) ? Infinity : error / tolerance);
  const worst = series.reduce((most, each) => (excess(each) > excess(most) ? each : most));
  const failed = series.filter(({ passed }) => !passed).length;
  const note = `the worst of ${series.length} checks${failed > 0 ? `, of which ${failed} failed` : ""}`;
  return [{ ...worst, note: worst.note ? `${note}; ${worst.note}` : note }];
}

/** Computed numbers beside the exact ones, in SI units. */
export function checkTable(checks: readonly Row[]): string {
  return formatTable(
    ["quantity", "computed", "exact", "printed", "unit", "error", "tolerance", "", "note"],
    seriesOf(checks)
      .flatMap(shortened)
      .map((check) => [
        check.quantity,
        check.norm ? size(check.computed) : value(check.computed),
        check.norm ? "" : value(check.expected),
        String(check.printed ?? ""),
        check.unit ?? "",
        size(check.error),
        size(check.tolerance),
        check.passed ? "ok" : "FAILED",
        check.note ?? "",
      ]),
    [0, 4, 7, 8],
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

/** A user's case may have no title. */
export function headingOf({ name, title }: { name: string; title: string }): string {
  return title ? `${name}: ${title}` : name;
}

/** Each benchmark in turn, and a count at the end. */
export function summariseVerification(
  verification: Verification,
  benchmarks: readonly { name: string; title: string }[],
): string {
  const sections = benchmarks.map(
    ({ name, title }) => `${printable(headingOf({ name, title }))}\n${summariseBenchmark(verification, name)}`,
  );
  return paragraphs([...sections, countPassed(verification)]);
}

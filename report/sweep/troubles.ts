import { eachRun, type Run, type Runs } from "./result.ts";
import { describeRun } from "./table.ts";

/** A page lists this many different messages of a kind, and names this many runs for each. */
const MOST = { messages: 200, runs: 8 };

/** Such as "run 3 (r0 = 1 mm)". */
export function nameRun(index: number, run: Run, runs: Runs): string {
  return `run ${index + 1}${runs.varied.length > 0 ? ` (${describeRun(run, runs.units)})` : ""}`;
}

/** Messages, each given once with the runs that have it. */
class Messages {
  private readonly found = new Map<string, { names: string[]; count: number }>();
  private unlisted = 0;

  add(message: string, name: () => string): void {
    if (!this.found.has(message) && this.found.size < MOST.messages) this.found.set(message, { names: [], count: 0 });
    const entry = this.found.get(message);
    if (!entry) this.unlisted++;
    else if (entry.count++ < MOST.runs) entry.names.push(name());
  }

  lines(runCount: number): string[] {
    const lines = [...this.found].map(([message, { names, count }]) => {
      const others = count > names.length ? ` and ${count - names.length} more` : "";
      return `In ${count === runCount && count > 1 ? "every run" : names.join(", ") + others}: ${message}`;
    });
    return this.unlisted > 0 ? [...lines, `${this.unlisted} more are in sweep.csv.`] : lines;
  }
}

export interface Troubles {
  /** How many runs failed, and why. */
  readonly failed: number;
  readonly failures: readonly string[];
  readonly warnings: readonly string[];
  /** The largest error estimate; undefined if every run failed. */
  readonly estimate: number | undefined;
}

/** The failures, warnings and largest error estimate of a sweep, from one pass over its runs. */
export function troublesOf(runs: Runs): Troubles {
  const [failures, warnings] = [new Messages(), new Messages()];
  let failed = 0;
  let estimate: number | undefined;
  for (const [index, run] of eachRun(runs)) {
    const name = (): string => nameRun(index, run, runs);
    if (run.result) {
      estimate = Math.max(estimate ?? 0, run.result.errorEstimate);
      for (const warning of new Set(run.result.warnings)) warnings.add(warning, name);
    } else {
      failed++;
      failures.add(run.error ?? "", name);
    }
  }
  return { failed, failures: failures.lines(runs.count), warnings: warnings.lines(runs.count), estimate };
}

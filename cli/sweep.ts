import type { SolveProgress } from "../api/index.ts";
import type { SweepRange } from "../api/sweep/plan.ts";
import { InputError } from "../base/errors.ts";
import { formatQuantity } from "../base/format.ts";
import { quote } from "../io/suggest.ts";
import { type FinishedSweep, type SweepFileOptions, type SweepProgress, withSweep } from "../node/sweep/index.ts";
import { eachRun } from "../report/sweep/result.ts";
import { summariseSweep } from "../report/sweep/table.ts";
import { nameRun } from "../report/sweep/troubles.ts";
import type { JsonOption } from "./options.ts";
import { describeProgress, FAILED, printMessage, printResult, printText, statusLine } from "./output.ts";
import { checkUnits, readLists } from "./value-lists.ts";

interface SweepFlags extends JsonOption, Omit<SweepFileOptions, "vary" | "onProgress" | "onSolveProgress"> {
  readonly vary?: readonly string[];
}

const MOST_MESSAGES = 10;
/** Between updates of the status. */
const PAUSE_MS = 100;

function readEntry(text: string): string | SweepRange {
  const parts = text.split(":").map((part) => part.trim());
  const [from, to, count, spacing] = parts;
  if (parts.length === 1 && from !== "") return from;
  // The third part of a range is a count. One with a unit, such as 0.5mm, is a step, and is not accepted.
  if (
    parts.every(Boolean) &&
    !/^[\d.]+ ?[^\d\s*/^+.e-]/.test(count ?? "") &&
    (parts.length === 3 || (parts.length === 4 && spacing === "log"))
  ) {
    return { from, to, count, log: spacing === "log" };
  }
  throw new InputError(
    `--vary cannot read ${quote(text)}. Write a list, 1mm,2mm, or a range with its count, 1mm:5mm:9 or 1mm:1m:7:log.`,
  );
}

function readVary(given: readonly string[]): SweepFileOptions["vary"] {
  const vary = readLists("--vary", given).map(([name, entries]) => {
    const read = entries.map(readEntry);
    const ends = read.flatMap((entry) => (typeof entry === "string" ? entry : [`${entry.from}`, `${entry.to}`]));
    checkUnits("--vary", name, ends);
    return [name, read];
  });
  return Object.fromEntries(vary);
}

function progressReporter(
  show: (status: string) => void,
): Required<Pick<SweepFileOptions, "onProgress" | "onSolveProgress">> & { repeat(): void } {
  const started = performance.now();
  let [last, runs] = [started, ""];
  const report = (within?: SolveProgress): void => {
    if (performance.now() - last < PAUSE_MS) return;
    last = performance.now();
    show(within ? `${runs}; ${describeProgress(within)}` : runs);
  };
  const onProgress = ({ total, done, resumed, failed, notice }: SweepProgress): void => {
    if (done === resumed && resumed > 0) printMessage(`${resumed} of ${total} runs are in the folder already.`);
    if (done === resumed && notice !== undefined) printMessage(`warning: ${notice}`);
    const seconds = done === resumed ? 0 : ((performance.now() - started) * (total - done)) / (done - resumed) / 1000;
    const left = seconds < 120 ? `${Math.ceil(seconds)} s` : `${formatQuantity(seconds / 60, "", 2)} min`;
    runs = `${done} of ${total} runs${failed > 0 ? `, ${failed} failed` : ""}${done > resumed ? `, about ${left} left` : ""}`;
    report();
  };
  return { onProgress, onSolveProgress: report, repeat: () => report() };
}

function printTroubles(runs: FinishedSweep): void {
  const { failed, total } = runs.progress;
  const warnings = new Set<string>();
  let errors = 0;
  for (const [index, run] of eachRun(runs)) {
    const which = (): string => nameRun(index, run, runs);
    if (run.error !== undefined && errors++ < MOST_MESSAGES) printMessage(`error: ${which()}: ${run.error}`);
    for (const warning of run.result?.warnings ?? []) {
      if (warnings.has(warning) || warnings.size === MOST_MESSAGES) continue;
      warnings.add(warning);
      printMessage(`warning: ${which()}: ${warning}`);
    }
  }
  if (failed === 0) return;
  printMessage(`error: ${failed} of ${total} runs failed.`);
  process.exitCode = FAILED;
}

/** Writes run by run, so that the whole is never in memory. */
function printJson(runs: FinishedSweep): void {
  let before = "";
  printText('{"format": 1, "runs": [');
  for (const [, run] of eachRun(runs)) {
    printText(`${before}\n${JSON.stringify(run)}`);
    before = ",";
  }
  const { notice } = runs.progress;
  printText(`\n]${notice === undefined ? "" : `, "notice": ${JSON.stringify(notice)}`}}\n`);
}

export async function sweepCommand(file: string, flags: SweepFlags): Promise<void> {
  if (!flags.vary && !flags.sensitivities) {
    throw new InputError("There is nothing to sweep. Add a parameter's values, as in --vary r0=1mm,2mm.");
  }
  const show = statusLine();
  const { repeat, ...reporters } = progressReporter(show);
  const options = { ...flags, vary: readVary(flags.vary ?? []), ...reporters };
  // Progress arrives only when a thread finishes a run, so a timer repeats the status in between.
  const timer = setInterval(repeat, 1000).unref();
  await withSweep(file, options, (runs) => {
    clearInterval(timer);
    show("");
    printTroubles(runs);
    if (flags.json) printJson(runs);
    else printResult(undefined, flags, () => summariseSweep(runs) || "This shard has no runs.");
  });
}

import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { parseCase } from "../../api/case.ts";
import type { SolveOptions } from "../../api/models/model.ts";
import type { SweepResult, SweepRun } from "../../api/sweep/index.ts";
import type { SweepOptions } from "../../api/sweep/plan.ts";
import { InputError, shownName } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeText } from "../../io/formats/encoding.ts";
import { commandLine } from "../../report/files/command.ts";
import { PROGRAM } from "../../report/files/origin.ts";
import { sweepFiles } from "../../report/sweep/files.ts";
import type { Runs } from "../../report/sweep/result.ts";
import { readInput } from "../files.ts";
import { checkFolder, writeFolder } from "../folder.ts";
import { Journal, type Shard } from "./journal.ts";
import { runOnThreads, type Work } from "./pool.ts";
import { finished, openTask, type Task } from "./task.ts";

export interface SweepProgress {
  /** Of this shard. */
  readonly total: number;
  readonly done: number;
  /** Those of `done` that were in the folder already, and those that failed. */
  readonly resumed: number;
  readonly failed: number;
  /** Says that another version of galvafem solved some of the runs in the folder. */
  readonly notice?: string;
}

export interface SweepFileOptions extends Omit<SweepOptions, "readFile"> {
  /** A folder for the finished runs, the table and the plots. Runs that it holds already are not solved again. */
  readonly out?: string;
  /** Threads; by default one for each core. */
  readonly jobs?: number;
  readonly shard?: Shard;
  /** Solves again the runs that `out` holds as failed. */
  readonly retry?: boolean;
  /** Called at the start, and after each run. */
  readonly onProgress?: (progress: SweepProgress) => void;
  /** Called within each solve, when the sweep runs on one thread. */
  readonly onSolveProgress?: SolveOptions["onProgress"];
}

export interface FinishedSweep extends Runs {
  readonly progress: SweepProgress;
  at(index: number): SweepRun | undefined;
}

/**
 * Comments and layout are no part of it, so tidying the case does not undo a sweep. Folders hold it, so what goes into
 * it must not change.
 */
function fingerprintOf({ bytes, files, options }: Task, version: string): string {
  const hash = createHash("sha256").update(JSON.stringify([version, parseCase(bytes), options]));
  for (const content of files.values()) hash.update(content);
  return hash.digest("hex");
}

function noticeOf({ otherVersions }: Journal): { notice?: string } {
  if (otherVersions.size === 0) return {};
  const cause = `The folder holds runs that galvafem ${[...otherVersions].join(" and ")} solved, and they are kept.`;
  return { notice: `${cause} This is ${PROGRAM}, whose results may differ. To solve them again, use another folder.` };
}

function checkCounts(jobs: number, { index, count }: Shard): void {
  if (!(Number.isInteger(jobs) && jobs >= 1 && jobs <= LIMITS.sweepThreads)) {
    throw new InputError(`Give a whole number from 1 to the limit of ${LIMITS.sweepThreads}.`, ["options", "jobs"]);
  }
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count)) {
    throw new InputError(`There is no part ${index} of ${count}. Count from 1 up to the number of parts.`, [
      "options",
      "shard",
    ]);
  }
}

/** Runs a sweep, and lends its runs to `use`, which reads them from the disk as it needs them. */
export async function withSweep<T>(file: string, given: SweepFileOptions, use: (runs: FinishedSweep) => T): Promise<T> {
  const { vary, set, tolerance, sensitivities, out, retry, onProgress } = given;
  const { jobs = availableParallelism(), shard = { index: 1, count: 1 } } = given;
  checkCounts(jobs, shard);
  const options = { vary, set, tolerance, sensitivities };
  const task: Task = { file, bytes: readInput(file, LIMITS.caseBytes), files: new Map(), options };
  const sweep = openTask(task);
  sweep.check();
  const { varied, count, units } = sweep.plan;
  if (out !== undefined) checkFolder(out, ["sweep.csv", "sweep.html", "origin.txt"]);
  // The fingerprint uses a copy of the list of files, because a run may add a file that the check did not read.
  const checked = { ...task, files: new Map(task.files) };
  const journal = new Journal(out, (version) => fingerprintOf(checked, version), count, shard);
  try {
    const wanted = (index: number): boolean => !journal.has(index) || (!!retry && journal.failed(index));
    const progress = { total: 0, done: 0, resumed: 0, failed: 0, ...noticeOf(journal) };
    for (let index = shard.index - 1; index < count; index += shard.count) {
      progress.total++;
      if (wanted(index)) continue;
      progress.resumed = ++progress.done;
      if (journal.failed(index)) progress.failed++;
    }
    onProgress?.({ ...progress });
    let cursor = shard.index - 1 - shard.count;
    const work: Work = {
      next() {
        do cursor += shard.count;
        while (cursor < count && !wanted(cursor));
        return cursor < count ? cursor : undefined;
      },
      finish({ line, failed }) {
        journal.append(line);
        progress.done++;
        if (failed) progress.failed++;
        onProgress?.({ ...progress });
      },
      lose: (index, { message }) =>
        work.finish(finished(index, { parameters: sweep.plan.parametersFor(index), error: message })),
    };
    const threads = Math.min(jobs, progress.total - progress.done);
    if (threads > 1) await runOnThreads(task, work, threads);
    else
      for (let index = work.next(); index !== undefined; index = work.next())
        work.finish(finished(index, sweep.run(index, given.onSolveProgress)));
    journal.refresh();
    const runs: FinishedSweep = { varied, count, units, progress, at: (index) => journal.at(index) };
    // Shards may run at the same time, so each writes only its journal. The tables and plots need the whole sweep.
    if (out !== undefined && shard.count === 1) {
      const origin = {
        title: sweep.spec.title ?? shownName(basename(file)),
        file,
        source: decodeText(task.bytes).text,
        set: { ...set, ...(tolerance && { tolerance }) },
        command: commandLine("sweep", [file], options),
        notice: runs.progress.notice,
      };
      writeFolder(out, "sweep", sweepFiles(runs, origin));
    }
    return use(runs);
  } finally {
    journal.close();
  }
}

/** Sweeps the case in a file on all cores, as `galvafem sweep` does. */
export function sweepFile(file: string, options: SweepFileOptions): Promise<SweepResult> {
  return withSweep(file, options, ({ count, at, progress: { notice } }) => ({
    format: 1,
    runs: Array.from({ length: count }, (_, index) => at(index) ?? []).flat(),
    ...(notice !== undefined && { notice }),
  }));
}

import { parseCase } from "../../api/case.ts";
import { Sweep, type SweepRun } from "../../api/sweep/index.ts";
import type { SweepOptions } from "../../api/sweep/plan.ts";
import { readerBeside } from "../cases.ts";

/** All that a thread needs for a sweep. It carries the files' bytes, so that an edit meanwhile changes no run. */
export interface Task {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly files: Map<string, Uint8Array>;
  readonly options: Omit<SweepOptions, "readFile">;
}

/** A finished run, as its line in the journal. */
export interface Finished {
  readonly line: string;
  readonly failed: boolean;
}

/** Files that the task does not hold yet are read from beside the case, and added to it. */
export function openTask({ file, bytes, files, options }: Task): Sweep {
  const readFile = (path: string): Uint8Array => {
    const content = files.get(path) ?? readerBeside(file)(path);
    files.set(path, content);
    return content;
  };
  return new Sweep(parseCase(bytes, { file }), { ...options, readFile });
}

export function finished(index: number, run: SweepRun): Finished {
  return { line: JSON.stringify({ run: index + 1, ...run }), failed: !run.result };
}

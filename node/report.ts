import type { Result } from "../api/models/index.ts";
import { InputError } from "../base/errors.ts";
import type { OutputFile } from "../report/files/file.ts";
import { reportFiles } from "../report/files/index.ts";
import type { ReportOptions } from "../report/files/origin.ts";
import { problemFiles } from "../report/problem.ts";
import { statesOf } from "../studies/problem/states.ts";
import type { AnySolution } from "../studies/problem/types.ts";
import { writeFolder } from "./folder.ts";

function filesOf(result: Result | AnySolution, options?: ReportOptions): OutputFile[] {
  if ("study" in result) return reportFiles(result, options);
  const states = statesOf(result);
  if (states) return problemFiles(result, states, options);
  throw new InputError(
    "A report needs the result of a solve, or the very object that solveProblem returned and not a copy.",
  );
}

/**
 * Writes a report, its figures and its data to a folder, as `galvafem run --out` does, and returns the files' names.
 * Solve with `detail: true` to have a cell's maps and profiles in it. It also takes a solution from `solveProblem`.
 */
export function writeReport(folder: string, result: Result | AnySolution, options?: ReportOptions): string[] {
  const files = filesOf(result, options);
  writeFolder(folder, "run", files);
  return files.map(({ name }) => name);
}

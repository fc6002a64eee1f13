import type { Result } from "../api/models/index.ts";
import { reportFiles } from "../report/files/index.ts";
import type { ReportOptions } from "../report/files/origin.ts";
import { writeFolder } from "./folder.ts";

/**
 * Writes a report, its figures and its data to a folder, as `galvafem run --out` does, and returns the files' names.
 * Solve with `detail: true` to have a cell's maps and profiles in it.
 */
export function writeReport(folder: string, result: Result, options?: ReportOptions): string[] {
  const files = reportFiles(result, options);
  writeFolder(folder, "run", files);
  return files.map(({ name }) => name);
}

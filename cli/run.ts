import type { SolveProgress } from "../api/index.ts";
import { modelOf } from "../api/models/index.ts";
import { solve } from "../api/solve.ts";
import { loadCase } from "../node/cases.ts";
import { summarise } from "../report/summary.ts";
import { paragraphs } from "../report/table.ts";
import type { CommonOptions } from "./options.ts";
import { describeProgress, FAILED, printMessage, printResult, withStatus } from "./output.ts";

const PATIENCE_S = 5;

export async function runCommand(file: string, options: CommonOptions): Promise<void> {
  const { spec, readFile } = loadCase(file);
  const { set, tolerance, out } = options;
  const changed = { ...set, ...(tolerance && { tolerance }) };
  const write = out === undefined ? undefined : (await import("./run-out.ts")).prepareReport(out, file, spec, changed);
  const detail = write !== undefined;
  const warned = new Set<string>();
  const warn = (warnings: readonly string[]): void => {
    for (const warning of warnings) if (!warned.has(warning)) printMessage(`warning: ${warning}`);
    for (const warning of warnings) warned.add(warning);
  };
  // A mistake in the case is the likeliest cause of a long solve, so its warnings are printed without waiting.
  let checked = false;
  const result = withStatus((show) => {
    const onProgress = (progress: SolveProgress): void => {
      if (!checked && process.uptime() > PATIENCE_S) {
        checked = true;
        show("");
        warn(modelOf(spec).inspect(spec, { set, tolerance, readFile }).warnings);
      }
      show(describeProgress(progress));
    };
    return solve(spec, { set, tolerance, readFile, detail, onProgress });
  });
  warn(result.warnings);
  const { value, tables } = write?.(result) ?? { value: result, tables: [] };
  printResult(value, options, () => paragraphs([summarise(result, spec.title), ...tables]));
  if ("stopped" in result) process.exitCode = FAILED;
}

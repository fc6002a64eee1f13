import type { SolveProgress } from "../api/index.ts";
import { solve } from "../api/solve.ts";
import { loadCase } from "../node/cases.ts";
import { summarise } from "../report/summary.ts";
import { paragraphs } from "../report/table.ts";
import type { JsonOption, OutOption, SetOption, ToleranceOption } from "./options.ts";
import { FAILED, printMessage, printResult, withStatus } from "./output.ts";

function describeProgress({ pass, unknowns, errorEstimate }: SolveProgress): string {
  const reached = errorEstimate === undefined ? "" : `, error so far ${errorEstimate.toExponential(1)}`;
  return `pass ${pass}: ${unknowns} unknowns${reached}`;
}

export async function runCommand(
  file: string,
  options: JsonOption & OutOption & SetOption & ToleranceOption,
): Promise<void> {
  const { spec, readFile } = loadCase(file);
  const { set, tolerance, out } = options;
  const changed = { ...set, ...(tolerance && { tolerance }) };
  const write = out === undefined ? undefined : (await import("./run-out.ts")).prepareReport(out, file, spec, changed);
  const detail = write !== undefined;
  const result = withStatus((show) =>
    solve(spec, { set, tolerance, readFile, detail, onProgress: (progress) => show(describeProgress(progress)) }),
  );
  for (const warning of result.warnings) printMessage(`warning: ${warning}`);
  const { value, tables } = write?.(result) ?? { value: result, tables: [] };
  printResult(value, options, () => paragraphs([summarise(result, spec.title), ...tables]));
  if ("stopped" in result) process.exitCode = FAILED;
}

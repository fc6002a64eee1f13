import { type Progress, solve } from "../api/index.ts";
import { loadCase } from "../node/cases.ts";
import { summarise } from "../report/summary.ts";
import type { JsonOption, SetOption, ToleranceOption } from "./options.ts";
import { FAILED, printMessage, printResult, withStatus } from "./output.ts";

function describeProgress({ pass, unknowns, errorEstimate }: Progress): string {
  const reached = errorEstimate === undefined ? "" : `, error so far ${errorEstimate.toExponential(1)}`;
  return `pass ${pass}: ${unknowns} unknowns${reached}`;
}

export function runCommand(file: string, options: JsonOption & SetOption & ToleranceOption): void {
  const { spec, readFile } = loadCase(file);
  const { set, tolerance } = options;
  const result = withStatus((show) =>
    solve(spec, { set, tolerance, readFile, onProgress: (progress) => show(describeProgress(progress)) }),
  );
  for (const warning of result.warnings) printMessage(`warning: ${warning}`);
  printResult(result, options, () => summarise(result, spec.title));
  if ("stopped" in result) process.exitCode = FAILED;
}

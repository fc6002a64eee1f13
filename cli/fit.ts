import { type FitFileOptions, fitCaseFile } from "../node/fit.ts";
import { summariseFit } from "../report/fit/summary.ts";
import type { JsonOption } from "./options.ts";
import { describeProgress, printMessage, printResult, withStatus } from "./output.ts";
import { checkUnits, readLists } from "./value-lists.ts";

interface FitFlags extends JsonOption, Omit<FitFileOptions, "each" | "free"> {
  readonly free?: readonly string[];
  readonly each?: readonly string[];
}

export function fitCommand(file: string, data: string[], { json, free = [], each = [], ...options }: FitFlags): void {
  const lists = readLists("--each", each);
  for (const [name, values] of lists) checkUnits("--each", name, values);
  let trial = "";
  const { spec, result } = withStatus((show) =>
    fitCaseFile(file, data, {
      free,
      ...options,
      each: Object.fromEntries(lists),
      onProgress({ solves, parameters }) {
        const values = Object.entries(parameters).map(([name, value]) => `${name} ${value.toPrecision(4)}`);
        trial = `solve ${solves + 1}: ${values.join(", ")}`;
        show(trial);
      },
      onSolveProgress: (progress) => show(`${trial}; ${describeProgress(progress)}`),
    }),
  );
  for (const warning of result.warnings) printMessage(`warning: ${warning}`);
  printResult(result, { json }, () => summariseFit(result, spec));
}

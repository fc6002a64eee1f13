import { type FitFileOptions, fitFile } from "../node/fit.ts";
import { summariseFit } from "../report/fit/summary.ts";
import type { JsonOption } from "./options.ts";
import { printMessage, printResult, withStatus } from "./output.ts";

export function fitCommand(file: string, data: string, options: JsonOption & FitFileOptions): void {
  const result = withStatus((show) =>
    fitFile(file, data, {
      ...options,
      onProgress({ solves, parameters }) {
        const values = Object.entries(parameters).map(([name, value]) => `${name} ${value.toPrecision(4)}`);
        show(`solve ${solves + 1}: ${values.join(", ")}`);
      },
    }),
  );
  for (const warning of result.warnings) printMessage(`warning: ${warning}`);
  printResult(result, options, () => summariseFit(result));
}

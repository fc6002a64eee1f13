import { join } from "node:path";
import { parseCase } from "../api/case.ts";
import { converge } from "../api/converge/index.ts";
import type { ConvergeOptions } from "../api/converge/plan.ts";
import { shownName } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../io/formats/encoding.ts";
import { readerBeside } from "../node/cases.ts";
import { readInput } from "../node/files.ts";
import { checkFolder, writeFolder } from "../node/folder.ts";
import { CONVERGENCE_FILES, convergenceFiles } from "../report/convergence/files.ts";
import { summariseConvergence } from "../report/convergence/summary.ts";
import { commandLine } from "../report/files/command.ts";
import type { CommonOptions } from "./options.ts";
import { describeProgress, printMessage, printResult, withStatus } from "./output.ts";

type ConvergeFlags = CommonOptions & Pick<ConvergeOptions, "orders" | "levels" | "methods">;

export function convergeCommand(file: string, { json, out, ...options }: ConvergeFlags): void {
  const bytes = readInput(file, LIMITS.caseBytes);
  const spec = parseCase(bytes, { file });
  if (out !== undefined) checkFolder(out, CONVERGENCE_FILES);
  const result = withStatus((show) =>
    converge(spec, {
      ...options,
      readFile: readerBeside(file),
      onProgress: (progress) => show(`${progress.stage}; ${describeProgress(progress)}`),
    }),
  );
  for (const warning of result.warnings) printMessage(`warning: ${warning}`);
  if (out !== undefined) {
    const origin = { title: spec.title, file: shownName(file), source: decodeText(bytes).text, set: options.set };
    const files = convergenceFiles(result, origin, commandLine("converge", [file], options));
    writeFolder(out, "converge", files);
    printMessage(`Wrote ${join(out, files[0].name)} and ${files.length - 1} more files.`);
  }
  printResult(result, { json }, () => summariseConvergence(result, spec.title));
}

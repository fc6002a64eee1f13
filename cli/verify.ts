import { verify } from "../cases/benchmarks/verify.ts";
import { formatTable } from "../report/table.ts";
import { summariseVerification } from "../report/verification.ts";
import type { CommonOptions } from "./options.ts";
import { describeProgress, FAILED, printMessage, printResult, withStatus } from "./output.ts";
import { chooseBenchmarks } from "./verify-cases.ts";

export async function verifyCommand(names: string[], options: CommonOptions & { list?: boolean }): Promise<void> {
  const chosen = chooseBenchmarks([...new Set(names)], options);
  if (options.list) {
    const benchmarks = chosen.map(({ name, title }) => ({ name, title }));
    const table = formatTable(["benchmark", "about"], benchmarks.map(Object.values), [0, 1]);
    printResult({ format: 1, benchmarks }, options, () => table);
    return;
  }
  const { out } = options;
  const write = out === undefined ? undefined : (await import("./verify-out.ts")).prepareFigures(out, chosen);
  let current = "";
  const verification = withStatus((show) =>
    verify(chosen, {
      tolerance: options.tolerance,
      onStart(benchmark) {
        current = `${chosen.indexOf(benchmark) + 1} of ${chosen.length}: ${benchmark.name}`;
        show(current);
      },
      onProgress: (progress) => show(`${current}, ${describeProgress(progress)}`),
    }),
  );
  for (const warning of verification.warnings) printMessage(`warning: ${warning}`);
  if (!verification.passed) process.exitCode = FAILED;
  printResult(verification, options, () => summariseVerification(verification, chosen));
  write?.(verification);
}

import { join } from "node:path";
import type { Benchmark } from "../cases/benchmarks/benchmark.ts";
import { galleriesOf } from "../cases/figures/index.ts";
import { checkFolder, writeFolder } from "../node/folder.ts";
import { verificationFiles } from "../report/files/verification.ts";
import type { Verification } from "../report/verification.ts";
import { FAILED, printMessage, withStatus } from "./output.ts";

/** Checks the folder before the benchmarks run, and returns the function that fills it afterwards. */
export function prepareFigures(folder: string, benchmarks: readonly Benchmark[]): (verification: Verification) => void {
  checkFolder(folder, ["verification.html", "verification.json", "checks.csv", "origin.txt"]);
  return (verification) => {
    const galleries = withStatus((show) => galleriesOf(benchmarks, verification, show));
    for (const warning of galleries.flatMap(({ warnings }) => warnings)) {
      printMessage(`warning: ${warning}`);
      process.exitCode = FAILED;
    }
    const files = verificationFiles(verification, benchmarks, galleries);
    writeFolder(folder, "verify", files);
    printMessage(`Wrote ${join(folder, files[0].name)} and ${files.length - 1} more files.`);
  };
}

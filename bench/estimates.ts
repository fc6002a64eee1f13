/**
 * Sets the error estimate beside the true error, for every benchmark at three tolerances, none past its tightest.
 *
 *   npm run bench -- estimates                 all of them
 *   npm run bench -- estimates disk motz 1e-6  those whose names start so, at the given tolerances
 */
import type { Variant } from "../cases/benchmarks/benchmark.ts";
import { median } from "./median.ts";
import "./yaml-as-text.ts";

const { BENCHMARKS } = await import("../cases/benchmarks/index.ts");
const { runVariant, trueError } = await import("../cases/benchmarks/verify.ts");

const words = process.argv.slice(2);
const prefixes = words.filter((word) => Number.isNaN(Number(word)));
const given = words.map(Number).filter((value) => value > 0);
const tolerancesOf = ({ tightest = 0 }: Pick<Variant, "tightest">): number[] =>
  given.length > 0 ? given : [...new Set([1e-3, 1e-6, 1e-8].map((each) => Math.max(each, tightest)))];
const chosen = BENCHMARKS.filter(({ name }) => prefixes.length === 0 || prefixes.some((p) => name.startsWith(p)));

function print(name: string, figures: string[], remark: string): void {
  console.log(`${name.padEnd(40)}${figures.map((figure) => figure.padStart(10)).join("")}  ${remark}`);
}

const ratios: number[] = [];
let faults = 0;
print("benchmark", ["tolerance", "unknowns", "ms", "estimate", "true", "ratio"], "worst");
for (const { name, variants } of chosen) {
  for (const [variant, tolerance] of variants.flatMap((each) =>
    tolerancesOf(each).map((value) => [each, value] as const),
  )) {
    const title = `${name} ${variant.label ?? ""}`;
    try {
      const trial = runVariant(variant, tolerance);
      const actual = trueError(trial);
      if (actual === undefined) continue;
      const ratio = trial.errorEstimate / actual.error;
      if (actual.accuracy <= 1e-10 && actual.error > 0) ratios.push(ratio);
      const honest = actual.certain <= Math.min(tolerance, trial.errorEstimate);
      if (!honest) faults++;
      const errors = [trial.errorEstimate, actual.error].map((value) => value.toExponential(1));
      const figures = [tolerance.toExponential(), String(trial.unknowns), trial.milliseconds.toFixed(0), ...errors];
      print(title, [...figures, ratio.toPrecision(3)], `${actual.quantity}${honest ? "" : "  UNDERESTIMATED"}`);
    } catch (error) {
      faults++;
      const known = error instanceof Error && ["InputError", "SolveError"].includes(error.name);
      print(title, [tolerance.toExponential()], `FAILED ${error instanceof Error && !known ? error.stack : error}`);
    }
  }
}
console.log(`\nMedian estimate over true error: ${median(ratios)?.toPrecision(3) ?? "none"}. Faults: ${faults}.`);
if (faults > 0) process.exitCode = 1;

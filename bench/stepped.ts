/**
 * Sets the estimate of stepped transients beside their distance from a solve 30 times tighter. It takes some minutes.
 *
 *   npm run bench -- stepped [WORD]   only the cases whose names hold WORD
 */
import { type CellResult, solve } from "../api/index.ts";
import { distance, STEPPED } from "./stepped-cases.ts";

const [word = ""] = process.argv.slice(2);
for (const [name, spec] of Object.entries(STEPPED).filter(([name]) => name.includes(word))) {
  const [result, truth] = [1, 30].map((by) => solve(spec, { tolerance: Number(spec.tolerance) / by }) as CellResult);
  const { error, where } = distance(result, truth);
  const honest = error <= result.errorEstimate + truth.errorEstimate;
  const figures = `estimate ${result.errorEstimate.toExponential(1)}, error ${error.toExponential(1)}`;
  console.log(`${name.padEnd(28)}${figures} in ${where}${honest ? "" : "  UNDERESTIMATED"}`);
  if (!honest) process.exitCode = 1;
}

/**
 * Times one row of Lanzi and Landau's Table 1, and pores of more and more periods. It measures the built package.
 *
 *   npm run bench -- pore [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

const FILE = "benchmarks/pore/case.yaml";

console.table({ "shape A, Δ = 1.657, to 1e-5": timeCase(FILE, { tolerance: 1e-5, "parameters.delta": 1.657 }, 31) });
console.log("Aim: 50 ms warm.");

// In ascending size, so that the peak memory so far is each pore's own.
const rows = [30, 60, 120, 240, 480].map((n) => {
  const shape = { "parameters.n": n, "parameters.first": 0.18 / n, "parameters.second": 0.036 / n };
  const row = timeCase(FILE, shape, 1);
  return [`${n} periods`, { ...row, "CPU ms a period": Number((row["mean CPU ms"] / n).toPrecision(3)) }];
});
console.table(Object.fromEntries(rows));
console.log("Aim: time and memory in proportion to the periods.");

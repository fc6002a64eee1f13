/**
 * Times the paper's discharge, on its own grid and on 100 × 200 nodes, and a pair of sheets. It measures the built package.
 *
 *   npm run bench -- plates [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

const grid = { columns: 100, rows: 200 };
// The same plate with ten times the ribs each way: an element has a hundredth of the paste.
const inParts = (formula: string): object => ({ formula, unit: "ohm", with: { Q: "Ah", I: "A" } });
const finer = {
  grid,
  "negative.ribs.x": inParts("0.5/(376.67 - 114290*Q)"),
  "negative.ribs.y": inParts("0.5/(1530 - 1028600*Q)"),
  "element.resistance": inParts("32 + 42000*Q + 2.6e-3*exp(73000*Q + 10000*I - 14)"),
};

console.table({
  "10 × 20, warm": timeCase("benchmarks/plates/case.yaml", {}, 7),
  "100 × 200, the same laws and current": timeCase("benchmarks/plates/case.yaml", { grid }, 1),
  "100 × 200, the same plate through its knee": timeCase("benchmarks/plates/case.yaml", finer, 1),
  "sheets with lugs": timeCase("templates/plate-sheets.yaml", {}, 1),
});
console.log("Aims: 200 ms warm; 20 s and 500 MB on 100 × 200.");

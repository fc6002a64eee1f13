/**
 * Times the diffuse layers warm, and one run each of the nanopore. It measures the built package.
 *
 *   npm run bench -- space-charge [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

const thin = { "parameters.u": 10, "parameters.c": "0.1 M", "parameters.L": "1 mm", "parameters.C": "10 F/m2" };
const step = { expect: undefined, tolerance: 1e-4, study: { type: "transient", times: [1e-7, 1e-5, 1e-3] } };

console.table({
  "Gouy–Chapman–Stern charge": timeCase("benchmarks/gouy-chapman/case.yaml", {}, 5),
  "the same at 10 RT/F, 1 nm in 1 mm": timeCase("benchmarks/gouy-chapman/case.yaml", thin, 5),
  "its capacitance": timeCase("benchmarks/gouy-chapman/spectrum.yaml", {}, 5),
  "its charging, to 1e-4": timeCase("benchmarks/gouy-chapman/case.yaml", step, 3),
  "conical nanopore, to 1e-3": timeCase("templates/nanopore.yaml", {}, 1),
  "the same to 1e-5": timeCase("templates/nanopore.yaml", { tolerance: 1e-5 }, 1),
});
console.log("Aim: 200 ms for each of the first three, and 3000 ms and 300 MB for the nanopore to 1e-3.");

/**
 * Times the benchmarks of media and membranes warm, and one run each of the cell pair. It measures the built package.
 *
 *   npm run bench -- membranes [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

console.table({
  "Cottrell in a porous medium": timeCase("benchmarks/porous-cottrell/case.yaml", {}, 5),
  "liquid junction in a frit": timeCase("benchmarks/liquid-junction/case.yaml", {}, 5),
  "Donnan step": timeCase("benchmarks/donnan/case.yaml", {}, 5),
  "membrane potential": timeCase("benchmarks/donnan/potential.yaml", {}, 5),
  "polarized membrane": timeCase("benchmarks/donnan/polarization.yaml", {}, 5),
  "free liquid junction": timeCase("benchmarks/liquid-junction/free.yaml", {}, 2),
  "electrodialysis cell pair, to 1e-3": timeCase("templates/electrodialysis.yaml", {}, 1),
  "the same to 1e-5": timeCase("templates/electrodialysis.yaml", { tolerance: 1e-5 }, 1),
});
console.log("Aim: 200 ms for each of the first six, and 3000 ms and 300 MB for the cell pair to 1e-3.");

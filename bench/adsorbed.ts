/**
 * Times the benchmarks of adsorbed species warm, and their template once. It measures the built package.
 *
 *   npm run bench -- adsorbed [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

console.table({
  "template: a couple on a disk, with ohmic drop": timeCase("templates/adsorbed-couple.yaml", {}, 1),
  "Nernstian couple in a sweep, to 1e-5": timeCase("benchmarks/adsorbed-couple/case.yaml", {}, 5),
  "couple with a finite k0 after a step, to 1e-5": timeCase("benchmarks/adsorbed-couple/kinetic.yaml", {}, 5),
  "spectrum of two steps, to 1e-6": timeCase("benchmarks/adsorbed-steps/case.yaml", {}, 5),
});
console.log("Aim: 3 s and 300 MB for the first, and 200 ms for each of the others.");

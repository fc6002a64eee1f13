/**
 * Times films and the richer couples, warm. It measures the built package.
 *
 *   npm run bench -- films [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

console.table({
  "growing film, to 1e-6": timeCase("benchmarks/growing-film/case.yaml", {}, 11),
  "a film's spectrum": timeCase("benchmarks/growing-film/spectrum.yaml", {}, 11),
  "a point of a Marcus–Hush–Chidsey wave": timeCase("benchmarks/marcus/case.yaml", { tolerance: 1e-6 }, 11),
  "silver chloride anode": timeCase("benchmarks/silver-chloride/case.yaml", {}, 11),
  "reversible square wave, to 1e-5": timeCase("benchmarks/square-wave/case.yaml", { tolerance: 1e-5 }, 3),
  "electrocoating, to 1e-3": timeCase("templates/electrocoating.yaml", {}, 1),
});
console.log("Aims: 200 ms for each but the last, and 3 s and 300 MB for that.");

/**
 * Times the strip line's spectrum and pulses, warm. It measures the built package.
 *
 *   npm run bench -- strip-line [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

const frequencies = { from: 100, to: 1e8, perDecade: 166.5 };
const times = { from: 1e-9, to: 1e-3, perDecade: 166.5 };
const ringing = { "study.times": times, "electrolyte.resistivity": 1e8 };

console.table({
  "1,000 frequencies": timeCase("templates/strip-line.yaml", { "study.frequencies": frequencies }, 51),
  "a pulse at 1,000 times": timeCase("templates/strip-line-pulse.yaml", { "study.times": times }, 5),
  "a line that rings, at 1,000 times": timeCase("benchmarks/strip-line/finite.yaml", ringing, 3),
});
console.log("Aim: 5 ms for 1,000 frequencies.");

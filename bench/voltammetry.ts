/**
 * Times the microdisk warm, and one run each of other voltammograms, flow and migration.
 * It measures the built package.
 *
 *   npm run bench -- voltammetry [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

const cycle = {
  tolerance: 1e-3,
  "electrodes.disk.potential": { cycle: { start: 0.3, vertices: [-0.3], rate: 0.1 } },
  study: { type: "transient", times: { from: 0, to: 12, count: 241 } },
};

console.table({
  "microdisk voltammogram, Nernstian, to 1e-3": timeCase("benchmarks/microdisk-wave/case.yaml", cycle, 2),
  "the same to 1e-5": timeCase("benchmarks/microdisk-wave/case.yaml", { ...cycle, tolerance: 1e-5 }, 1),
  "a voltammogram with k0 and a double layer": timeCase("templates/voltammogram.yaml", {}, 1),
  "planar voltammogram, to 1e-4": timeCase("benchmarks/randles-sevcik/case.yaml", {}, 1),
  "a point of a microdisk's steady wave": timeCase("benchmarks/microdisk-wave/case.yaml", {}, 11),
  "channel electrode, to 1e-3": timeCase("templates/channel.yaml", {}, 1),
  "trench with migration, to 1e-3": timeCase("templates/trench-plating.yaml", {}, 1),
  "rotating ring–disk, to 1e-3": timeCase("templates/ring-disk.yaml", {}, 1),
});
console.log("Aim: 500 ms and 200 MB for the first.");

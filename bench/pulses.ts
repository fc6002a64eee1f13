/**
 * Times long trains of pulses, periodic states and square-wave voltammograms, each once. It measures the built package.
 *
 *   npm run bench -- pulses [FOLDER]   with the build in dist/ or FOLDER
 */
import { timeCase } from "./time-case.ts";

const [PLATING, DISK] = ["../bench/pulse-plating.yaml", "templates/voltammogram.yaml"];
const reverse = {
  "electrodes.cu.currentDensity": {
    pulses: [
      ["19 ms", "-2.5 A/dm2"],
      ["1 ms", "7.5 A/dm2"],
    ],
  },
};
const periodic = { study: { type: "periodic" } };
const pulsed = {
  "electrodes.disk.potential": {
    pulses: [
      ["20 ms", "0.1 V"],
      ["20 ms", "0.3 V"],
    ],
  },
};
const scanned = {
  "electrodes.disk.potential": { squareWave: { from: 0.5, to: -0.1, step: 0.003, amplitude: 0.025, frequency: 25 } },
  study: { type: "transient" },
};

console.table({
  "pulse plating, 90,000 cycles": timeCase(PLATING, {}, 1),
  "pulse-reverse plating, 360,000 cycles": timeCase(PLATING, { ...reverse, "study.times": [7200.01] }, 1),
  "the periodic state of that": timeCase(PLATING, { ...reverse, ...periodic }, 1),
  "square wave at a plane, 501 periods": timeCase("templates/square-wave.yaml", { "parameters.dE": "1.2 mV" }, 1),
  "periodic state of a microdisk": timeCase(DISK, { ...pulsed, study: { type: "periodic", times: [0.01] } }, 1),
  "microdisk under 15,000 cycles": timeCase(DISK, { ...pulsed, "study.times": [600.01] }, 1),
  "square wave at a microdisk, 201 periods": timeCase(DISK, scanned, 1),
});
console.log("Aims: 5 s for the first, and 2 s for each square wave.");

import { expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";

const [RADIUS, D] = [4e-6, 1e-9];
const outline = [
  [RADIUS, 0],
  [2 * RADIUS, 0],
  { to: [0, 2 * RADIUS], center: [0, 0], open: true },
  [0, RADIUS],
  { to: [RADIUS, 0], center: [0, 0], clockwise: true, name: "tip" },
];

// Between 0.1 and 1 Hz the wave dies away in the first rings beyond the open arc.
test.each([[[0.3]], [[0.001, 0.3, 70]], [[0.01, 1, 100]]])(
  "the estimate holds for a hemisphere at %j Hz",
  (frequencies) => {
    const { impedance, errorEstimate } = solve({
      geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
      species: { O: { diffusivity: D, bulk: 1 }, R: { diffusivity: D, bulk: 1 } },
      electrodes: { tip: { potential: 0, kinetics: { law: "redox", oxidized: "O", reduced: "R" } } },
      study: { type: "impedance", frequencies },
    });
    frequencies.forEach((frequency, k) => {
      // Z = 2RT/(F²ADc (1/a + √(jω/D))).
      const im = Math.sqrt((Math.PI * frequency) / D);
      const re = 1 / RADIUS + im;
      const factor = THERMAL_VOLTAGE / (FARADAY * Math.PI * RADIUS ** 2 * D) / (re ** 2 + im ** 2);
      const error = Math.hypot(impedance.re[k] - factor * re, impedance.im[k] + factor * im);
      expect(error / (factor * Math.hypot(re, im))).toBeLessThan(errorEstimate);
    });
  },
);

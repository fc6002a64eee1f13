import { expect, test } from "vitest";
import { FARADAY } from "../../../cases/maths/constants.ts";
import { thermalVoltage } from "../../../physics/constants.ts";
import { couple, D, during, off, redox, run, slab, working } from "./cells.ts";

const THERMAL = thermalVoltage(298.15);
const cycle = (start, rate) => ({ cycle: { start, vertices: [-0.3], rate } });

test.each([241, 14])("a thin layer has two peaks at the formal potential, from %d times", (count) => {
  const [thickness, rate] = [1e-6, 0.01];
  const result = run(slab(thickness), couple(), working({ potential: cycle(0.3, rate) }), during(120, count));
  const height = (FARADAY * thickness ** 2 * rate) / (4 * THERMAL);
  const { peaks, potential } = result.voltammograms.working;
  expect(peaks.map(({ kind }) => kind)).toEqual(["cathodic", "anodic"]);
  for (const peak of peaks) {
    expect(off(Math.abs(peak.current), height)).toBeLessThan(result.errorEstimate);
    expect(Math.abs(peak.potential)).toBeLessThan(2e-5);
  }
  // Diffusion across the layer delays the wave by a third of its time.
  const lag = (rate * thickness ** 2) / (3 * D);
  for (let k = 1; k < count / 2 - 1; k++) {
    const exact = -height / Math.cosh((potential[k] + lag) / (2 * THERMAL)) ** 2;
    expect(Math.abs(result.electrodes.working.current[k] - exact) / height).toBeLessThan(result.errorEstimate);
  }
});

test("a spike at t = 0 neither hides the peak nor sets the scale", () => {
  const [size, rate] = [1e-3, 0.1];
  const electrode = working({ potential: cycle(0.4, rate), kinetics: redox({ k0: 1e6 }) });
  const result = run(slab(size), couple(), electrode, during(7, 141), { tolerance: 1e-3 });
  const height = 0.446295 * FARADAY * size * Math.sqrt((D * rate) / THERMAL);
  expect(Math.abs(result.electrodes.working.current[0])).toBeGreaterThan(1e6 * height);
  expect(off(-result.voltammograms.working.peaks[0].current, height)).toBeLessThan(result.errorEstimate);
  expect(off(result.scales.electrodes.working.current, height)).toBeLessThan(0.01);
});

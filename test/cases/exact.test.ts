import { describe, expect, test } from "vitest";
import {
  channelPlates,
  galvanicStrips,
  hullCell,
  poreImpedance,
  recessedDiskResistance,
  tafelDisk,
} from "../../cases/analytic.ts";
import { cooledPlate } from "../../cases/benchmarks/nafems-t4/exact.ts";
import { slabCurrentDensity } from "../../cases/benchmarks/slab/exact.ts";
import { integrate } from "../../cases/maths/quadrature.ts";

describe("exact solutions against independently computed digits", () => {
  test.each([
    ["Hull cell", () => hullCell(48, 127, 64).resistance, "1.05484346"],
    ["Hull cell, near", () => hullCell(48, 127, 64).currentDensity(0.1), "2.125438"],
    ["Hull cell, far", () => hullCell(48, 127, 64).currentDensity(0.9), "0.086553"],
    ["Wagner", () => channelPlates(1, 1).resistance, "0.693904"],
    ["Wagner, centre", () => channelPlates(1, 1).currentDensity(0), "0.724905"],
    ["recessed disk", () => recessedDiskResistance(1), "0.579854"],
    ["Waber", () => galvanicStrips(1).current, "0.198004677"],
    ["slab at 2 V", () => slabCurrentDensity(2, 1e-3, 1e-6), "938.3988"],
    ["slab at 50 V", () => slabCurrentDensity(50, 1e-3, 1e-6), "48735.43"],
    ["NAFEMS T4", () => 100 * cooledPlate(0.6, 1, 750 / 52).value(0.6, 0.2), "18.253757"],
    ["pore, real part", () => poreImpedance(1).re, "0.331238"],
    ["pore, imaginary part", () => poreImpedance(1).im, "-1.022013"],
  ])("%s", (_, compute, digits) => {
    expect(compute().toFixed(digits.split(".")[1].length)).toBe(digits);
  });
});

describe("exact solutions at the ends of their ranges", () => {
  test("a Hull cell with no slant is a rectangle", () => {
    for (const length of [0.1, 4]) {
      expect(hullCell(length, length, 1).resistance / length).toBeCloseTo(1, 9);
      expect(hullCell(length, length, 1).currentDensity(0.3)).toBeCloseTo(1, 9);
    }
  });

  test("the sharpest Hull cells have a current that falls along the cathode", () => {
    for (const near of [0.1, 4]) {
      const densities = [0.001, 0.5, 0.999].map(hullCell(near, near + 2, 1).currentDensity);
      expect(densities[0]).toBeGreaterThan(1);
      expect(densities[1]).toBeLessThan(1);
      expect(densities[2]).toBeLessThan(densities[1] / 1000);
    }
  });

  test("long plates have the fringe of two lone edges, and their density averages 1", () => {
    expect(1 / channelPlates(100, 1).resistance).toBeCloseTo(100 + (2 * Math.LN2) / Math.PI, 10);
    const { currentDensity } = channelPlates(2, 1);
    const inside = (x, rest) => (rest < 1e-15 ? 0 : currentDensity(x));
    expect(integrate(inside)).toBeCloseTo(1, 6);
  });

  test("slow galvanic strips carry a uniform current", () => {
    const { current, centreDensity } = galvanicStrips(1e6);
    expect(4e6 * current).toBeCloseTo(1, 5);
    expect(2e6 * centreDensity).toBeCloseTo(1, 5);
  });

  test("steep Tafel kinetics keep the rim's identity i_edge/i_avg ≈ 1 + πδ/16", () => {
    const steep = tafelDisk(100);
    const meanPotential = (steep.currentDensity(1) - 1) / ((Math.PI * 100) / 16);
    expect(meanPotential).toBeGreaterThan(1);
    expect(meanPotential).toBeLessThan(steep.potential);
  });

  test.each([1e-3, 800])("the pore's formulas join at ωRC = %d", (join) => {
    const [below, above] = [1 - 1e-13, 1 + 1e-13].map((factor) => poreImpedance(join * factor));
    expect(below.re / above.re).toBeCloseTo(1, 10);
    expect(below.im / above.im).toBeCloseTo(1, 10);
  });

  test.each([hullCell, channelPlates, recessedDiskResistance, galvanicStrips, tafelDisk, poreImpedance])(
    "%o refuses what is not a number",
    (solution) => {
      expect(() => solution(Number.NaN, 1, 1)).toThrow(RangeError);
    },
  );
});

import { describe, expect, test } from "vitest";
import { Memory, solve } from "../../../api/index.ts";
import { butlerVolmer, disk, expectNear, slab, solved } from "./cells.ts";
import { difference, randomCell } from "./random-cells.ts";

test.each([0, 1, 2, 3, 4, 5, 15, 28, 57, 64, 70, 72])("random cell %d lies within its estimate", (seed) => {
  const [coarse, fine] = [1e-3, 1e-5].map((tolerance) => solved(randomCell(seed), { tolerance }));
  expect(difference(coarse, fine).error).toBeLessThan(coarse.errorEstimate);
});

describe("a memory", () => {
  const cell = (i0, more = {}) =>
    disk({ current: 1, kinetics: butlerVolmer(i0) }, { tolerance: 1e-4, probes: { p: [0, 1] }, ...more });
  const passes = (spec, memory) => {
    let count = 0;
    solve(spec, { memory, onProgress: () => count++ });
    return count;
  };

  test("makes a nearby solve take one pass, and leaves plain solves as they were", () => {
    const memory = new Memory();
    const plain = solve(cell(0.11));
    expect(passes(cell(0.1), memory)).toBeGreaterThan(1);
    expect(passes(cell(0.101), memory)).toBe(1);
    expect(solve(cell(0.11))).toEqual(plain);
  });

  test("keeps to the tolerance whatever changes", () => {
    const memory = new Memory();
    const planar = (depth) => {
      const spec = slab({ potential: 1 }, { potential: 0 });
      return { ...spec, geometry: { ...spec.geometry, depth } };
    };
    const series = [
      ...[1e-9, 1e4, 1].map((i0) => cell(i0)),
      cell(1, { materials: { bath: { conductivity: 7 } } }),
      cell(1, { tolerance: 1e-7 }),
      disk({ potential: 1 }),
      disk({ potential: 1, equilibrium: "x * 0.1 V/m" }, { tolerance: 1e-3 }),
      disk({ potential: 1, equilibrium: "x * 0.2 V/m" }, { tolerance: 1e-3 }),
      planar(1),
      planar(2),
    ];
    for (const spec of series) {
      const [warm, cold] = [solved(spec, { memory }), solved(spec)].map(
        ({ electrodes }) => Object.values(electrodes)[0],
      );
      expectNear(warm.potential, cold.potential, 2 * spec.tolerance);
      expectNear(warm.current, cold.current, 2 * spec.tolerance, cold.anodicCurrent + Math.abs(cold.current));
    }
  });
});

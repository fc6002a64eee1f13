import { expect, test } from "vitest";
import { CDL, slab, transient } from "./cells.ts";

test("a potential that is set against ground is reported as it was set", () => {
  const potential = { cycle: { start: 0, vertices: [1, -1], rate: 0.25 } };
  const { electrodes } = slab({ potential, capacitance: CDL }, transient([2, 4, 8, 12]));
  expect([electrodes.we.potential, electrodes.ce.potential]).toEqual([
    [0.5, 1, 0, -1],
    [0, 0, 0, 0],
  ]);
});

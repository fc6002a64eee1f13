import { expect, test } from "vitest";
import { summarise } from "../../../report/summary.ts";
import { CDL, disk, impedance, LINEAR, slab, transient } from "./cells.ts";

test("the summary gives what a reference electrode reads through an interruption", () => {
  const current = {
    before: 1e-3,
    steps: [
      [0, 1e-3],
      [1, 0],
    ],
  };
  const [heading, before, after] = summarise(
    slab({ kinetics: LINEAR, capacitance: CDL, current }, transient([0, 1]), { probes: { tip: [0.25, 0.5] } }),
  ).split("\n");
  expect(heading).toMatch(/E we − φ tip$/);
  expect(before).toMatch(/42.5 mV$/);
  expect(after).toMatch(/40 mV$/);
});

test("the summary gives the capacitance and the onset of dispersion", () => {
  const text = summarise(disk({ capacitance: CDL }, impedance([1, 1e3])));
  expect(text).toMatch(/1 Hz .* 1\.57\d* µF +1\.000/);
  expect(text).toContain("Geometry distorts the spectrum above 76 Hz");
});

import { expect, it } from "vitest";
import { solve } from "../../../api/index.ts";
import { difference, randomCell } from "./random-cells.ts";

// In these cells an ideal electrode touches a Butler–Volmer one, with nearly 2 V between them.
it.each([385, 7095, 7283])("finds the current through a contact, in random cell %d", (seed) => {
  const cell = randomCell(seed);
  const spec = { ...cell, geometry: { ...cell.geometry, unit: "m" } };
  const [result, truth] = [1e-3, 1e-5].map((tolerance) => solve(spec, { tolerance }));
  expect(difference(result, truth).error).toBeLessThan(result.errorEstimate);
});

it.each([385, 7095, 7283])("finds the same contact when the current is given, in random cell %d", (seed) => {
  const cell = randomCell(seed);
  const spec = { ...cell, geometry: { ...cell.geometry, unit: "m" } };
  const truth = solve(spec, { tolerance: 1e-5 });
  const a = { ...cell.electrodes.a, potential: undefined, current: truth.electrodes.a.current };
  const result = solve({ ...spec, electrodes: { ...cell.electrodes, a } }, { tolerance: 1e-3 });
  expect(difference(result, truth).error).toBeLessThan(result.errorEstimate + truth.errorEstimate);
});

it("refuses a contact that is as good as a short", () => {
  const cell = randomCell(7095);
  const electrodes = { ...cell.electrodes, a: { potential: 50 } };
  expect(() => solve({ ...cell, electrodes })).toThrow(/as good as shorted/);
});

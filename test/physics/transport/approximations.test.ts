import { expect, test } from "vitest";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { couple, D, LAYER, redox, run, SLAB_LIMIT, slab, stirred, working } from "./cells.ts";

const nernst = (left: number) => THERMAL_VOLTAGE * Math.log(left / (1 - left));

test.each([
  [1e-4, "fem"],
  [1e-6, "fem"],
  [1e-6, "fd"],
])("a current within %d of its limit has Nernst's potential, by %s", (left, method) => {
  const result = run(slab(), couple(), stirred(), { method }, working({ current: -(1 - left) * SLAB_LIMIT }));
  const error = Math.abs(result.electrodes.working.potential / nernst(left) - 1);
  expect(error).toBeLessThan(result.errorEstimate);
});

test("the spectrum near the limit has the slope of the wave at its low end", () => {
  const left = 1e-4;
  const study = { type: "impedance", electrode: "working", frequencies: [1e-9] };
  const result = run(slab(), couple(), stirred(), working({ current: -(1 - left) * SLAB_LIMIT }), { study });
  const slope = THERMAL_VOLTAGE / (SLAB_LIMIT * left * (1 - left));
  expect(Math.abs(result.impedance.re[0] / slope - 1)).toBeLessThan(result.errorEstimate);
});

test("a transient that nears the limit at one of many times has Nernst's potential there", () => {
  const left = 1e-3;
  const steps = [0.5, 0.6, 0.4, 1 - left, 0.3, 0.5, 0.2].map((share, k) => [200 * k, -share * SLAB_LIMIT]);
  const times = steps.flatMap(([t]) => [t + 150, t + 180]);
  const electrodes = working({ current: { steps } });
  const result = run(slab(), couple(), stirred(), electrodes, { tolerance: 1e-3, study: { type: "transient", times } });
  const error = Math.abs(result.electrodes.working.potential[7] / nernst(left) - 1);
  expect(error).toBeLessThan(result.errorEstimate);
});

test("a fast law of half order, whose tangent begins at a floor, still meets its exact flux", () => {
  const [k, tolerance] = [1e-2, 1e-6];
  const boundaries = { far: { concentration: { O: 1 } }, working: { flux: { O: `-${k}*sqrt(O)` } } };
  const result = run(slab(), { species: { O: { diffusivity: D, bulk: 1 } }, boundaries, tolerance });
  const ratio = (k * LAYER) / D;
  const root = 2 / (ratio + Math.sqrt(ratio ** 2 + 4));
  const error = Math.abs(result.boundaries.far.flux.O / (k * root * LAYER) - 1);
  expect(error).toBeLessThan(result.errorEstimate);
});

test("a pure salt near its limit has the potential of Eucken's solution", () => {
  const left = 1e-4;
  const species = { O: { diffusivity: D, bulk: 1, charge: 1 }, X: { diffusivity: D, bulk: 1, charge: -1 } };
  const kinetics = redox({ reduced: undefined });
  const electrodes = working({ current: -2 * (1 - left) * FARADAY * D, kinetics }, { far: { potential: 0 } });
  const result = run(slab(), { species, tolerance: 1e-3 }, stirred({ O: 1, X: 1 }), electrodes);
  const exact = THERMAL_VOLTAGE * (Math.log(left / 1000) + Math.log(left));
  expect(Math.abs(result.electrodes.working.potential / exact - 1)).toBeLessThan(result.errorEstimate);
});

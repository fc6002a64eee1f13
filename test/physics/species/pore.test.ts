import { expect, test } from "vitest";
import { parseCase, solve } from "../../../api/index.ts";
import { constrictionFactor, microporeDrop, steppedConstrictionFactor, tafelPore } from "../../../cases/analytic.ts";
import { edited } from "../../../cases/benchmarks/benchmark.ts";
import micropore from "../../../cases/benchmarks/micropore/case.yaml";
import pore from "../../../cases/benchmarks/pore/case.yaml";
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { integrate } from "../../../cases/maths/quadrature.ts";
import models from "../../../cases/templates/pore-models.yaml";
import roots from "../../reference/pore.json" with { type: "json" };

test("the 1-D model gives the reference's roots and ratios", () => {
  for (const { Delta, theta, ratio } of roots) {
    expect(tafelPore(Delta, 1.8).theta).toBeCloseTo(theta, 9);
    expect(tafelPore(Delta, 1.8).ratio).toBeCloseTo(ratio, 8);
  }
});

test.each([0, 1e-12, 1, 300])("the 1-D current at Δ = %d has a mean of 1 and the stated ratio", (delta) => {
  const { ratio, currentDensity } = tafelPore(delta, 2);
  expect(integrate((x) => currentDensity(x))).toBeCloseTo(1, 8);
  expect(currentDensity(0) / currentDensity(1) / ratio).toBeCloseTo(1, 10);
});

test("the constriction factors and the slit's drop", () => {
  expect(constrictionFactor([5, 1])).toBeCloseTo(1.8, 14);
  expect(constrictionFactor([5, 1], [2, 1])).toBeCloseTo(constrictionFactor([5, 5, 1]), 14);
  expect(steppedConstrictionFactor(0.18, 0.036, 1)).toBeCloseTo(1.8 + 2 * 0.7872 * 0.108, 5);
  expect(steppedConstrictionFactor(0.1, 0.1, 1)).toBe(1);
  expect(microporeDrop(0.1, 1)).toBeCloseTo(11, 12);
});

test.each([
  () => tafelPore(-1),
  () => tafelPore(1, 0.5),
  () => tafelPore(1).currentDensity(2),
  () => constrictionFactor([]),
  () => constrictionFactor([1, 0]),
  () => steppedConstrictionFactor(1, 2, 10),
  () => microporeDrop(0, 1),
])("%s is out of range", (call) => {
  expect(call).toThrow(RangeError);
});

test("the template's porous regions are the two 1-D models", () => {
  const { probes } = solve(parseCase(models));
  const ratio = (name) => Math.exp((0.6 * probes[name].potential) / THERMAL_VOLTAGE);
  expect(ratio("1-D with tau")).toBeCloseTo(tafelPore(1, 1.8).ratio, 3);
  expect(ratio("1-D without")).toBeCloseTo(tafelPore(1).ratio, 3);
  expect(ratio("2-D")).toBeCloseTo(2.078, 2);
});

test.each([
  ["pore", pore, { n: 1, delta: 1.5 }, ({ probes }) => probes.back.potential],
  ["micropore", micropore, {}, ({ probes }) => 7200 - probes.tip.concentration.KOH],
])("elements and differences agree on the %s within their estimates", (_, source, set, read) => {
  const [fem, fd] = ["fem", "fd"].map((method) =>
    solve(parseCase(edited(source, { method })), { set, tolerance: 1e-3 }),
  );
  expect(Math.abs(read(fd) / read(fem) - 1)).toBeLessThan(fem.errorEstimate + fd.errorEstimate);
});

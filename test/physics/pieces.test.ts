import { describe, expect, test } from "vitest";
import { integralOf } from "../../forms/quantities.ts";
import { linearEquation } from "../../forms/terms.ts";
import { resolveCell } from "../../io/models/cell/cell.ts";
import { conductionOf } from "../../physics/conduction/index.ts";
import { solveCell } from "../../physics/index.ts";
import { PIECES } from "../../physics/pieces.ts";

const [LENGTH, WIDTH, KAPPA, SHUNT, CAPACITANCE] = [2e-3, 1e-3, 5, 4e6, 0.3];

/**
 * A piece of physics that the engine has never heard of: the solution leaks to ground throughout, by SHUNT in S/m³.
 * This is all that its folder would hold.
 */
const leakageOf = (_cell, need) => {
  const { solution } = need(conductionOf);
  const total = integralOf(solution, "everywhere");
  return {
    terms: () => [linearEquation(solution, [[SHUNT, solution]], 0, "everywhere")],
    outputs: () => [
      { path: ["leakage", "integral"], kind: "leakage", role: "flux", affine: true, bind: (on) => on.measure(total) },
    ],
    warnings: () => ["The solution leaks."],
  };
};

function solved(electrode, study, method = "fem") {
  const outline = [
    [0, 0],
    { to: [LENGTH, 0] },
    { to: [LENGTH, WIDTH], name: "far" },
    { to: [0, WIDTH] },
    { to: [0, 0], name: "near" },
  ];
  const spec = {
    method,
    tolerance: 1e-5,
    geometry: { regions: { slab: { outline } } },
    materials: { slab: { conductivity: KAPPA } },
    electrodes: { near: electrode, far: { potential: 0 } },
    study,
  };
  return solveCell(resolveCell(spec, {}), { pieces: [...PIECES, leakageOf] });
}

// φ = φ(0) sinh(k (L − x))/sinh(kL), so the slab is a resistance, and ∫φ dV is a multiple of the current.
const K = Math.sqrt(SHUNT / KAPPA);
const RESISTANCE = Math.tanh(K * LENGTH) / (KAPPA * K * WIDTH);
const INTEGRAL_PER_CURRENT = (1 - 1 / Math.cosh(K * LENGTH)) / SHUNT;
const TIME = RESISTANCE * CAPACITANCE * WIDTH;

function expectWithin({ errorEstimate }, value, exact, scale = exact) {
  expect(errorEstimate).toBeLessThanOrEqual(1e-5);
  expect(Math.abs((value - exact) / scale)).toBeLessThanOrEqual(errorEstimate + 1e-12);
}

describe("a new piece of physics, added by one entry in the list", () => {
  test.each(["fem", "fd"])("has its terms, outputs, scales and warnings in a steady state, by %s", (method) => {
    const result = solved({ potential: 1 }, { type: "steady" }, method);
    expectWithin(result, result.electrodes.near.current, 1 / RESISTANCE);
    expectWithin(result, result.leakage.integral, INTEGRAL_PER_CURRENT / RESISTANCE);
    expect(result.scales.leakage.integral / result.leakage.integral).toBeCloseTo(1, 2);
    expect(result.warnings).toContain("The solution leaks.");
  });

  test("is in a transient", () => {
    const times = [0.1 * TIME, TIME, 3 * TIME];
    const result = solved({ potential: 1, capacitance: CAPACITANCE }, { type: "transient", times });
    const exact = times.map((t) => (INTEGRAL_PER_CURRENT / RESISTANCE) * Math.exp(-t / TIME));
    for (const [k, value] of exact.entries()) expectWithin(result, result.leakage.integral[k], value, exact[0]);
  });

  test("is in a spectrum", () => {
    const study = { type: "impedance", electrode: "near", frequencies: [1 / (2 * Math.PI * TIME)] };
    const result = solved({ potential: 0, capacitance: CAPACITANCE }, study);
    expectWithin(result, result.impedance.re[0], RESISTANCE, Math.SQRT2 * RESISTANCE);
    expectWithin(result, result.impedance.im[0], -RESISTANCE, Math.SQRT2 * RESISTANCE);
  });

  test("is in the modes", () => {
    const result = solved({ potential: 0, capacitance: CAPACITANCE }, { type: "modes", electrode: "near", count: 1 });
    expectWithin(result, result.rates[0], 1 / TIME);
  });
});

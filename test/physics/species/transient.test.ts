import { expect, test } from "vitest";
import { box, D, flux, held, L, OR, run, transient } from "./cells.ts";

/** The rise at the wall of a deep cell, a time t after a unit flux began. */
const rise = (t) => 2 * Math.sqrt(t / (Math.PI * D));
const narrow = { geometry: box(L / 4), probes: { floor: [0, 0] }, tolerance: 1e-3 };

test.each(["fem", "fd"])("a step gives Cottrell's flux by %s, and none that is finite at t = 0", (method) => {
  const result = run({ method, tolerance: 1e-3, boundaries: { floor: held({ O: 0 }) }, study: transient(0, 1, 10) });
  const [start, ...later] = result.boundaries.floor.flux.O;
  const exact = [1, 10].map((t) => -L * Math.sqrt(D / (Math.PI * t)));
  expect(start).toBeNull();
  expect(result.warnings).toEqual([expect.stringContaining("infinite")]);
  expect([result.probes.floor.concentration.O[0], result.probes.middle.concentration.O[0]]).toEqual([0, 1]);
  for (const k of [0, 1]) expect(Math.abs((later[k] - exact[k]) / exact[0])).toBeLessThan(result.errorEstimate);
});

test.each([1.5, 20])("a hemisphere's transient does not depend on an open arc at %d radii", (far) => {
  const r = 1e-5;
  const outline = [
    [r, 0],
    [far * r, 0],
    { to: [0, far * r], center: [0, 0], open: true },
    [0, r],
    { to: [r, 0], center: [0, 0], clockwise: true, name: "drop" },
  ];
  const { boundaries, times, errorEstimate } = run({
    geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
    boundaries: { drop: held({ O: 0 }) },
    probes: {},
    study: transient(0.01, 1, 100),
  });
  const exact = times.map((t) => -2 * Math.PI * D * r * (1 + r / Math.sqrt(Math.PI * D * t)));
  for (const [k, value] of boundaries.drop.flux.O.entries())
    expect(Math.abs((value - exact[k]) / exact[0])).toBeLessThan(errorEstimate);
});

test.each([
  ["a ramp", "t/(1 s)", (2 / 3) * 4 * rise(4)],
  ["a flux that stops", "(t < 1 s)", rise(4) - rise(3)],
  ["a short pulse long before", "(t > 2 s)*(t < 2.01 s)", rise(2) - rise(1.99)],
])("%s follows Duhamel's integral", (_, course, exact) => {
  const { probes } = run({
    ...narrow,
    boundaries: { floor: flux({ O: `1e-6 mol/m2/s*${course}` }) },
    study: transient(4),
  });
  expect(Math.abs((probes.floor.concentration.O[0] - 1) / (1e-6 * exact) - 1)).toBeLessThan(1e-3);
});

test("at a jump in a flux, the value just after it is given", () => {
  const { boundaries, probes } = run({
    ...narrow,
    boundaries: { floor: flux({ O: "1e-6 mol/m2/s*(t < 1 s)" }) },
    study: transient(0, 1),
  });
  expect(boundaries.floor.flux.O[0] / (1e-6 * (L / 4))).toBeCloseTo(1, 10);
  expect(boundaries.floor.flux.O[1]).toBe(0);
  expect((probes.floor.concentration.O[1] - 1) / (1e-6 * rise(1))).toBeCloseTo(1, 2);
});

test("an uneven concentration starts from the bulk, and no net flux crosses it", () => {
  const { probes, boundaries } = run({
    tolerance: 1e-3,
    boundaries: { floor: held({ O: "1 mM*(1 + cos(pi*x/(1 mm)))" }) },
    probes: { p: [0, L / 10] },
    study: transient(0, 100, 1e5),
  });
  const [first, , last] = probes.p.concentration.O;
  expect(first).toBe(1);
  expect(last).toBeCloseTo(1 + Math.cosh(0.9 * Math.PI) / Math.cosh(Math.PI), 3);
  for (const value of boundaries.floor.flux.O.slice(1)) expect(Math.abs(value)).toBeLessThan(1e-3 * D);
});

test("two species in a closed cell keep their total", () => {
  const rate = "1e-6 m/s*(O - R)";
  const { probes, boundaries } = run({
    species: OR,
    boundaries: { floor: flux({ O: `-${rate}`, R: rate }) },
    study: transient(0, 100, 1e8),
  });
  expect(boundaries.floor.effectiveness.O[0]).toBeCloseTo(1, 10);
  for (const course of Object.values(probes.middle.concentration)) expect(course[2]).toBeCloseTo(0.5, 4);
});

test.each([1e-8, 1])("a slab %d m thick has the modes of a quarter wave", (size) => {
  const { rates } = run({
    geometry: box(size / 10, size),
    boundaries: { floor: held({ O: 1 }) },
    probes: {},
    study: { type: "modes", count: 3 },
  });
  rates.forEach((rate, k) => {
    expect(Math.abs(rate / (D * (((k + 0.5) * Math.PI) / size) ** 2) - 1)).toBeLessThan(1e-4);
  });
});

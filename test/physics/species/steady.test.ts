import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box, D, flux, held, L, OR, run, TWO_POOLS } from "./cells.ts";

const off = (value, exact) => Math.abs(value / exact - 1);

describe.each(["fem", "fd"])("by %s", (method) => {
  test("a diffusivity that varies gives the harmonic mean's flux", () => {
    const { boundaries, errorEstimate } = run({
      method,
      species: { O: { diffusivity: "1e-9 m2/s*(1 + y/(1 mm))", bulk: 1 } },
      boundaries: { floor: held({ O: 0 }), top: held({ O: 1 }) },
    });
    expect(off(boundaries.top.flux.O, D / Math.LN2)).toBeLessThan(errorEstimate);
  });

  test("a concentration that varies along an edge decays inward", () => {
    const { probes, errorEstimate } = run({
      method,
      boundaries: { floor: held({ O: "1 mM*(1 + cos(pi*x/(1 mm)))" }) },
      probes: { p: [0, 0.1 * L] },
    });
    const exact = 1 + Math.cosh(0.9 * Math.PI) / Math.cosh(Math.PI);
    expect(Math.abs(probes.p.concentration.O - exact)).toBeLessThan(errorEstimate);
  });

  test("a second-order wall makes a product that leaves by the top", () => {
    const rate = "1e-6 m/s*O^2/(1 mM)";
    const { probes, boundaries } = run({
      method,
      species: OR,
      boundaries: { floor: flux({ O: `-${rate}`, R: rate }), top: held({ O: 1, R: 0 }) },
    });
    const surface = (Math.sqrt(5) - 1) / 2;
    expect(probes.floor.concentration.O).toBeCloseTo(surface, 8);
    expect(probes.floor.concentration.R).toBeCloseTo((1 - surface) / 2, 8);
    expect(boundaries.floor.effectiveness.O).toBeCloseTo(surface ** 2, 8);
  });

  test("balanced fluxes keep the amount of a closed cell", () => {
    const { probes } = run({ method, boundaries: { floor: flux({ O: -1e-7 }), top: flux({ O: 1e-7 }) } });
    expect(probes.middle.concentration.O).toBeCloseTo(1, 9);
    expect(probes.floor.concentration.O).toBeCloseTo(0.95, 9);
  });
});

test.each([
  ["planar", 1],
  ["axisymmetric", 0.5],
])("a slender %s pore has Thiele's effectiveness", (coordinates, share) => {
  const { boundaries } = run({
    geometry: box(L / 100, L, coordinates),
    boundaries: { side: flux({ O: `-${share}*4e-8 m/s*O` }), top: held({ O: 1 }) },
    probes: {},
  });
  expect(off(boundaries.side.effectiveness.O, Math.tanh(2) / 2)).toBeLessThan(2e-4);
  expect(off(boundaries.side.flux.O, -boundaries.top.flux.O)).toBeLessThan(1e-10);
});

test("a wall of half order leaves a dead core", () => {
  const [width, rate] = [L / 1000, 1e-7];
  const { boundaries, probes } = run({
    geometry: box(width, L),
    boundaries: { side: flux({ O: `-${rate} mol/m2/s*sqrt(O/(1 mM))` }), top: held({ O: 1 }) },
    probes: { back: [0, 0] },
  });
  expect(off(boundaries.top.flux.O, Math.sqrt((4 / 3) * D * rate * width))).toBeLessThan(3e-4);
  expect(Math.abs(probes.back.concentration.O)).toBeLessThan(1e-4);
});

test.each([7200, undefined])("a drop of 1e-8 of the feed meets the tolerance, with a bulk of %s", (bulk) => {
  const { probes, errorEstimate } = run({
    species: { O: { diffusivity: D, bulk } },
    boundaries: { side: flux({ O: -1e-10 }), top: held({ O: 7200 }) },
    probes: { corner: [L, 0] },
  });
  let series = 0;
  for (let n = 0; n < 1e4; n++) {
    const k = (n + 0.5) * Math.PI;
    series += (2 * (-1) ** n) / k ** 2 / Math.tanh(k);
  }
  expect(off(7200 - probes.corner.concentration.O, (1e-10 * L * series) / D)).toBeLessThan(errorEstimate + 1e-7);
});

test("a reversible wall in a closed cell comes to equilibrium with the amounts it had", () => {
  const rate = "1e-6 m/s*(3*O - R)";
  const { probes } = run({ species: OR, boundaries: { floor: flux({ O: `-${rate}`, R: rate }) } });
  expect(probes.middle.concentration.O).toBeCloseTo(0.25, 9);
  expect(probes.middle.concentration.R).toBeCloseTo(0.75, 9);
});

test("a flux that jumps along an edge is integrated to the tolerance", () => {
  const { boundaries, errorEstimate } = run({
    boundaries: { floor: flux({ O: "-1e-7 mol/m2/s*(x < 0.3 mm)" }), top: held({ O: 1 }) },
  });
  expect(off(boundaries.top.flux.O, 3e-11)).toBeLessThan(errorEstimate);
});

test("a wall that its own reactant inhibits finds its steady state", () => {
  const { probes } = run({
    boundaries: { floor: flux({ O: "-1e-3 m/s*O/(1 + O/(0.05 mM))^2" }), top: held({ O: 1 }) },
  });
  const c = probes.floor.concentration.O;
  expect((1e-3 * c) / (1 + c / 0.05) ** 2 / ((D * (1 - c)) / L)).toBeCloseTo(1, 8);
});

test("a drop too small for a double to hold is not passed off as accurate", () => {
  const drawing = (rate) => run({ boundaries: { floor: flux({ O: -rate }), top: held({ O: 1 }) } });
  expect(drawing(1e-16).errorEstimate).toBeGreaterThan(1e-6);
  expect(() => drawing(1e-19)).toThrow(/rounding/);
});

test("a pool that nothing reaches stays at bulk", () => {
  const probes = { a: [0.5, 0.5], b: [2.5, 0.5] };
  const result = run({ geometry: TWO_POOLS, boundaries: { a: held({ O: 0.5 }) }, probes });
  expect(result.probes.a.concentration.O).toBeCloseTo(0.5, 10);
  expect(result.probes.b.concentration.O).toBeCloseTo(1, 10);
});

test("the effectiveness depends on kL/D alone, within its estimate, and what is taken comes in", () => {
  const effectiveness = (size, diffusivity, bulk, modulus, tolerance) => {
    const { boundaries, errorEstimate } = run({
      tolerance,
      geometry: box(size, size),
      species: { O: { diffusivity, bulk } },
      boundaries: { side: flux({ O: `-${(modulus * diffusivity) / size} m/s*O` }), top: held({ O: bulk }) },
      probes: {},
    });
    expect(off(boundaries.side.flux.O, -boundaries.top.flux.O)).toBeLessThan(1e-8);
    return { value: boundaries.side.effectiveness.O, errorEstimate };
  };
  const decades = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
  const property = fc.property(decades(-8, 1), decades(-16, -4), decades(-9, 4), decades(-3, 3), (...values) => {
    const { value, errorEstimate } = effectiveness(...values, 1e-4);
    expect(off(value, effectiveness(1, 1, 1, values[3], 1e-8).value)).toBeLessThan(errorEstimate + 1e-8);
  });
  fc.assert(property, { seed: 4, numRuns: 10 });
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inspect, solve } from "../../api/index.ts";
import { diskSeries } from "../../cases/analytic.ts";
import { detailed, disk, slab, worst } from "./cells.ts";

const THERMAL = (8.314462618 * 298.15) / 96485.33212;
const linear = (resistance, more = {}) => ({ law: "linear", resistance, ...more });

function areasOf({ points: p, triangles }) {
  return Array.from({ length: triangles.length / 3 }, (_, t) => {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3).map((point) => 2 * point);
    return ((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a])) / 2;
  });
}

function rimLength({ points: p, triangles }) {
  const sides = Array.from(triangles, (from, k) => [from, triangles[k % 3 === 2 ? k - 2 : k + 1]]);
  const all = new Set(sides.map(String));
  const free = sides.filter(([a, b]) => !all.has(String([b, a])));
  return free.reduce((sum, [a, b]) => sum + Math.hypot(p[2 * a] - p[2 * b], p[2 * a + 1] - p[2 * b + 1]), 0);
}

describe("fields", () => {
  test("only a solve that asks has detail, and its numbers are the same", () => {
    const { detail, ...rest } = detailed(disk({ current: 1 }));
    expect(solve(disk({ current: 1 }))).toEqual(rest);
    expect(structuredClone(detail)).toEqual(detail);
  });

  test("an ideal disk has the exact potential, current density and Joule heat", () => {
    const { mesh, frames, surfaces, engineering } = detailed(disk({ current: 8 })).detail;
    const exact = (k) =>
      diskSeries()
        .electrolyte([mesh.points[2 * k], Math.max(0, mesh.points[2 * k + 1])])
        .charging(0);
    const some = [...mesh.region.keys()].filter((k) => k % 50 === 0);
    expect(
      worst(
        some.map((k) => frames[0].fields[0].values[k]),
        (k) => exact(some[k]),
      ),
    ).toBeLessThan(1e-3);
    const { x } = surfaces[0];
    const { currentDensity } = frames[0].profiles[0];
    const ratios = currentDensity
      .map((i, k) => (i * Math.PI * Math.sqrt(1 - x[k] ** 2)) / 4)
      .filter((_, k) => x[k] < 0.99);
    expect(worst(ratios, () => 1)).toBeLessThan(0.01);
    expect(currentDensity.at(-1)).toBeNaN();
    expect(engineering.surfaces.disk).toMatchObject({ wagner: 0, currentDensity: { largest: null } });
    expect(engineering.jouleHeat).toBeCloseTo(8, 4);
  });

  test("the fine mesh tiles a cell with a round hole, with no crack and no triangle turned over", () => {
    const shapes = fc.tuple(
      fc.double({ min: 0.02, max: 0.4, noNaN: true }),
      fc.double({ min: 1.5, max: 9, noNaN: true }),
    );
    const tiles = ([radius, length]) => {
      const outline = [[0, 0], { to: [length / 2, 0], name: "plate" }, [length, 0], [length, 1], [0, 1]];
      const { mesh, surfaces } = detailed({
        geometry: { regions: { bath: { outline, holes: [{ circle: [0.7, 0.5], radius, name: "wire" }] } } },
        materials: { bath: { conductivity: 1 } },
        electrodes: { plate: { potential: 0 }, wire: { potential: 1 } },
      }).detail;
      const areas = areasOf(mesh);
      expect(areas.every((area) => area > 0)).toBe(true);
      expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(length - Math.PI * radius ** 2, 2);
      expect(rimLength(mesh)).toBeCloseTo(2 * length + 2 + 2 * Math.PI * radius, 2);
      expect(surfaces[1].distance.at(-1) / (2 * Math.PI * radius)).toBeCloseTo(1, 2);
    };
    fc.assert(fc.property(shapes, tiles), { numRuns: 4, seed: 7 });
  });

  test.each(["fem", "fd"])("a slab by %s has a linear potential and an even current", (method) => {
    const { mesh, frames, surfaces } = detailed(
      slab({ current: 2 }, { potential: 0 }, method === "fd" ? { method } : {}),
    ).detail;
    const [{ values, flux }] = frames[0].fields;
    expect(worst(values, (k) => 1 - mesh.points[2 * k] / 2)).toBeLessThan(1e-9);
    expect(worst(flux, (k) => (k % 2 ? 0 : 2))).toBeLessThan(1e-8);
    expect(worst(frames[0].profiles[1].currentDensity, () => -2)).toBeLessThan(1e-8);
    expect(worst(surfaces[0].distance, (k) => surfaces[0].y[k])).toBeLessThan(1e-12);
    expect(areasOf(mesh).reduce((sum, area) => sum + area)).toBeCloseTo(2, 12);
  });

  test("both faces of an electrode inside the cell are followed, one after the other", () => {
    const half = (x, name) => ({ outline: [[1, 0], { to: [1, 1], name: "foil" }, [x, 1], { to: [x, 0], name }] });
    const { surfaces, frames, engineering } = detailed({
      geometry: { regions: { a: half(0, "left"), b: half(2, "right") } },
      materials: { "*": { conductivity: 1 } },
      electrodes: { foil: { kinetics: linear(1) }, left: { current: 3 }, right: { potential: 0 } },
    }).detail;
    const { runs, distance } = surfaces[0];
    const { currentDensity } = frames[0].profiles[0];
    expect(runs).toHaveLength(2);
    expect(distance.at(-1)).toBeCloseTo(2, 12);
    expect(worst(currentDensity, (k) => (k < runs[1] ? -3 : 3))).toBeLessThan(1e-8);
    expect(engineering.surfaces.foil).toMatchObject({ length: expect.closeTo(1, 12), currentDensity: { smallest: 0 } });
  });

  test("a transient's profile carries the charging current, and a mode's has the exact shape", () => {
    const blocking = { current: 1, capacitance: 2 };
    const { frames } = detailed(disk(blocking, { study: { type: "transient", times: [0.1, 8] } })).detail;
    expect(frames.map(({ time }) => time)).toEqual([0.1, 8]);
    expect(worst(frames[1].profiles[0].currentDensity, () => 1 / Math.PI)).toBeLessThan(1e-4);
    const modes = detailed(disk({ capacitance: 2 }, { study: { type: "modes", electrode: "disk", count: 2 } })).detail;
    const { drop } = modes.frames[1].profiles[0];
    const exact = (k) => 1 - diskSeries().modePotential(1, [modes.surfaces[0].x[k], 0]);
    expect(worst(drop, (k) => (exact(k) * drop[0]) / exact(0)) / Math.abs(drop[0])).toBeLessThan(1e-2);
  });
});

describe("engineering numbers", () => {
  test("the Wagner number is 1/J for a linear law, and κb/(i r₀) for Tafel's", () => {
    const wagner = (kinetics) => detailed(disk({ current: 0.1, kinetics })).detail.engineering.surfaces.disk.wagner;
    expect(wagner(linear(0.1))).toBeCloseTo(0.2, 9);
    expect(wagner({ law: "tafel", i0: 1e-3, alphaA: 0.5 })).toBeCloseTo((2 * 2 * THERMAL * Math.PI) / 0.1, 6);
  });

  test("the charging of a double layer is never given as Joule heat, not even on a switch", () => {
    const left = {
      current: {
        steps: [
          [0, 1],
          [1, 2],
        ],
      },
      capacitance: 1,
    };
    const heatAt = (t) =>
      detailed({ ...slab(left, { potential: 0 }), study: { type: "transient", times: [t] } }).detail.engineering
        .jouleHeat;
    expect(heatAt(1)).toBeUndefined();
    expect(heatAt(1.5)).toBeCloseTo(2, 4);
  });

  test("the cell voltage splits into its known parts", () => {
    const anode = { current: 2, kinetics: linear(0.1, { equilibrium: 1.2 }), series: { resistance: 0.05 } };
    const { electrodes, detail } = detailed(slab(anode, { potential: 5, equilibrium: -0.3 }));
    const near = (value) => expect.closeTo(value, 9);
    expect(detail.engineering.jouleHeat).toBeCloseTo(2, 9);
    expect(detail.engineering.voltage).toEqual({
      current: near(2),
      total: near(electrodes.left.potential - 5),
      equilibrium: near(1.5),
      overpotentials: { left: near(0.2) },
      ohmic: near(1),
      wiring: near(0.1),
    });
  });

  test("a galvanic couple spends its equilibrium voltage, and corrodes by Faraday's law", () => {
    const zinc = {
      kinetics: linear(0.25, { equilibrium: -1, deposit: { molarMass: 0.06538, density: 7140, electrons: 2 } }),
    };
    const circuit = [{ between: ["left", "right"], resistance: 1 }];
    const { voltage, surfaces } = detailed(slab(zinc, { kinetics: linear(0.25) }, { circuit })).detail.engineering;
    expect([voltage.total, voltage.equilibrium, voltage.wiring]).toEqual([0, -1, 0.5].map((v) => expect.closeTo(v, 9)));
    expect(surfaces.left.growthRate.mean / ((-0.5 * 0.06538) / (7140 * 2 * 96485.33212))).toBeCloseTo(1, 9);
  });

  test("the current efficiency is the depositing law's share", () => {
    const kinetics = [linear(1, { deposit: { molarMass: 0.0635, density: 8960, electrons: 2 } }), linear(3)];
    const { frames, engineering } = detailed(slab({ current: -1, kinetics }, { potential: 0 })).detail;
    expect(engineering.surfaces.left.efficiency).toBeCloseTo(0.75, 9);
    expect(worst(frames[0].profiles[0].efficiency, () => 0.75)).toBeLessThan(1e-9);
  });

  test("a cell at rest has no cell voltage to split", () => {
    const { engineering } = detailed(slab({ kinetics: linear(1, { equilibrium: 0.3 }) }, { potential: 1 })).detail;
    expect(engineering.voltage).toBeUndefined();
  });
});

test("an inspection's drawing follows an arc and points out of the cell", () => {
  expect(inspect(disk({ current: 1 })).drawing).toBeUndefined();
  const { edges, bounds } = inspect(disk({ current: 1 }), { detail: true }).drawing;
  const { points } = edges.find(({ open }) => open);
  const chordMiddles = points.slice(2).map((value, k) => (value + points[k]) / 2);
  const radii = chordMiddles.flatMap((x, k) => (k % 2 ? [] : Math.hypot(x, chordMiddles[k + 1])));
  expect(worst(radii, () => 2)).toBeLessThan(1e-3);
  expect(edges.find(({ names }) => names[0] === "disk").normal[1]).toBe(-1);
  expect(worst(bounds.flat(), (k) => (k < 2 ? 0 : 2))).toBeLessThan(1e-12);
});

describe("species and metals", () => {
  const species = { O: { diffusivity: 1e-9, bulk: 2 }, R: { diffusivity: 1e-9, bulk: 0 } };
  const kinetics = { law: "redox", oxidized: "O", reduced: "R" };

  test("a Nernstian disk has the exact concentrations, and no bound at its rim", () => {
    const { materials: _, ...spec } = disk({ potential: 0, kinetics }, { species, tolerance: 1e-4 });
    const { mesh, frames, engineering } = detailed(spec).detail;
    const [oxidized, reduced] = frames[0].fields;
    const [r, z] = [0, 1].map((axis) => (k) => mesh.points[2 * k + axis]);
    const exact = (k) =>
      (2 / Math.PI) * Math.asin(Math.min(1, 2 / (Math.hypot(r(k) - 1, z(k)) + Math.hypot(r(k) + 1, z(k)))));
    expect(worst(reduced.values, exact)).toBeLessThan(0.02);
    expect(worst(oxidized.values, (k) => 2 - reduced.values[k])).toBeLessThan(1e-6);
    expect(frames[0].profiles[0].concentrations.map(({ values }) => values[0])).toEqual([
      expect.closeTo(1, 3),
      expect.closeTo(1, 3),
    ]);
    expect(engineering.surfaces.disk.currentDensity.largest).toBeNull();
    expect(engineering.jouleHeat).toBeUndefined();
  });

  test("in a binary salt the anion is at rest, and the cation carries the current", () => {
    const ions = { Cu: { diffusivity: 1e-9, bulk: 100, charge: 2 }, SO4: { diffusivity: 2e-9, bulk: 100, charge: -2 } };
    const copper = { law: "redox", oxidized: "Cu", electrons: 2, k0: 1e-9 };
    const { materials: _, ...spec } = slab(
      { current: 0.01, kinetics: copper },
      { potential: 0, kinetics: copper },
      { species: ions, tolerance: 1e-6 },
    );
    const [cation, anion, potential] = detailed(spec).detail.frames[0].fields;
    const flux = 0.01 / (2 * 96485.33212);
    expect(worst(cation.flux, (k) => (k % 2 ? 0 : flux)) / flux).toBeLessThan(0.01);
    expect(worst(anion.flux, () => 0) / flux).toBeLessThan(0.01);
    expect(worst(potential.flux, (k) => (k % 2 ? 0 : 0.01))).toBeLessThan(1e-4);
  });

  test("a resistive metal has its own map, and its interface its own overpotential", () => {
    const half = (x, name) => ({ outline: [[1, 0], { to: [1, 1], name: "face" }, [x, 1], { to: [x, 0], name }] });
    const { mesh, frames, engineering } = detailed({
      geometry: { regions: { foil: half(0, "tab"), bath: half(2, "counter") } },
      materials: { foil: { conductivity: 10 }, bath: { conductivity: 2 } },
      interfaces: { face: { metal: "foil", kinetics: linear(0.3) } },
      electrodes: { tab: { current: 1 }, counter: { potential: 0 } },
    }).detail;
    const [solution, metal] = frames[0].fields;
    const either = (k) => (mesh.region[k] === 0 ? [metal, solution] : [solution, metal]).map(({ values }) => values[k]);
    const exact = (k) => (mesh.region[k] === 0 ? 0.9 - mesh.points[2 * k] / 10 : 1 - mesh.points[2 * k] / 2);
    expect(
      worst(
        Array.from(mesh.region, (_, k) => either(k)[0]),
        exact,
      ),
    ).toBeLessThan(1e-9);
    expect(mesh.region.every((_, k) => Number.isNaN(either(k)[1]))).toBe(true);
    expect(engineering.voltage).toMatchObject({
      ohmic: expect.closeTo(0.6, 9),
      overpotentials: { face: expect.closeTo(0.3, 9) },
    });
  });
});

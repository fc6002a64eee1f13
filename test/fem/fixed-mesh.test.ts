import { describe, expect, test } from "vitest";
import { diffusion, field, fixed, integralOf, linearEquation, scalar, solveProblem } from "../../api/fem.ts";
import { InputError, inspect, parseCase, solve } from "../../api/index.ts";
import disk from "../../cases/benchmarks/disk/case.yaml";
import { planTriangles, quartered } from "../../fem/fixed/triangles.ts";
import { Layout } from "../../fem/layout.ts";
import { meshRegions } from "../../mesh/index.ts";
import { summarise } from "../../report/summary.ts";

const ends = { inner: { potential: 1 }, outer: { potential: 0 } };
const materials = { gap: { conductivity: 1 } };
const spheres = {
  geometry: {
    coordinates: "axisymmetric",
    regions: {
      gap: {
        outline: [
          [2, 0],
          { to: [0, 2], center: [0, 0], name: "outer" },
          [0, 1],
          { to: [1, 0], center: [0, 0], clockwise: true, name: "inner" },
        ],
      },
    },
  },
  materials,
  electrodes: ends,
};
const cylinders = {
  geometry: {
    coordinates: "axisymmetric",
    regions: { gap: { outline: [[2, 0], { to: [2, 1], name: "outer" }, [1, 1], { to: [1, 0], name: "inner" }] } },
  },
  materials,
  electrodes: ends,
};
const shells = {
  geometry: { coordinates: "spherical", radius: 1, layers: [{ name: "gap", thickness: 1 }] },
  materials,
  electrodes: { left: { potential: 1 }, right: { potential: 0 } },
};

/** The relative error of the first electrode's current. */
function errorOf({ electrodes }, exact) {
  return Math.abs(Object.values(electrodes)[0].current / exact - 1);
}

describe("half the size gives the order's rate, and an estimate near the true error", () => {
  test.each([
    ["triangles of order 1", spheres, { order: 1 }, 4 * Math.PI, 2, 4],
    ["triangles of order 3", spheres, { order: 3 }, 4 * Math.PI, 6, 4],
    ["layers of order 1", shells, { order: 1 }, 8 * Math.PI, 2, 2],
    ["layers of order 2", shells, { order: 2 }, 8 * Math.PI, 4, 2],
    ["a grid", { ...cylinders, method: "fd" }, {}, (2 * Math.PI) / Math.LN2, 2, 4],
    ["a grid in layers", { ...shells, method: "fd" }, {}, 8 * Math.PI, 2, 2],
  ])("%s", (_, spec, mesh, exact, rate, growth) => {
    const [coarse, fine] = [0.125, 0.0625].map((size) => solve({ ...spec, mesh: { ...mesh, size } }));
    expect(Math.log2(errorOf(coarse, exact) / errorOf(fine, exact))).toBeCloseTo(rate, 0);
    expect(fine.unknowns / coarse.unknowns).toBeGreaterThan(0.7 * growth);
    expect(fine.unknowns / coarse.unknowns).toBeLessThan(1.2 * growth);
    for (const result of [coarse, fine]) {
      expect(result.errorEstimate).toBeGreaterThan(errorOf(result, exact));
      expect(result.errorEstimate).toBeLessThan(5 * errorOf(result, exact) + 1e-11);
    }
  });
});

test("the result stands whatever the tolerance, and its estimate covers a singular rim", () => {
  const spec = { ...parseCase(disk), probes: {}, expect: undefined };
  const exact = solve(spec, { tolerance: 1e-8 }).electrodes.disk;
  const resistance = ({ potential, current }) => potential / current;
  for (const mesh of [{ order: 1, size: "1 m" }, { order: 1 }, { order: 4, halvings: 1 }]) {
    const result = solve({ ...spec, mesh }, { tolerance: 1e-12 });
    const error = Math.abs(resistance(result.electrodes.disk) / resistance(exact) - 1);
    expect(error).toBeGreaterThan(1e-4);
    expect(result.errorEstimate).toBeGreaterThan(error);
    expect(result.errorEstimate).toBeLessThan(10 * error);
  }
});

test("a mesh that misses a diffusion layer says so", () => {
  const result = solve({
    geometry: { layers: [{ name: "bath", thickness: "1 mm" }] },
    species: { O: { diffusivity: 1e-9, bulk: 1 } },
    boundaries: { left: { concentration: { O: 0 } } },
    study: { type: "transient", times: [1e-3] },
    mesh: { order: 1 },
  });
  const { boundaries, errorEstimate } = result;
  const error = Math.abs(-boundaries.left.flux.O[0] / Math.sqrt(1e-9 / (Math.PI * 1e-3)) - 1);
  expect(error).toBeGreaterThan(0.5);
  expect(errorEstimate).toBeGreaterThan(error);
  expect(summarise(result)).toMatch(/-\d+\.\d{2,} µmol\/s.*not every digit/s);
});

test("no side is longer than the size, and a thin strip gets no more triangles than its length needs", () => {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1e-4],
    [0, 1e-4],
  ];
  const mesh = meshRegions([{ name: "strip", outline: corners.map((to) => ({ to })) }]);
  const layout = new Layout({ mesh, terms: [diffusion({ field: field("u"), coefficient: 1 })] });
  const elements = quartered(planTriangles(layout, { size: 0.01, order: 1, halvings: 0 }));
  const lengths = Array.from(elements.vertices, (_, side) => Math.sqrt(elements.squaredLength(side)));
  expect(Math.max(...lengths)).toBeLessThanOrEqual(0.01);
  expect(elements.count).toBeLessThan(1500);
});

test("a problem of one's own takes a mesh", () => {
  const [u, influx] = [field("u"), scalar("influx")];
  const outline = [{ to: [1, 0] }, { to: [1, 1] }, { to: [0, 1] }, { to: [0, 0], name: "left" }];
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    linearEquation(u, [[4, u]], 0, "everywhere"),
    fixed({ field: u, on: "left", value: 1, influx }),
  ];
  const problem = { mesh: meshRegions([{ name: "square", outline }]), terms };
  const outputs = { total: integralOf(u, "everywhere") };
  for (const method of ["fem", "fd"]) {
    const errors = [0, 1].map((halvings) => {
      const { values, errorEstimate } = solveProblem(problem, { outputs, method, mesh: { order: 1, halvings } });
      const error = Math.abs((2 * values.total) / Math.tanh(2) - 1);
      expect(errorEstimate / error).toBeGreaterThan(1);
      expect(errorEstimate / error).toBeLessThan(5);
      return error;
    });
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0);
  }
  expect(() => solveProblem(problem, { outputs, mesh: { order: 0 } })).toThrow(/from 1 to 12/);
  expect(() => solveProblem(problem, { outputs, cover: [u], mesh: { order: 1 } })).toThrow(/covers only outputs/);
  expect(() => solveProblem(problem, { outputs, mesh: { sise: 1 } })).toThrow(/"size"/);
});

describe("a mesh is refused", () => {
  const inMillimetres = { ...spheres, geometry: { ...spheres.geometry, unit: "mm" } };
  test.each([
    [spheres, { size: "1 um" }, /about .* unknowns, and the limit is 5000000/],
    [spheres, { size: 1e-300 }, /countless unknowns/],
    [spheres, { halvings: 12 }, /unknowns, and the limit/],
    [spheres, { size: 0.01, order: 12 }, /limit/],
    [shells, { size: "1 nm" }, /unknowns, and the limit/],
    [{ ...cylinders, method: "fd" }, { size: "1 um" }, /unknowns, and the limit/],
    [{ ...spheres, method: "fd" }, { size: 0.1 }, /is curved/],
    [spheres, { size: 0 }, /positive/],
    [spheres, { size: "1 s" }, /length/],
    [spheres, { order: 0 }, /whole number from 1/],
    [spheres, { order: 1.5 }, /whole number from 1/],
    [spheres, {}, /Give a "size" or an "order"/],
    [inMillimetres, { size: 0.1 }, /bare size is in metres/],
    [{ model: "strip-line" }, { order: 1 }, /"mesh"/],
  ])("%#", (spec, mesh, message) => {
    for (const action of [solve, inspect]) {
      expect(() => action({ ...spec, mesh })).toThrow(InputError);
      expect(() => action({ ...spec, mesh })).toThrow(message);
    }
  });
});

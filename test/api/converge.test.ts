import { describe, expect, test } from "vitest";
import { converge, InputError, solve } from "../../api/index.ts";
import { convergenceFiles } from "../../report/convergence/files.ts";

const between = (outline, coordinates) => ({
  geometry: { coordinates, regions: { gap: { outline } } },
  materials: { gap: { conductivity: 1 } },
  electrodes: { inner: { potential: 1 }, outer: { potential: 0 } },
});
const arcs = [
  [3, 0],
  { to: [0, 3], center: [0, 0], name: "outer" },
  [0, 1],
  { to: [1, 0], center: [0, 0], clockwise: true, name: "inner" },
];
/** Confocal ellipses, on which the potential depends on the elliptic coordinate alone. */
const ellipses = [
  { curve: ["cosh(2.4)*cos(s)/2", "sinh(2.4)*sin(s)/2"], s: [0, "pi/2"], name: "outer" },
  { curve: ["cosh(1.2)*cos(s)/2", "sinh(1.2)*sin(s)/2"], s: ["pi/2", 0], name: "inner" },
];
const cylinders = between(
  [[2, 0], { to: [2, 1], name: "outer" }, [1, 1], { to: [1, 0], name: "inner" }],
  "axisymmetric",
);
const shells = {
  geometry: { coordinates: "spherical", radius: 1, layers: [{ name: "gap", thickness: 1 }] },
  materials: { gap: { conductivity: 1 } },
  electrodes: { left: { potential: 1 }, right: { potential: 0 } },
};
const expecting = (spec, current, name = "inner") => ({
  ...spec,
  expect: { [`1 V/${name}.current`]: `${1 / current} ohm` },
});
const gudermannian = (mu) => Math.atan(Math.sinh(mu));

test.each([
  ["arcs", between(arcs, "planar"), Math.PI / 2 / Math.log(3)],
  ["spheres", between(arcs, "axisymmetric"), 3 * Math.PI],
  ["ellipses", between(ellipses, "planar"), Math.PI / 2 / 1.2],
  ["spheroids", between(ellipses, "axisymmetric"), Math.PI / (gudermannian(2.4) - gudermannian(1.2))],
])("the resistance between %s converges at the rate 2p", (_, spec, current) => {
  const { series, warnings } = converge(
    { ...expecting(spec, current), mesh: { size: 0.5 } },
    { orders: [1, 2, 3, 4], levels: 3 },
  );
  expect(warnings).toEqual([]);
  expect(series.map(({ method, order }) => `${method} ${order}`)).toEqual(["fem 1", "fem 2", "fem 3", "fem 4"]);
  for (const { order, rate, points } of series) {
    expect(Math.abs(rate / (2 * order) - 1)).toBeLessThan(0.06);
    expect(points.map(({ size }) => size)).toEqual([0.5, 0.25, 0.125]);
  }
});

test.each([
  ["coaxial cylinders", expecting(cylinders, (2 * Math.PI) / Math.LN2)],
  ["spherical layers", expecting(shells, 8 * Math.PI, "left")],
])("differences converge at the rate 2 between %s, and at 4 when extrapolated", (_, spec) => {
  const { series, extrapolated } = converge(spec, { methods: ["fd"] });
  expect(series).toMatchObject([{ method: "fd", order: 2 }]);
  expect(series[0].rate).toBeCloseTo(2, 1);
  expect(extrapolated.rate).toBeCloseTo(4, 0);
  expect(extrapolated.points.map(({ size }) => size)).toEqual(series[0].points.slice(1).map(({ size }) => size));
});

test("a tighter solve gives the errors that the exact value does, and a point can be solved alone", () => {
  const { series, reference, adaptive } = converge(shells, { orders: [2] });
  expect(reference.errorEstimate).toBeLessThan(series[0].points[3].error / 10);
  expect(adaptive.length).toBeGreaterThan(0);
  for (const { error, errorEstimate } of adaptive) expect(error).toBeLessThan(errorEstimate);
  const [{ size }, , { unknowns, error }] = series[0].points;
  const alone = solve({ ...shells, mesh: { size, order: 2, halvings: 2 } });
  expect(alone.unknowns).toBe(unknowns);
  expect(Math.abs(alone.electrodes.left.current / (8 * Math.PI) - 1) / error).toBeCloseTo(1, 1);
});

test("an ideal rim holds every order to the rate 1", () => {
  const outline = [[0, 0], { to: [1, 0], name: "disk" }, [2, 0], { to: [0, 2], center: [0, 0], open: true }];
  const spec = { ...between(outline, "axisymmetric"), electrodes: { disk: { potential: 1 } } };
  for (const { rate } of converge(spec, { orders: [1, 2], levels: 3 }).series) expect(rate).toBeCloseTo(1, 0.9);
});

describe("the rate is not spoilt", () => {
  test("by rounding", () => {
    const [{ rate, points }] = converge(expecting(shells, 8 * Math.PI, "left"), { orders: [3], levels: 9 }).series;
    expect(points.at(-1).atFloor).toBe(true);
    expect(rate).toBeCloseTo(6, 0.7);
  });

  test("by an expected value with few digits", () => {
    const { series, warnings } = converge(expecting(shells, 25.13274, "left"), { orders: [2], levels: 7 });
    expect(series[0].rate).toBeCloseTo(4, 0.5);
    expect(warnings).toEqual([expect.stringMatching(/"expect" is 4\.9e-8 from/)]);
  });

  test("by time steps", () => {
    const spec = {
      tolerance: 1e-2,
      geometry: { layers: [{ name: "film", thickness: 1 }] },
      species: { A: { diffusivity: 1, bulk: 1 } },
      reactions: [{ reactants: ["A", "A"], products: [], forward: 1 }],
      boundaries: { left: { flux: { A: "-2 m/s*A" } } },
      study: { type: "transient", times: [0.3] },
    };
    const { series } = converge(spec, { orders: [1, 2], levels: 3 });
    for (const { order, rate } of series) expect(rate).toBeCloseTo(2 * order, 0.2);
  });

  test("where the method is exact, since there is none", () => {
    const slab = { ...shells, geometry: { layers: shells.geometry.layers } };
    const { series, warnings } = converge(slab, { orders: [1] });
    expect(series[0].rate).toBeNull();
    expect(warnings).toEqual([expect.stringMatching(/No rate is seen for elements of order 1/)]);
  });
});

test.each([
  [cylinders, { orders: [0] }, /from 1 to 12/],
  [cylinders, { orders: [] }, /from 1 to 12/],
  [cylinders, { methods: ["fv"] }, /fem, fd or both/],
  [cylinders, { levels: 1 }, /two meshes/],
  [cylinders, { levels: 12 }, /too fine for elements of order 1.*limit is 5000000\. Ask for fewer levels/],
  [between(arcs, "planar"), { methods: ["fem", "fd"] }, /is curved\. Leave fd out/],
  [{ model: "image", geometry: { picture: "#", pixel: 1 }, materials: {} }, {}, /"image" has no mesh/],
])("bad options are refused before any solve: %#", (spec, options, message) => {
  const onProgress = () => expect.unreachable();
  expect(() => converge(spec, { ...options, onProgress })).toThrow(InputError);
  expect(() => converge(spec, { ...options, onProgress })).toThrow(message);
});

test("the files hold every point, and each series has its own marker and its slope", () => {
  const result = converge(cylinders, { orders: [1, 2], methods: ["fem", "fd"], levels: 3 });
  const files = convergenceFiles(result, { title: "<b>" }, "galvafem converge");
  const text = Object.fromEntries(files.map((file) => [file.name, [...file.pieces()].join("")]));
  const rows = text["convergence.csv"]
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));
  expect(rows.length).toBe(3 * 3 + 2 + result.adaptive.length);
  expect(rows[4].slice(0, 5)).toEqual(["fem", 2, ...Object.values(result.series[1].points[1])].map(String));
  expect(text["convergence.html"]).not.toContain("<b>");
  for (const label of ["order 1, slope 2.0", "order 2, slope 4.0", "differences, slope 2.0"])
    expect(text["error-against-size.svg"]).toContain(label);
  expect(text["error-against-unknowns.svg"]).toContain(">adaptive<");
  for (const file of Object.values(text)) expect(file).not.toMatch(/NaN|undefined|Infinity/);
});

test("an imported mesh is the first level as it stands, and is kept by an order alone", () => {
  const nodes = ["1 1 0 0", "2 2 0 0", "3 2 1 0", "4 1 1 0"];
  const elements = ["1 1 2 1 1 4 1", "2 1 2 2 2 2 3", "3 2 2 3 3 1 2 3", "4 2 2 3 3 1 3 4"];
  const names = ['1 1 "inner"', '1 2 "outer"', '2 3 "gap"'];
  const sections = Object.entries({ PhysicalNames: names, Nodes: nodes, Elements: elements });
  const body = sections.map(([name, lines]) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`);
  const readFile = () => new TextEncoder().encode(`$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${body.join("")}`);
  const spec = { ...cylinders, geometry: { coordinates: "axisymmetric", file: "square.msh" } };
  const [{ rate, points }] = converge(spec, { orders: [1], readFile }).series;
  expect(points[0].size).toBeCloseTo(Math.SQRT2, 12);
  expect(rate).toBeCloseTo(2, 1);
  // With no free vertex the potential is linear in the radius, and the current is 2π times the mean radius.
  const { electrodes, unknowns } = solve({ ...spec, mesh: { order: 1 } }, { readFile });
  expect(electrodes.inner.current).toBeCloseTo(3 * Math.PI, 10);
  expect(unknowns).toBe(points[0].unknowns);
});

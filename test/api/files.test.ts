import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspect, readMeasurement, solve } from "../../api/index.ts";
import { resolveCell } from "../../io/index.ts";
import { box, circle, dxf, entity, line, svg } from "../io/drawing/shapes.ts";

const SAMPLES = "../shared/samples";
const giving = (text) => ({ readFile: () => Buffer.from(text) });

/** Between `in` at 1 V and `out` at 0 V, with unit conductivity. */
const cell = (geometry, rest = {}) => ({
  tolerance: 1e-6,
  geometry,
  materials: { "*": { conductivity: 1 } },
  electrodes: { in: { potential: 1 }, out: { potential: 0 } },
  ...rest,
});

describe("a drawing as the geometry", () => {
  test("coaxial circles, with and without a named shell", () => {
    const file = giving(dxf([circle(0, 0, 4, "out"), circle(0, 0, 2, "shell"), circle(0, 0, 1, "in")]));
    const materials = { shell: { conductivity: 0.25 }, "*": { conductivity: 1 } };
    const current = (spec) => (solve(spec, file).electrodes.in.current * Math.LN2) / (2 * Math.PI);
    expect(current(cell({ file: "a.dxf", unit: "mm" }, { materials }))).toBeCloseTo(1 / 5, 6);
    expect(current(cell({ file: "a.DXF", unit: "mm", ignore: ["shell"] }))).toBeCloseTo(1 / 2, 6);
  });

  test("between confocal ellipses, the current and its density at a probe meet the tolerance", () => {
    const ellipse = (layer, u) => entity("ELLIPSE", `8 ${layer} 11 ${Math.cosh(u)} 40 ${Math.tanh(u)}`);
    const probes = { p: [Math.cosh(0.5) * Math.cos(1), Math.sinh(0.5) * Math.sin(1)] };
    const file = giving(dxf([ellipse("in", 0.5), ellipse("out", 1.5)]));
    const result = solve(cell({ file: "a.dxf", unit: "m" }, { probes }), file);
    expect(Math.abs(result.electrodes.in.current / (2 * Math.PI) - 1)).toBeLessThan(1e-6);
    expect(Math.abs(result.probes.p.currentDensity * Math.hypot(Math.sinh(0.5), Math.sin(1)) - 1)).toBeLessThan(1e-6);
  }, 60_000);

  test.each([
    ['<ellipse rx="2" ry="1" transform="rotate(30) skewX(20)"/>', 2 * Math.PI],
    ['<path d="M0 0Q1 2 2 0z"/>', 4 / 3],
    ['<path d="M0 0C0 0 2 1 3 0C3 0 3 -3 0 -3z"/>', 8.1],
    ['<path d="M0 0c0 1 1 1 1 0v-5H0z"/>', 5.6],
  ])("the mesh holds %s itself, and not its arcs", (body, exact) => {
    const { area, warnings } = inspect(Buffer.from(svg(body)), { file: "a.svg", unit: "m" });
    expect([area / exact, warnings]).toEqual([expect.closeTo(1, 11), []]);
  });

  test("a mended gap reaches the result's warnings, also from the cache", () => {
    const sides = [
      line([0, 0], [0, 1], "in"),
      line([2, 0], [2, 1], "out"),
      line([0, 0], [2, 0]),
      line([0, 1], [1.99, 1]),
    ];
    const file = giving(dxf(sides));
    expect(() => solve(cell({ file: "a.dxf", unit: "mm" }), file)).toThrow(/gap of 10 µm/);
    for (const _ of [1, 2]) {
      const result = solve(cell({ file: "a.dxf", unit: "mm", gap: 0.02 }), file);
      expect(result.electrodes.in.current).toBeCloseTo(0.5, 9);
      expect(result.warnings).toEqual([expect.stringMatching(/^a.dxf: Closed 1 gap/)]);
    }
  });

  test("outlines that cross are refused with the place", () => {
    const bytes = Buffer.from(dxf([box(0, 0, 2, 2), circle(2, 1, 0.5)]));
    expect(() => inspect(bytes, { file: "a.dxf" })).toThrow(/\(2 m, (500 mm|1.5 m)\)/);
  });
});

describe("the table law", () => {
  const slab = (kinetics, drive = { potential: 0.3 }) =>
    cell(
      {
        regions: {
          bath: { outline: [[0, 0], [1, 0], { to: [1, 1], name: "out" }, [0, 1], { to: [0, 0], name: "in" }] },
        },
      },
      { electrodes: { in: { ...drive, kinetics }, out: { potential: 0 } } },
    );
  const rows = Array.from({ length: 61 }, (_, k) => (k ** 7 % 61) / 100 - 0.3).map((e) => [
    e,
    0.02 * Math.sinh(20 * e),
  ]);
  const csv = (heading, factor) => giving([heading, ...rows.map(([e, i]) => `${e};${i * factor}`)].join("\n"));

  test.each([
    [{ points: rows }, {}],
    [{ file: "a.csv", area: "2 cm2" }, csv("E/V;I/mA", 0.2)],
    [{ file: "a.csv" }, csv("E/V;j (mA/cm²)", 0.1)],
    [
      {
        file: "a.csv",
        columns: { potential: "a", current: 2 },
        units: { potential: "V", current: "A/m2" },
        positive: "cathodic",
      },
      csv("a;b", -1),
    ],
  ])("agrees with the law that made its points %#", (keys, options) => {
    const result = solve(slab({ law: "table", ...keys }, { current: 0.5 }), options);
    expect(result.electrodes.in.potential).toBeCloseTo(0.5 + Math.asinh(25) / 20, 5);
    expect(result.warnings).toEqual([]);
  });

  test("tells the solver its range and whether it has a passive region", () => {
    const points = [
      ["1 V", 1],
      ["0 mV", 0],
      [0.5, "1 mA/cm2"],
    ];
    expect(resolveCell(slab({ law: "table", points })).electrodes[0].reactions[0].measured).toEqual({
      range: [0, 1],
      monotone: false,
    });
  });

  test.each([
    [{ file: "a.csv" }, /Add the "area"/],
    [{ points: [[0, 0]] }, /two different potentials/],
    [{ points: rows, area: 1 }, /exclude each other/],
    [{ points: [[0, "1 mA"]] }, /current density/],
  ])("refuses %#", (keys, message) => {
    expect(() => solve(slab({ law: "table", ...keys }), csv("E/V;I/A", 1))).toThrow(message);
  });
});

test("a measurement is told from a case by its content, and takes an area with a unit", () => {
  const bytes = Buffer.from("Model: 600\nt/s,j (mA/cm2)\n1,2");
  expect(inspect(bytes, { file: "run.001" })).toMatchObject({ kind: "measurement", times: [1], currentDensity: [20] });
  expect(readMeasurement(bytes, { area: "5 cm2" }).current).toEqual([0.01]);
  expect(
    inspect(Buffer.from(JSON.stringify(cell({ file: "a.dxf" }, { electrodes: {} }))), giving(dxf([box(0, 0, 1, 1)])))
      .kind,
  ).toBe("cell");
});

test.skipIf(!existsSync(SAMPLES))("every sample opens (skipped without the shared samples)", () => {
  for (const [folder, kind] of Object.entries({
    mesh: "geometry",
    cad: "geometry",
    eis: "measurement",
    dc: "measurement",
  })) {
    for (const file of readdirSync(`${SAMPLES}/${folder}`)) {
      expect(inspect(readFileSync(`${SAMPLES}/${folder}/${file}`), { file }).kind, file).toBe(kind);
    }
  }
});

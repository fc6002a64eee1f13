import { expect, test } from "vitest";
import { reportFiles } from "../../report/files/index.ts";
import { detailed, disk, slab, template, worst } from "./cells.ts";

function filesOf(result, options) {
  return new Map(reportFiles(result, options).map((file) => [file.name, [...file.pieces()].join("")]));
}

const rowsOf = (csv) =>
  csv
    .slice(1)
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));

function arrayIn(vtu, name, Type = Float64Array) {
  const bytes = Buffer.from(new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(vtu)[1], "base64");
  expect(bytes.readUInt32LE(0)).toBe(bytes.length - 4);
  return new Type(new Uint8Array(bytes.subarray(4)).buffer);
}

test("a steady cell's files hold its numbers, with units", () => {
  const result = detailed(slab({ current: 2 }, { potential: 0 }));
  const files = filesOf(result);
  const { detail, ...plain } = result;
  expect(JSON.parse(files.get("result.json"))).toEqual(
    JSON.parse(JSON.stringify({ ...plain, engineering: detail.engineering })),
  );
  expect(rowsOf(files.get("summary.csv"))).toContainEqual([
    "left.current",
    String(result.electrodes.left.current),
    "A",
  ]);
  const [heading, ...rows] = rowsOf(files.get("profile-left.csv"));
  expect(heading).toEqual(["distance (m)", "x (m)", "y (m)", "current density (A/m²)"]);
  expect(
    worst(
      rows.map((row) => row[3]),
      () => 2,
    ),
  ).toBeLessThan(1e-8);

  const vtu = files.get("fields.vtu");
  const points = arrayIn(vtu, "points");
  expect(worst(arrayIn(vtu, "potential"), (k) => 1 - points[3 * k] / 2)).toBeLessThan(1e-9);
  expect(worst(arrayIn(vtu, "current density"), (k) => (k % 3 ? 0 : 2))).toBeLessThan(1e-8);
  expect(arrayIn(vtu, "connectivity", Int32Array)).toEqual(detail.mesh.triangles);
});

test("a singular value is an empty cell", () => {
  expect(rowsOf(filesOf(detailed(disk({ current: 1 }))).get("profile-disk.csv")).at(-1)[3]).toBe("");
});

test("a transient has a row and a VTU file for each time, and a PVD file that lists them", () => {
  const study = { type: "transient", times: [0, 1, 2] };
  const files = filesOf(detailed(slab({ current: 2, capacitance: 4 }, { potential: 0 }, { study })));
  const [heading, ...rows] = rowsOf(files.get("transient.csv"));
  expect(heading.slice(0, 2)).toEqual(["time (s)", "left.potential (V)"]);
  expect(
    worst(
      rows.map((row) => row[1]),
      (k) => 1 + k / 2,
    ),
  ).toBeLessThan(1e-4);
  const listed = [...files.get("fields.pvd").matchAll(/timestep="(.*?)".*file="(.*?)"/g)];
  expect(listed.map(([, time, file]) => [Number(time), files.has(file)])).toEqual(study.times.map((t) => [t, true]));
});

test("the maps of plates add up to the cell's current", () => {
  const result = detailed(template("plates"), { tolerance: 1e-2 });
  const files = filesOf(result);
  const first = rowsOf(files.get("maps.csv")).filter(([time]) => time === "0");
  expect(first.reduce((sum, row) => sum + Number(row[3]), 0)).toBeCloseTo(result.cellCurrent[0], 9);
  expect([...arrayIn(files.get("fields-000.vtu"), "current")]).toEqual(result.current[0].flat());
});

test.each([
  ["<script>alert(1)</script>", "=1+1"],
  ["__proto__", '@a,"b"\u0001&'],
])("the names %s and %s stay text", (...names) => {
  const kinetics = { law: "linear", resistance: 1, name: names[0] };
  const probes = Object.fromEntries(names.map((name) => [name, [0, 0.5]]));
  const result = detailed(slab({ current: 2, kinetics }, { potential: 0 }, { probes }, names));
  result.warnings.push(names[0]);
  const files = filesOf(result, { title: names[0], source: names.join("\n"), set: { a: names[0] } });
  expect([...files.keys()].filter((name) => name.startsWith("profile-"))).toHaveLength(2);
  expect(Object.keys(JSON.parse(files.get("result.json")).engineering.surfaces)).toEqual(names);
  for (const [name, text] of files) {
    if (/\.(html|svg|vtu)$/.test(name)) expect(text).not.toMatch(/<script|&(?!#\d+;)|[^\P{Cc}\n]/u);
    if (name.endsWith(".csv")) expect(text).not.toMatch(/(^|,)"?[=@]/m);
  }
});

test("a report refers to nothing outside itself", () => {
  const html = filesOf(detailed(disk({ current: 1 })), { source: "a: 1\r\nb: 2" }).get("report.html");
  expect(html.replace('href="data:,"', "")).not.toMatch(/href=|src=|url\(|@import|<script/);
  expect(html).toContain("<pre>a: 1\nb: 2</pre>");
  expect(html).toContain("Estimated relative error");
});

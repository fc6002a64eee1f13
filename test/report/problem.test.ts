import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import {
  diffusion,
  field,
  fixed,
  integralOf,
  linearEquation,
  pointValue,
  scalar,
  solveProblem,
} from "../../api/fem.ts";
import { meshFromLayers, meshRegions } from "../../mesh/index.ts";
import { writeReport } from "../../node/report.ts";

const root = mkdtempSync(join(tmpdir(), "galvafem-problem-"));
afterAll(() => rmSync(root, { recursive: true }));

function reportOf(solution) {
  const folder = mkdtempSync(join(root, "report-"));
  const names = writeReport(folder, solution, { title: "Mine" });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  for (const name of names) expect(read(name), name).not.toMatch(/\bNaN\b|undefined/);
  const rowsOf = (name) =>
    read(name)
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
  return { names, read, rowsOf };
}

const u = field("u", { unit: "K" });
const conducts = diffusion({ field: u, coefficient: 1 });
const storageOf = (each, over) => ({ ...linearEquation(each, [[1, each]], 0, over), timeOrder: 1 });
const slab = meshFromLayers([{ name: "slab", thickness: 1 }]);
const cooling = {
  mesh: slab,
  terms: [conducts, storageOf(u, "everywhere"), fixed({ field: u, on: ["left", "right"], value: 0 })],
  initial: new Map([[u, (x) => Math.sin(Math.PI * x)]]),
};
const outputs = { middle: pointValue(u, [0.5, 0]) };

test("a steady problem has maps, a profile of its field on an edge, and a VTU file", () => {
  const outline = [
    { to: [1, 0], name: "floor" },
    { to: [1, 1], name: "right" },
    { to: [0, 1] },
    { to: [0, 0], name: "left" },
  ];
  const film = field("film", { on: "floor" });
  const terms = [
    conducts,
    fixed({ field: u, on: ["left", "right"], value: (x) => 3 * x }),
    linearEquation(
      film,
      [
        [1, film],
        [-2, u],
      ],
      0,
      { edges: "floor" },
    ),
  ];
  const solution = solveProblem(
    { mesh: meshRegions([{ name: "plate", outline }]), terms },
    { outputs: { film: integralOf(film, { edges: "floor" }) } },
  );
  const { names, read, rowsOf } = reportOf(solution);
  expect(names).toEqual(expect.arrayContaining(["field-u.svg", "field-film-floor.csv", "fields.vtu"]));
  expect(Number(rowsOf("summary.csv")[1][1])).toBeCloseTo(3, 8);
  expect(read("report.html")).toMatch(/<title>Mine/);
  expect(JSON.parse(read("result.json")).values).toEqual(solution.values);
  expect(() => writeReport(root, { ...solution })).toThrow(/not a copy/);
});

test("a transient in layers has its course and its profiles", () => {
  const { names, rowsOf } = reportOf(
    solveProblem(cooling, { outputs, study: { type: "transient", times: [0.1, 0.2] } }),
  );
  expect(rowsOf("profiles.csv")[0]).toEqual(["time (s)", "x (m)", "layer", "u (K)"]);
  expect(names).toContain("output-middle.svg");
  expect(rowsOf("transient.csv")[0]).toEqual(["time (s)", "middle"]);
  expect(Number(rowsOf("transient.csv")[2][1])).toBeCloseTo(Math.exp(-0.2 * Math.PI ** 2), 4);
});

test("modes have their rates", () => {
  const { rowsOf } = reportOf(solveProblem(cooling, { outputs: {}, study: { type: "modes", count: 2 } }));
  expect(Number(rowsOf("modes.csv")[2][1]) / Math.PI ** 2).toBeCloseTo(4, 3);
});

test("a problem with no field has its spectrum", () => {
  const v = scalar("v");
  const terms = [linearEquation(v, [[1, v]], 0), storageOf(v)];
  const study = { type: "impedance", frequencies: [0.5 / Math.PI, 1], input: v, voltage: v, current: v };
  const { names, rowsOf } = reportOf(solveProblem({ mesh: slab, terms }, { outputs: { v }, study }));
  expect(names).toContain("nyquist.svg");
  expect(Number(rowsOf("impedance.csv")[1][1])).toBeCloseTo(1, 8);
});

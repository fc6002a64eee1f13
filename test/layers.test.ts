import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { describe, expect, test } from "vitest";

const ROOT = new URL("../", import.meta.url);
const ROWS = [
  ["cli", "web", "node"],
  ["cases"],
  ["api"],
  ["report"],
  ["io"],
  ["physics"],
  ["fem", "fdm"],
  ["forms"],
  ["mesh"],
  ["solvers"],
  ["base"],
];
const OUTSIDE = ["test", "bench", "docs", "examples", "scripts", "dist", "node_modules"];
const IMPORT = /^(?:import|export)\s(?:[^;"]*?\sfrom\s)?"([^"]+)"|\bimport\(\s*"([^"]+)"/gm;

const folderOf = (file) => file.split("/")[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(folderOf(file)));
const read = (file) => readFileSync(new URL(file, ROOT), "utf8");

const files = readdirSync(ROOT, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !entry.name.startsWith(".") && !OUTSIDE.includes(entry.name))
  .flatMap(({ name }) =>
    readdirSync(new URL(name, ROOT), { recursive: true }).map((file) => `${name}/${file.replaceAll("\\", "/")}`),
  )
  .filter((file) => file.endsWith(".ts"));

const imports = files.flatMap((from) =>
  [...read(from).matchAll(IMPORT)].map((match) => {
    const target = match[1] ?? match[2];
    const local = target.startsWith(".");
    return { from, local, to: local ? posix.join(posix.dirname(from), target) : target };
  }),
);
const local = imports.filter((each) => each.local);
const list = (found) => found.map(({ from, to }) => `${from} imports ${to}`);

describe("layers", () => {
  test("the scan sees static, dynamic and re-exported imports", () => {
    expect(list(local)).toEqual(
      expect.arrayContaining([
        "cases/benchmarks/verify.ts imports api/index.ts",
        "cases/analytic.ts imports cases/benchmarks/disk-series/index.ts",
        "cli/program.ts imports cli/run.ts",
      ]),
    );
  });

  test("every source folder has a layer", () => {
    expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
  });

  test("imports point only down", () => {
    expect(list(local.filter(({ from, to }) => to !== "package.json" && rowOf(to) < rowOf(from)))).toEqual([]);
  });

  test("no source file goes round the layers by the package's own name", () => {
    expect(list(imports.filter(({ to }) => folderOf(to) === "galvafem"))).toEqual([]);
  });

  test("finite elements and finite differences do not import each other", () => {
    const crosses = ({ from, to }) => [folderOf(from), folderOf(to)].sort().join() === "fdm,fem";
    expect(list(local.filter(crosses))).toEqual([]);
  });

  test("only the top row uses Node's modules or the process", () => {
    expect(list(imports.filter(({ from, to }) => rowOf(from) > 0 && isBuiltin(to)))).toEqual([]);
    expect(files.filter((file) => rowOf(file) > 0 && /\b(process|Buffer)\.[a-z]/.test(read(file)))).toEqual([]);
  });

  test("exact solutions reach nothing outside cases/", () => {
    const reached = new Set(files.filter((file) => /^cases\/(.*\/exact|analytic)\.ts$/.test(file)));
    for (const file of reached) {
      for (const { from, to } of local) if (from === file) reached.add(to);
    }
    expect(reached).toContain("cases/maths/quadrature.ts");
    expect([...reached].filter((file) => folderOf(file) !== "cases")).toEqual([]);
  });
});

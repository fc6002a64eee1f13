import { isBuiltin } from "node:module";
import { describe, expect, test } from "vitest";
import { filesIn, imports, importsOf, localImports, readSource, sourceFiles } from "./sources.ts";

const ROWS = [
  ["cli", "web", "node"],
  ["cases"],
  ["api"],
  ["report"],
  ["io"],
  ["physics"],
  ["studies"],
  ["fem", "fdm"],
  ["forms"],
  ["mesh"],
  ["solvers"],
  ["base"],
];

const folderOf = (file) => file.split("/")[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(folderOf(file)));

const list = (found) => found.map(({ from, to }) => `${from} imports ${to}`);

/** The groups of files that all reach each other through imports. */
function circlesOf(edges) {
  const targets = new Map(edges.map(({ from }) => [from, []]));
  for (const { from, to } of edges) targets.get(from).push(to);
  const reach = new Map([...targets].map(([file, direct]) => [file, new Set(direct)]));
  for (const reached of reach.values()) {
    for (const file of reached) for (const next of targets.get(file) ?? []) reached.add(next);
  }
  return [...reach].flatMap(([file, reached]) => {
    const circle = [...reached].filter((other) => reach.get(other)?.has(file)).sort();
    return circle[0] === file ? [circle] : [];
  });
}

describe("layers", () => {
  test("the scan sees static, dynamic and re-exported imports", () => {
    expect(list(localImports)).toEqual(
      expect.arrayContaining([
        "cases/benchmarks/verify.ts imports api/index.ts",
        "cases/analytic.ts imports cases/benchmarks/disk-series/index.ts",
        "cli/program.ts imports cli/run.ts",
      ]),
    );
  });

  test("every source folder has a layer", () => {
    expect(sourceFiles.filter((file) => rowOf(file) < 0)).toEqual([]);
  });

  test("imports point only down", () => {
    expect(list(localImports.filter(({ from, to }) => to !== "package.json" && rowOf(to) < rowOf(from)))).toEqual([]);
  });

  test("no imports form a circle, not even those of types", () => {
    expect(
      circlesOf([
        { from: "a", to: "b" },
        { from: "b", to: "a" },
        { from: "c", to: "a" },
      ]),
    ).toEqual([["a", "b"]]);
    const circles = circlesOf([...localImports, ...filesIn("scripts").flatMap(importsOf)]);
    expect(circles).toEqual([]);
  });

  test("no source file goes round the layers by the package's own name", () => {
    expect(list(imports.filter(({ to }) => folderOf(to) === "galvafem"))).toEqual([]);
  });

  test("finite elements and finite differences do not import each other", () => {
    const crosses = ({ from, to }) => [folderOf(from), folderOf(to)].sort().join() === "fdm,fem";
    expect(list(localImports.filter(crosses))).toEqual([]);
  });

  test("only the top row uses Node's modules or the process", () => {
    expect(list(imports.filter(({ from, to }) => rowOf(from) > 0 && isBuiltin(to)))).toEqual([]);
    expect(sourceFiles.filter((file) => rowOf(file) > 0 && /\b(process|Buffer)\.[a-z]/.test(readSource(file)))).toEqual(
      [],
    );
  });

  test("exact solutions reach nothing outside cases/", () => {
    const reached = new Set(sourceFiles.filter((file) => /^cases\/(.*\/exact|analytic)\.ts$/.test(file)));
    for (const file of reached) {
      for (const { from, to } of localImports) if (from === file) reached.add(to);
    }
    expect(reached).toContain("cases/maths/quadrature.ts");
    expect([...reached].filter((file) => folderOf(file) !== "cases")).toEqual([]);
  });
});

describe("the pieces of a cell's physics", () => {
  /** Each may import those before it, and the loose files of physics/ that hold the model and the interface. */
  const ORDER = ["species", "conduction", "kinetics", "porous", "added", "wiring", "transport", "cell", "detail"];
  const placeOf = (file) => (folderOf(file) === "physics" ? ORDER.indexOf(file.split("/")[1]) : -1);

  test("import only those that they build on, and never the cell", () => {
    expect(list(localImports.filter(({ from, to }) => placeOf(from) >= 0 && placeOf(to) > placeOf(from)))).toEqual([]);
  });

  test("the cell and transport do not import each other", () => {
    const crosses = ({ from, to }) => from.startsWith("physics/cell/") && to.startsWith("physics/transport/");
    expect(list(localImports.filter(crosses))).toEqual([]);
  });

  test("only the laws themselves know the kinds of law", () => {
    const asks = (file) => /\brate\.kind\b|"redox"/.test(readSource(file));
    expect(filesIn("physics").filter(asks).sort()).toEqual([
      "physics/kinetics/laws/index.ts",
      "physics/kinetics/laws/redox.ts",
      "physics/model.ts",
    ]);
  });
});

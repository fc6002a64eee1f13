import { fileURLToPath } from "node:url";
import { InputError, inspect } from "galvafem";
import { inspectFile, loadCase, solveFile } from "galvafem/node";
import { expect, test } from "vitest";
import { readBytes } from "../../node/files.ts";

const FILE = fileURLToPath(new URL("../../cases/benchmarks/coaxial-cylinders/case.yaml", import.meta.url));

test("a case file solves with changed parameters", () => {
  const { electrodes } = solveFile(FILE, { set: { b: "2 mm" }, tolerance: 1e-7 });
  expect(electrodes.inner.current).toBeCloseTo((2 * Math.PI) / Math.LN2, 5);
});

test("a loaded case reads the files beside it", () => {
  const { spec, readFile } = loadCase(FILE);
  expect(new TextDecoder().decode(readFile("axisymmetric.yaml"))).toContain("axisymmetric");
  expect(() => readFile("absent.msh")).toThrow(InputError);
  expect(inspect(spec, { readFile })).toEqual(inspectFile(FILE));
});

test("a file may be as long as the limit, and no longer", () => {
  const { length } = readBytes(FILE, 2 ** 20);
  expect(readBytes(FILE, length)).toHaveLength(length);
  expect(() => readBytes(FILE, length - 1)).toThrow(/past the limit/);
});

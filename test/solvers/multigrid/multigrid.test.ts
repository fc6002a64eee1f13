import { expect, test } from "vitest";
import { allowWasm } from "../../../base/wasm.ts";
import { Multigrid, multiplyAndDot } from "../../../solvers/multigrid/index.ts";
import { dot } from "../../../solvers/numerics/dot.ts";
import { seeded } from "../dense/random.ts";
import { innerMatrix, PROBLEMS, pixels } from "./problems.ts";

test.each(Object.keys(PROBLEMS))("%s: few iterations at any size, and linear memory", (name) => {
  for (const n of [2, 30, 120]) {
    const assembly = PROBLEMS[name](n);
    const matrix = innerMatrix(assembly);
    const random = seeded(n);
    const exact = matrix.diagonal.map(() => random());
    const x = new Float64Array(exact.length);
    const energy = multiplyAndDot(matrix, exact, x);
    expect(dot(exact, x) / energy).toBeCloseTo(1, 10);
    const multigrid = new Multigrid(matrix, assembly.modes);
    expect(multigrid.solve(x, 1e-8)).toBe(true);
    const error = x.map((value, i) => value - exact[i]);
    expect(Math.sqrt(multiplyAndDot(matrix, error, x) / energy)).toBeLessThan(5e-8);
    expect(multigrid.iterations).toBeLessThan(20);
    expect(multigrid.complexity).toBeLessThan(3);
  }
});

test("the size of the load does not matter", () => {
  const multigrid = new Multigrid(innerMatrix(pixels(10, () => 1)));
  const [zero, tiny, one] = [0, 1e-250, 1].map((load) => {
    const b = new Float64Array(100).fill(load);
    multigrid.solve(b, 1e-12);
    return b[44];
  });
  expect(zero).toBe(0);
  expect((tiny * 1e250) / one).toBeCloseTo(1, 10);
});

test("the scale of the matrix does not matter, though its weights are of single precision", () => {
  const [tiny, one, huge] = [1e-60, 1, 1e60].map((scale) => {
    const multigrid = new Multigrid(innerMatrix(pixels(40, (i, j) => scale * (1 + ((i * j) % 7)))));
    multigrid.solve(new Float64Array(1600).fill(1), 1e-8);
    return multigrid.iterations;
  });
  expect([tiny, huge]).toEqual([one, one]);
});

test.each(["uniform", "triangles, order 2"])("%s: JavaScript gives what WebAssembly does", (name) => {
  const assembly = PROBLEMS[name](40);
  const [plain, compiled] = [false, true].map((allowed) => {
    allowWasm(allowed);
    const matrix = innerMatrix(assembly);
    const x = matrix.diagonal.slice();
    return [new Multigrid(matrix, assembly.modes).solve(x, 1e-8), x];
  });
  expect(plain).toEqual(compiled);
});

test("an indefinite matrix is refused", () => {
  const matrix = innerMatrix(pixels(20, () => 1));
  const shifted = { ...matrix, diagonal: matrix.diagonal.map((entry) => entry - 1) };
  expect(new Multigrid(shifted).solve(new Float64Array(400).fill(1), 1e-8)).toBe(false);
});

import { expect, test, vi } from "vitest";
import type { Assembly, Part } from "../../../solvers/systems/assembly.ts";
import { SparseSystem } from "../../../solvers/systems/sparse-system.ts";
import { integrate, SplitSystem } from "../../../solvers/time/index.ts";
import { largest } from "./systems.ts";

const CELLS = 3000;

/** The same 2 × 2 matrix on each cell of a line. */
function linePart(matrix: number[], timeOrder: number): Part {
  return {
    start: Int32Array.from({ length: CELLS + 1 }, (_, k) => 2 * k),
    index: Int32Array.from({ length: 2 * CELLS }, (_, k) => (k + 1) >> 1),
    role: timeOrder ? "active" : "bulk",
    linear: true,
    symmetric: true,
    timeOrder,
    addResidual(x, _, out) {
      for (let k = 0; k < CELLS; k++) {
        out[k] += matrix[0] * x[k] + matrix[1] * x[k + 1];
        out[k + 1] += matrix[2] * x[k] + matrix[3] * x[k + 1];
      }
    },
    writeMatrices: (_x, _t, out) => out.set(Float64Array.from({ length: 4 * CELLS }, (_, k) => matrix[k % 4])),
  };
}

/** u = exp(t − x) solves the heat equation on (0, 1) under these two laws, of which the first is nonlinear. */
const ends: Part = {
  start: Int32Array.of(0, 1, 2),
  index: Int32Array.of(0, CELLS),
  role: "active",
  linear: false,
  symmetric: true,
  timeOrder: 0,
  addResidual(x, t, out) {
    out[0] += x[0] ** 3 - Math.exp(3 * t) - Math.exp(t);
    out[CELLS] += x[CELLS];
  },
  writeMatrices: (x, _, out) => out.set([3 * x[0] ** 2, 1]),
};

const h = 1 / CELLS;
const assembly: Assembly = {
  size: CELLS + 1,
  borderSize: 0,
  scale: new Float64Array(CELLS + 1).fill(1),
  parts: [linePart([1 / h, -1 / h, -1 / h, 1 / h], 0), linePart([h / 3, h / 6, h / 6, h / 3], 1), ends],
};
const exact = (t: number) => assembly.scale.map((_, k) => Math.exp(t - k * h));

test("a split system is stepped to the exact solution, on few factors of its bulk", () => {
  const system = SplitSystem.of(assembly);
  const shifts = vi.spyOn(system, "interiorAt");
  const errorNorm = (error) => largest(error) / Math.exp(2);
  let worst = 0;
  const run = integrate(system, exact(0), {
    times: [0.1, 0.77, 2],
    tolerance: 1e-6,
    errorNorm,
    surfaceNorm: errorNorm,
    output(_, { x, t }) {
      worst = Math.max(worst, errorNorm(exact(t).map((value, k) => value - x[k])));
    },
  });
  expect([...system.surface]).toEqual([0, CELLS]);
  expect(worst).toBeLessThan(run.errorEstimate);
  expect(run.errorEstimate).toBeLessThan(1e-6);
  expect(new Set(shifts.mock.calls.flat()).size).toBeLessThan(run.steps / 2);
});

test.each([false, true])("its factors solve as the whole system's do (transposed: %s)", (transposed) => {
  const [split, whole] = [SplitSystem.of(assembly), new SparseSystem(assembly)].map((system) => {
    const b = exact(0).map(Math.sin);
    system.factorise(exact(1), 1, 7).solve(b, transposed);
    return b;
  });
  expect(largest(split.map((value, k) => value - whole[k]))).toBeLessThan(1e-8 * largest(whole));
});

test("a bulk that stores nothing is not split", () => {
  expect(SplitSystem.of({ ...assembly, parts: [assembly.parts[0], ends] })).toBeNull();
});

import { expect, test } from "vitest";
import { newton } from "../../solvers/nonlinear/newton.ts";
import type { Assembly, Part } from "../../solvers/systems/assembly.ts";
import { IterativeSystem } from "../../solvers/systems/iterative-system.ts";
import { reduce } from "../../solvers/systems/reduce.ts";
import { SparseSystem } from "../../solvers/systems/sparse-system.ts";
import { seeded } from "./dense/random.ts";
import { blockPart, PROBLEMS, pixels } from "./multigrid/problems.ts";

const BORDER = Int32Array.of(0, 1);

/** Unknown 1 is the current that holds unknown 0, in an unsymmetric border with a zero on its diagonal. */
function driven(assembly: Assembly, ...more: Part[]): Assembly {
  const wiring = { ...blockPart(2, BORDER, Float64Array.of(0, -1, 3, 0), "border"), symmetric: false };
  return { ...assembly, parts: [...assembly.parts, wiring, ...more] };
}

function expectSameSolutions(assembly: Assembly, system: IterativeSystem): void {
  const zero = new Float64Array(assembly.size);
  const solvers = [system, new SparseSystem(assembly)].map((each) => each.factorise(zero, 0, 0));
  for (const transposed of [false, true]) {
    const [x, exact] = solvers.map((solver) => {
      const b = zero.map(seeded(1));
      solver.solve(b, transposed);
      return b;
    });
    expect(x[1] / exact[1]).toBeCloseTo(1, 7);
    expect(Math.hypot(...x.map((value, i) => value - exact[i])) / Math.hypot(...exact)).toBeLessThan(1e-7);
  }
}

test("agrees with the direct solver at a contrast of 1e6", () => {
  const assembly = driven(PROBLEMS["random pixels, contrast 1e6"](50));
  const system = new IterativeSystem(assembly, BORDER);
  expectSameSolutions(assembly, system);
  expect(system.handedOver).toBe(false);
});

test("hands over when the matrix is indefinite, and when its iterations are spent", () => {
  const cells = new Int32Array(400).map((_, k) => 2 + k);
  const source = blockPart(1, cells, new Float64Array(400).fill(-0.7));
  for (const [more, budget] of [[[source], 1e9] as const, [[], 20] as const]) {
    const assembly = driven(PROBLEMS.uniform(20), ...more);
    const system = new IterativeSystem(assembly, BORDER, budget);
    expectSameSolutions(assembly, system);
    expect(system.handedOver).toBe(true);
  }
});

test("serves Newton's method", () => {
  const sink: Part = {
    ...blockPart(1, Int32Array.of(200), new Float64Array(1), "active"),
    linear: false,
    addResidual(x, _, out) {
      out[200] += Math.exp(x[200]) - 50;
    },
    writeMatrices: (x, _, out) => out.set([Math.exp(x[200])]),
  };
  const system = new IterativeSystem(driven(PROBLEMS.uniform(20), sink), BORDER);
  const [x, residual] = [new Float64Array(system.size), new Float64Array(system.size)];
  const equations = {
    weights: system.weights,
    residual: (at: Float64Array, out: Float64Array) => system.residual(at, 0, out),
    factorise: (at: Float64Array) => system.factorise(at, 0, 0),
  };
  expect(newton(equations, x)).not.toBeNull();
  system.residual(x, 0, residual);
  expect(Math.hypot(...residual)).toBeLessThan(1e-10);
  expect(system.handedOver).toBe(false);
});

test("is chosen for a large system only", () => {
  expect(reduce(driven(pixels(30, () => 1)))).not.toBeInstanceOf(IterativeSystem);
  expect(reduce(driven(pixels(560, () => 1)))).toBeInstanceOf(IterativeSystem);
});

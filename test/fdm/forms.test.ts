import { expect, test } from "vitest";
import * as fem from "../../api/fem.ts";
import { FiniteVolumes } from "../../fdm/finite-volumes.ts";
import { Plan } from "../../fdm/plan.ts";
import { Richardson } from "../../fdm/richardson.ts";
import { openCase } from "../../io/index.ts";
import { resolveGeometry } from "../../io/models/cell/cell.ts";
import { steadyState } from "../../solvers/nonlinear/steady-state.ts";

const { derivative, diffusion, field, fixed, integralOf, pointValue, scalar, trace, weakForm } = fem;

/** Two unit squares side by side, with the edges "left", "middle" and "right"; the rest is "wall". */
function squares() {
  const square = (x: number, before: string, after: string) => ({
    outline: [
      [x, 0],
      { to: [x + 1, 0], name: "wall" },
      { to: [x + 1, 1], name: after },
      { to: [x, 1], name: "wall" },
      { to: [x, 0], name: before },
    ] as const,
  });
  const spec = { geometry: { regions: { one: square(0, "left", "middle"), two: square(1, "middle", "right") } } };
  return resolveGeometry(spec, openCase(spec), {}).mesh;
}

function onGrid(problem: fem.Problem, quantity: fem.Output, halvings: number): number {
  const grid = new FiniteVolumes(new Plan(problem), halvings);
  const { x } = steadyState(
    grid.assemble(() => true),
    { starts: [() => grid.start()] },
  );
  return grid.measure(quantity)(x, 0);
}

test.each([
  { axisymmetric: false, exact: (x: number, y: number) => Math.exp(x) * Math.cos(y) },
  { axisymmetric: true, exact: (r: number, z: number) => 1 / Math.hypot(r, z + 1) },
])("the grids converge at second order (axisymmetric: $axisymmetric)", ({ axisymmetric, exact }) => {
  const u = field("u", { levelled: true });
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    fixed({ field: u, on: ["left", "right", "wall"], value: exact }),
  ];
  const problem = { mesh: squares(), axisymmetric, terms };
  const [coarse, fine] = [3, 4].map(
    (halvings) => onGrid(problem, pointValue(u, [0.63, 0.41]), halvings) - exact(0.63, 0.41),
  );
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
});

test("a jump across an interface, read through traces, is exact in one dimension", () => {
  const u = field("u", { cuts: "middle", levelled: true });
  const influx = scalar("influx");
  const contact = weakForm({
    over: { edges: "middle" },
    of: [trace(u, "inside", "one"), trace(u, "outside", "one")],
    linear: true,
    integrand({ value }, residual, jacobian) {
      residual.set([value[0] - value[1], value[1] - value[0]]);
      jacobian.set([1, -1, -1, 1]);
    },
  });
  const terms = [
    diffusion({ field: u, coefficient: 2, regions: "one" }),
    diffusion({ field: u, coefficient: 4, regions: "two" }),
    fixed({ field: u, on: "left", value: 7, influx }),
    fixed({ field: u, on: "right", value: 0 }),
    contact,
  ];
  expect(onGrid({ mesh: squares(), depth: 3, terms }, influx, 1)).toBeCloseTo((3 * 7) / (1 / 2 + 1 + 1 / 4), 11);
});

test("coupled nonlinear forms with derivatives agree with the elements", () => {
  const [u, v] = [field("u"), field("v", { regions: "two" })];
  const spreading = weakForm({
    over: "everywhere",
    of: [u, derivative(u, "x"), derivative(u, "y")],
    integrand({ value: [own, dx, dy] }, residual, jacobian) {
      const k = 1 + own * own;
      residual.set([2 * dx, k * dx, k * dy]);
      jacobian.set([0, 2, 0, 2 * own * dx, k, 0, 2 * own * dy, 0, k]);
    },
  });
  const source = weakForm({
    over: "everywhere",
    of: [v, u],
    linear: true,
    integrand({ value, y }, residual, jacobian) {
      residual[0] = value[0] - y * value[1];
      jacobian.set([1, -y]);
    },
  });
  const held = [
    fixed({ field: u, on: "left", value: (_, y) => Math.cos(Math.PI * y) + 1 }),
    fixed({ field: u, on: "right", value: 0 }),
  ];
  const problem = { mesh: squares(), terms: [spreading, source, diffusion({ field: v, coefficient: 1 }), ...held] };
  const outputs = { total: integralOf(v, "everywhere"), at: pointValue(u, [0.4, 0.2]) };
  const elements = fem.solveProblem(problem, { outputs, tolerance: 1e-6 });
  const grid = fem.solveProblem(problem, { outputs, tolerance: 1e-3, method: "fd" });
  for (const name of ["total", "at"] as const) {
    expect(Math.abs(grid.values[name] / elements.values[name] - 1)).toBeLessThan(grid.errorEstimate + 1e-6);
  }
});

test.each([0.3, 2 / 3, 1, 4 / 3, 1.8, 2, 3])("the extrapolation finds the order %f, and bounds its error", (power) => {
  const series = new Richardson(() => 0.3);
  for (let k = 0; k < 8; k++) {
    const h = 0.25 / 2 ** k;
    const { values, error, order } = series.add(
      Float64Array.of(1 + h ** power + 0.3 * h * h, Number.NaN),
      Float64Array.of(1, 1),
    );
    if (k >= 3) expect(Math.abs(values[0] - 1)).toBeLessThan(error);
    if (k === 7) expect(Math.abs(order - Math.min(power, 2))).toBeLessThan(0.1);
  }
});

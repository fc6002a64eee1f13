import { expect, test } from "vitest";
import {
  diffusion,
  field,
  fixed,
  integralOf,
  linearEquation,
  pointValue,
  scalar,
  solveProblem,
  trace,
  weakForm,
} from "../../api/fem.ts";
import { InputError } from "../../base/errors.ts";
import { Corners } from "../../fem/corners.ts";
import { FiniteElements } from "../../fem/discretise.ts";
import { Layout } from "../../fem/layout.ts";
import { Space } from "../../fem/space.ts";
import { meshRegions } from "../../mesh/index.ts";
import { bisect } from "../../mesh/refined/bisect.ts";
import { Elements } from "../../mesh/refined/elements.ts";
import { steadyState } from "../../solvers/nonlinear/steady-state.ts";

const u = field("u");
const arc = (clockwise) => ({ center: [0, 0], clockwise });
const shell = meshRegions([
  {
    name: "shell",
    outline: [
      { to: [2, 0] },
      { to: [0, 2], arc: arc(false), name: "outer" },
      { to: [0, 1] },
      { to: [1, 0], arc: arc(true), name: "inner" },
    ],
  },
]);

function fluxError(axisymmetric, order, divisions) {
  const influx = scalar("influx");
  const held = [fixed({ field: u, on: "inner", value: 1, influx }), fixed({ field: u, on: "outer", value: 0 })];
  const layout = new Layout({ mesh: shell, axisymmetric, terms: [diffusion({ field: u, coefficient: 1 }), ...held] });
  let elements = Elements.of(layout.coarse);
  for (let k = 0; k < divisions; k++) elements = bisect(elements, [...elements.vertices.keys()]).elements;
  const space = new Space(layout, { elements, order: new Uint8Array(elements.count).fill(order) });
  const discretisation = new FiniteElements(space, new Corners(layout));
  const { x } = steadyState(
    discretisation.assemble(() => true),
    { starts: [] },
  );
  return Math.abs(x[discretisation.indexOf(influx)] / (axisymmetric ? 4 * Math.PI : Math.PI / 2 / Math.LN2) - 1);
}

// A flux is an energy, so it converges as h^(2p). Straight edges would cap the rate at 2.
test.each([1, 2, 3])("order %d converges at twice that rate on curved elements", (order) => {
  for (const axisymmetric of [false, true])
    expect(Math.log2(fluxError(axisymmetric, order, 2) / fluxError(axisymmetric, order, 3))).toBeGreaterThan(
      2 * order - 0.3,
    );
});

test("raising the order converges exponentially", () => {
  const errors = [2, 5, 8].map((order) => fluxError(true, order, 0));
  expect(errors[1]).toBeLessThan(errors[0] / 500);
  expect(errors[2]).toBeLessThan(errors[1] / 500);
});

const square = (name, x, right, left) => ({
  name,
  outline: [{ to: [x + 1, 0] }, { to: [x + 1, 1], name: right }, { to: [x, 1] }, { to: [x, 0], name: left }],
});
const mesh = meshRegions([square("a", 0, "joint", "left"), square("b", 1, "right")]);

test("a thin reaction layer is found and resolved", () => {
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    linearEquation(u, [[900, u]], 0, "everywhere"),
    fixed({ field: u, on: "left", value: 1 }),
  ];
  const { values, errorEstimate } = solveProblem(
    { mesh, terms },
    { outputs: { total: integralOf(u, "everywhere") }, tolerance: 1e-6 },
  );
  expect(Math.abs(30 * values.total - 1)).toBeLessThan(errorEstimate);
});

test("a field jumps across a cut by its contact resistance", () => {
  const cut = field("cut", { cuts: "joint" });
  const contact = weakForm({
    over: { edges: "joint" },
    of: [trace(cut, "inside", "a"), trace(cut, "outside", "a")],
    linear: true,
    integrand({ value }, residual, jacobian) {
      residual.set([value[0] - value[1], value[1] - value[0]]);
      jacobian.set([1, -1, -1, 1]);
    },
  });
  const ends = [fixed({ field: cut, on: "left", value: 3 }), fixed({ field: cut, on: "right", value: 0 })];
  const outputs = { a: pointValue(cut, [0.5, 0.5]), b: pointValue(cut, [1.5, 0.5]) };
  const { values } = solveProblem(
    { mesh, terms: [diffusion({ field: cut, coefficient: 1 }), contact, ...ends] },
    { outputs },
  );
  expect(values.a).toBeCloseTo(2.5, 10);
  expect(values.b).toBeCloseTo(0.5, 10);
});

test("an unknown edge and a point outside are named", () => {
  const attempt = (on, point) => () => {
    const terms = [diffusion({ field: u, coefficient: 1 }), fixed({ field: u, on, value: 1 })];
    solveProblem({ mesh, terms }, { outputs: { value: pointValue(u, point) } });
  };
  expect(attempt("lfet", [1, 0])).toThrow(/No edge is named "lfet".*left/);
  expect(attempt("left", [9, 9])).toThrow(InputError);
});

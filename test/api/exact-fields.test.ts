import { describe, expect, test } from "vitest";
import { diffusion, field, fixed, integral, integralOf, linearEquation, solveProblem } from "../../api/fem.ts";
import { InputError } from "../../api/index.ts";
import { resolveCell } from "../../io/models/cell/cell.ts";
import { box } from "../physics/species/cells.ts";

const u = field("u");
const meshOf = (geometry) => resolveCell({ geometry, species: { X: { diffusivity: 1 } } }, {}).mesh;
const square = meshOf(box(1, 1));
const work = (load, over) =>
  integral({
    over,
    of: [u],
    integrand(at, gradient) {
      gradient[0] = load(at);
      return gradient[0] * at.value[0];
    },
  });

// By Galerkin orthogonality, the squared energy error is exactly what the work of the load falls short by.
describe("the energy error is the root of the error in the work", () => {
  test("with a square root at a corner, on curved triangles", () => {
    const outline = [[0, 0], { to: [1, 0], name: "held" }, { to: [-1, 0], center: [0, 0], name: "arc" }];
    const exact = (x, y) => Math.sqrt((Math.hypot(x, y) - x) / 2);
    const load = ({ x, y }) => 1.5 * exact(x, y);
    const terms = [
      diffusion({ field: u, coefficient: 3 }),
      fixed({ field: u, on: "held", value: 0 }),
      linearEquation(u, [], (at) => -load(at), { edges: "arc" }),
    ];
    const { values, errors } = solveProblem(
      { mesh: meshOf({ regions: { bath: { outline } } }), terms },
      { outputs: { work: work(load, { edges: "arc" }) }, tolerance: 1e-3, exact: { u: exact } },
    );
    expect(errors.u.energy / Math.sqrt(0.75 * Math.PI - values.work)).toBeCloseTo(1, 2);
    expect(errors.u.exact.energy).toBeCloseTo(Math.sqrt(0.75 * Math.PI), 4);
    expect(errors.u.exact.L2).toBeCloseTo(Math.sqrt(Math.PI / 6), 6);
  });

  test("on rectangles", () => {
    const exact = (x, y) => Math.cos(Math.PI * x) * Math.sin(1.5 * Math.PI * y);
    const load = ({ x, y }) => 3.25 * Math.PI ** 2 * exact(x, y);
    const terms = [
      diffusion({ field: u, coefficient: 1 }),
      fixed({ field: u, on: "floor", value: 0 }),
      linearEquation(u, [], (at) => -load(at), "everywhere"),
    ];
    const { values, errors } = solveProblem(
      { mesh: square, terms },
      { outputs: { work: work(load, "everywhere") }, tolerance: 1e-2, exact: { u: exact } },
    );
    expect(errors.u.energy / Math.sqrt((3.25 * Math.PI ** 2) / 4 - values.work)).toBeCloseTo(1, 1);
    expect(errors.u.exact.L2).toBeCloseTo(0.5, 5);
  });
});

const level = [diffusion({ field: u, coefficient: 4 }), fixed({ field: u, on: "top", value: 2 })];
const outputs = { total: integralOf(u, "everywhere") };

test.each(["fem", "fd"])("a wrong field is off by its own norms, in a body of revolution (%s)", (method) => {
  const exact = { u: (x) => 2 + 0.01 * x };
  const { errors } = solveProblem({ mesh: square, terms: level, axisymmetric: true }, { outputs, exact, method });
  expect(errors.u.L2).toBeCloseTo(0.01 * Math.sqrt(Math.PI / 2), 10);
  expect(errors.u.energy).toBeCloseTo(0.02 * Math.sqrt(Math.PI), 10);
});

test("a transient's error is the largest over its times", () => {
  const storage = { ...linearEquation(u, [[1, u]], 0, "everywhere"), timeOrder: 1 };
  const terms = [level[0], storage, linearEquation(u, [], -1, "everywhere")];
  const study = { type: "transient", times: [1, 2, 3] };
  const exact = { u: (_x, _y, t) => t + 0.1 * Math.sin((Math.PI * t) / 4) };
  const { errors } = solveProblem({ mesh: square, terms }, { outputs, study, exact });
  expect(errors.u.L2).toBeCloseTo(0.1, 4);
});

test.each([
  [{ v: () => 0 }, /no field "v"/],
  [{ u: 2 }, /Give a function/],
  [{ u: (x) => Math.sqrt(x - 0.5) }, /"u" is NaN at/],
])("a faulty exact field is refused, %#", (exact, message) => {
  const attempt = () => solveProblem({ mesh: square, terms: level }, { outputs, exact });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

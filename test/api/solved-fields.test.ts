import { describe, expect, test } from "vitest";
import {
  diffusion,
  field,
  fixed,
  integralOf,
  linearEquation,
  pointValue,
  scalar,
  solveProblem,
  weakForm,
} from "../../api/fem.ts";
import { InputError } from "../../api/index.ts";
import { meshFromLayers, meshRegions } from "../../mesh/index.ts";
import { Draw, listOf } from "../soak/draw.ts";

const u = field("u");
const conducts = diffusion({ field: u, coefficient: 1 });
const stores = { ...linearEquation(u, [[1, u]], 0, "everywhere"), timeOrder: 1 };
const polygon = (...points) => meshRegions([{ name: "all", outline: points.map((to) => ({ to, name: "rim" })) }]);
const square = polygon([1, 0], [1, 1], [0, 1], [0, 0]);
const slab = meshFromLayers([{ name: "slab", thickness: 1 }]);
const ends = fixed({ field: u, on: ["left", "right"], value: 0 });

function refusal(attempt) {
  expect(attempt).toThrow(InputError);
  return expect(attempt);
}

describe("reading a field", () => {
  const harmonic = (x, y) => Math.exp(x) * Math.cos(y);
  const disk = meshRegions([
    { name: "all", outline: [{ to: [1, 0], arc: { center: [0.5, 0.5], clockwise: false }, name: "rim" }] },
  ]);
  const terms = [conducts, fixed({ field: u, on: "rim", value: harmonic })];

  test.each([
    ["curved triangles", disk, { cover: [u], tolerance: 1e-8 }, 1e-7],
    ["a grid", square, { method: "fd", tolerance: 1e-7 }, 1e-3],
  ])("gives its value and gradient anywhere, on %s", (_, mesh, options, accuracy) => {
    const solution = solveProblem({ mesh, terms }, { outputs: { u: pointValue(u, [0.3, 0.4]) }, ...options });
    const { value, gradient, contains } = solution.field(u);
    const draw = new Draw(1);
    for (const [x, y] of [[0, 0], [1, 1], [0.5, 0.5], ...listOf(200, () => [draw.between(0, 1), draw.between(0, 1)])]) {
      expect(Math.abs(value(x, y) - harmonic(x, y))).toBeLessThan(accuracy);
      const [alongX, alongY] = gradient(x, y);
      expect(Math.hypot(alongX - harmonic(x, y), alongY + Math.exp(x) * Math.sin(y))).toBeLessThan(100 * accuracy);
    }
    expect([contains(1.2, 0.5), contains(1.3, 0.5)]).toEqual([mesh === disk, false]);
    refusal(() => value(2, 2)).toThrow(/\(2 m, 2 m\) lies where "u" does not live/);
    refusal(() => value(0.5)).toThrow(/x and y/);
    refusal(() => solution.field("v")).toThrow(/Its fields are: u/);
    refusal(() => solution.field(u, { time: 1 })).toThrow(/no times/);
    expect(structuredClone(solution).values).toEqual(solution.values);
  });

  test("a covered field meets the tolerance throughout, beside a singular corner too", () => {
    const corner = (x, y) => Math.hypot(x, y) ** (2 / 3) * Math.sin((2 / 3) * (Math.atan2(-y, -x) + Math.PI));
    const mesh = polygon([1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1], [0, 0]);
    const onRim = (x, y) => (y === 0 && x > 0 ? 0 : corner(x, y));
    const { errors, errorEstimate } = solveProblem(
      { mesh, terms: [conducts, fixed({ field: u, on: "rim", value: onRim })] },
      { outputs: {}, cover: [u], tolerance: 1e-5, exact: { u: corner } },
    );
    expect(errors.u.L2 / errors.u.exact.L2).toBeLessThan(errorEstimate);
    expect(errorEstimate).toBeLessThan(1e-5);
  });

  test.each([
    ["drawn", { axisymmetric: true }],
    ["in layers", {}],
  ])("reaches beyond an open boundary, %s", (_, { axisymmetric }) => {
    const arc = (clockwise) => ({ center: [0, 0], clockwise });
    const outline = [
      { to: [0, -2] },
      { to: [0, 2], arc: arc(false), open: true },
      { to: [0, 1] },
      { to: [0, -1], arc: arc(true), name: "left" },
    ];
    const mesh = axisymmetric
      ? meshRegions([{ name: "bath", outline }])
      : meshFromLayers([{ name: "bath", thickness: 1 }], { coordinates: "spherical", radius: 1, open: true });
    const influx = scalar("influx");
    const held = [
      fixed({ field: u, on: "left", value: 1, influx }),
      fixed({ field: u, on: { infinity: true }, value: 0 }),
    ];
    const solution = solveProblem(
      { mesh, axisymmetric, terms: [conducts, ...held] },
      { outputs: { influx }, tolerance: 1e-9 },
    );
    expect(solution.values.influx / (4 * Math.PI)).toBeCloseTo(1, 8);
    for (const r of [1.5, 3, 700, 1e9]) {
      const [x, y] = axisymmetric ? [0.6 * r, -0.8 * r] : [r];
      expect(r * solution.field(u).value(x, y)).toBeCloseTo(1, 3);
      expect(r * r * Math.hypot(...solution.field(u).gradient(x, y))).toBeCloseTo(1, 2);
    }
    expect(solution.field(u).contains(0.5, 0)).toBe(false);
  });

  test("at every time of a transient, and in each mode", () => {
    const problem = {
      mesh: slab,
      terms: [conducts, stores, ends],
      initial: new Map([[u, (x) => Math.sin(Math.PI * x)]]),
    };
    const times = listOf(100, (k) => k / 500);
    const run = solveProblem(problem, { outputs: {}, cover: [u], maps: true, study: { type: "transient", times } });
    for (const time of times)
      expect(run.field(u, { time }).value(0.25)).toBeCloseTo(Math.SQRT1_2 * Math.exp(-(Math.PI ** 2) * time), 4);
    expect(run.field(u).value(0.5)).toBe(run.field(u, { time: 0.198 }).value(0.5));
    expect(run.maps.frames).toHaveLength(13);
    refusal(() => run.field(u, { time: 0.0031 })).toThrow(/The nearest is 0.004 s/);

    const modes = solveProblem(problem, { outputs: {}, tolerance: 1e-9, study: { type: "modes", count: 2 } });
    const second = modes.field("u", { mode: 1 });
    expect(Math.abs(second.value(0.25))).toBeCloseTo(1, 2);
    expect(second.gradient(0.5)[0] / second.value(0.25)).toBeCloseTo(-2 * Math.PI, 2);
    expect(modes.field(u).value(0.25)).toBeCloseTo(0, 9);
    refusal(() => modes.field(u, { mode: 2 })).toThrow(/from 0 to 1/);
  });
});

describe("a start from an earlier solution", () => {
  /** Bratu's u″ + λ exp(u) = 0 has two solutions below λ = 3.5138. They are 2 ln cosh(θ/4) at the middle, with λ as below. */
  const bratu = (theta, mesh) => {
    const lambda = theta ** 2 / (2 * Math.cosh(theta / 4) ** 2);
    const integrand = ({ value }, residual) => residual.fill(-lambda * Math.exp(value[0]));
    return { mesh, terms: [conducts, ends, weakForm({ over: "everywhere", of: [u], integrand })] };
  };
  const outputs = { middle: pointValue(u, [0.5, 0.5]) };
  const drawn = meshRegions([
    {
      name: "all",
      outline: [{ to: [1, 0] }, { to: [1, 1], name: "right" }, { to: [0, 1] }, { to: [0, 0], name: "left" }],
    },
  ]);

  test.each(["fem", "fd"])("follows the upper branch to its fold, from mesh to mesh, by %s", (method) => {
    const initial = new Map([[u, (x) => 4 * Math.sin(Math.PI * x)]]);
    const found = [];
    for (const [k, theta] of [11, 9, 7.5, 6.3, 5.5, 5].entries()) {
      const mesh = k >= 4 && method === "fem" ? drawn : slab;
      found[k] = solveProblem({ ...bratu(theta, mesh), initial }, { outputs, from: found[k - 1], method });
      const { values, errorEstimate } = found[k];
      expect(Math.abs(values.middle / (2 * Math.log(Math.cosh(theta / 4))) - 1)).toBeLessThan(errorEstimate);
    }
  });

  test("a transient goes on from a steady state, with its scalars", () => {
    const level = scalar("level", { scale: 1 });
    const source = linearEquation(u, [], ({ x }) => -(Math.PI ** 2) * Math.sin(Math.PI * x), "everywhere");
    const from = solveProblem(
      { mesh: slab, terms: [conducts, stores, ends, source, linearEquation(level, [[1, level]], -3)] },
      { outputs: { level }, cover: [u], tolerance: 1e-7, study: { type: "steady" } },
    );
    const decays = [linearEquation(level, [[1, level]]), { ...linearEquation(level, [[1, level]]), timeOrder: 1 }];
    const { values, errorEstimate } = solveProblem(
      { mesh: drawn, terms: [conducts, stores, ends, ...decays] },
      { outputs: { ...outputs, level }, from, study: { type: "transient", times: [0.1] } },
    );
    expect(Math.abs(values.middle[0] / Math.exp(-0.1 * Math.PI ** 2) - 1)).toBeLessThan(errorEstimate);
    expect(Math.abs(values.level[0] / (3 * Math.exp(-0.1)) - 1)).toBeLessThan(errorEstimate);
  });

  test("is refused where it would not be one", () => {
    const from = solveProblem(bratu(1, slab), { outputs });
    const study = { type: "transient", times: [1] };
    const wider = { mesh: meshFromLayers([{ name: "slab", thickness: 2 }]), terms: [conducts, stores] };
    refusal(() => solveProblem(wider, { outputs, from: { ...from }, study })).toThrow(/not a copy/);
    refusal(() => solveProblem(wider, { outputs, from, study })).toThrow(/has no "u" at/);
    const v = field("v");
    const other = { mesh: slab, terms: [diffusion({ field: v, coefficient: 1 })] };
    refusal(() => solveProblem(other, { outputs: { v: integralOf(v, "everywhere") }, from })).toThrow(/none of this/);
  });
});

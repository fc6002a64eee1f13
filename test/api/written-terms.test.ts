import { describe, expect, test } from "vitest";
import {
  derivative,
  diffusion,
  field,
  fixed,
  integral,
  integralOf,
  linearEquation,
  pointValue,
  scalar,
  solveProblem,
  weakForm,
} from "../../api/fem.ts";
import { InputError } from "../../api/index.ts";
import { meshFromLayers, meshRegions } from "../../mesh/index.ts";

const u = field("u");
const conducts = diffusion({ field: u, coefficient: 1 });
const stores = { ...linearEquation(u, [[1, u]], 0, "everywhere"), timeOrder: 1 };
const slab = meshFromLayers([{ name: "slab", thickness: 1 }]);
const held = fixed({ field: u, on: "left", value: 1 });
const throughout = (integrand, marks) => weakForm({ over: "everywhere", of: [u], integrand, ...marks });
const outputs = { end: pointValue(u, [1, 0]) };

function expectWithin({ errorEstimate }, value, exact, tolerance = 1e-4) {
  expect(errorEstimate).toBeLessThanOrEqual(tolerance);
  expect(Math.abs(value / exact - 1)).toBeLessThanOrEqual(errorEstimate);
}

describe("a diffuse double layer, from a cold start and with no Jacobian, against Gouy and Chapman", () => {
  const debye = 1e-9;
  const outline = [
    [30, 0],
    [35, 10],
    [0, 10],
    [0, 0],
  ].map((point, k) => ({ to: point.map((each) => each * debye), name: k === 3 ? "left" : undefined }));
  const meshes = {
    layers: meshFromLayers([{ name: "bath", thickness: 30 * debye }]),
    "an open layer": meshFromLayers([{ name: "bath", thickness: 3 * debye }], { open: true }),
    triangles: meshRegions([{ name: "bath", outline }]),
  };
  const bath = [
    diffusion({ field: u, coefficient: debye ** 2 }),
    throughout(({ value }, out) => out.fill(Math.sinh(value[0]))),
  ];
  const inside = pointValue(u, [debye, 5 * debye]);

  test.each([
    [10, "layers", "fem"],
    [20, "an open layer", "fem"],
    [40, "layers", "fem"],
    [40, "layers", "fd"],
    [10, "triangles", "fem"],
    [40, "triangles", "fem"],
  ])("at %i RT/F, in %s, by %s", (wall, shape, method) => {
    const influx = scalar("influx");
    const far = shape === "an open layer" ? [fixed({ field: u, on: { infinity: true }, value: 0 })] : [];
    const terms = [...bath, ...far, fixed({ field: u, on: "left", value: wall, influx })];
    const solution = solveProblem({ mesh: meshes[shape], terms }, { outputs: { influx, inside }, method });
    const area = shape === "triangles" ? 10 * debye : 1;
    expectWithin(solution, solution.values.influx, 2 * debye * area * Math.sinh(wall / 2));
    expectWithin(solution, solution.values.inside, 4 * Math.atanh(Math.tanh(wall / 4) / Math.E));
  });

  test("under a given charge", () => {
    const charged = linearEquation(u, [], -2 * debye * Math.sinh(20), { edges: "left" });
    const solution = solveProblem(
      { mesh: meshes.layers, terms: [...bath, charged] },
      { outputs: { wall: pointValue(u, [0, 0]) } },
    );
    expectWithin(solution, solution.values.wall, 40);
  });
});

test("a boundary layer that is named is in the first mesh", () => {
  const carried = linearEquation(u, [[-1e7, derivative(u, "x")]], 0, "everywhere");
  const terms = [conducts, { ...carried, convective: true }, held, fixed({ field: u, on: "right", value: 0 })];
  let passes = 0;
  const solution = solveProblem(
    { mesh: slab, terms, layers: [{ edges: "left", thickness: 1e-7 }] },
    { outputs: { near: pointValue(u, [1e-7, 0]) }, onProgress: () => passes++ },
  );
  expectWithin(solution, solution.values.near, 1 / Math.E);
  expect(passes).toBeLessThanOrEqual(3);
});

test.each([
  ["planar", 3, 3 * 2],
  ["cylindrical", 3, 3 * Math.PI * 8],
  ["spherical", undefined, (4 / 3) * Math.PI * 26],
])("totals over %s layers are for their depth", (coordinates, depth, volume) => {
  const mesh = meshFromLayers([{ name: "shell", thickness: 2 }], { coordinates, radius: 1 });
  const { values } = solveProblem(
    { mesh, depth, terms: [conducts, held] },
    { outputs: { volume: integralOf(u, "everywhere") } },
  );
  expect(values.volume).toBeCloseTo(volume, 9);
});

test("an open layer follows diffusion far beyond its thickness", () => {
  const mesh = meshFromLayers([{ name: "bath", thickness: 1 }], { open: true });
  const influx = scalar("influx");
  const terms = [conducts, stores, { ...held, influx }, fixed({ field: u, on: { infinity: true }, value: 0 })];
  for (const t of [0.01, 1e4, 1e14]) {
    const solution = solveProblem({ mesh, terms }, { outputs: { influx }, study: { type: "transient", times: [t] } });
    expectWithin(solution, solution.values.influx[0], 1 / Math.sqrt(Math.PI * t));
  }
});

describe("what an integrand leaves out or promises wrongly", () => {
  const exact = 1 / Math.cosh(2);

  test.each([
    ["no Jacobian", ({ value }, out) => out.fill(4 * value[0]), { linear: true }, []],
    [
      "a wrong Jacobian",
      ({ value }, out, slopes) => out.fill(4 * value[0], 0, slopes.fill(-4).length),
      { linear: true },
      [/terms\[2\] gives do not match/],
    ],
  ])("%s", (_, integrand, marks, warnings) => {
    const solution = solveProblem({ mesh: slab, terms: [conducts, held, throughout(integrand, marks)] }, { outputs });
    expectWithin(solution, solution.values.end, exact);
    expect(solution.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  test("a term that is marked linear, and is not", () => {
    const cubic = throughout(({ value }, out) => out.fill(value[0] ** 3 + value[0] - 10), { linear: true });
    const solution = solveProblem({ mesh: slab, terms: [conducts, cubic] }, { outputs });
    expectWithin(solution, solution.values.end, 2);
    expect(solution.warnings).toEqual([expect.stringMatching(/terms\[1\] is marked linear but is not/)]);
  });

  test("a law that bends within a billionth of the field's scale", () => {
    const saturating = throughout(({ value: [c] }, out) => out.fill(1e-9 * (c / (1e-9 + c) - 0.75)));
    const study = { type: "modes", count: 1 };
    const solution = solveProblem({ mesh: slab, terms: [conducts, stores, saturating] }, { outputs, study });
    expectWithin(solution, solution.values.end, 3e-9);
    expectWithin(solution, solution.rates[0], 1 / 16);
  });

  test("an output with no gradient is still refined for", () => {
    const squared = integral({ over: "everywhere", of: [u], integrand: ({ value }) => value[0] ** 2 });
    const terms = [conducts, held, linearEquation(u, [[-(40 ** 2), u]], 0, "everywhere")];
    const solution = solveProblem({ mesh: slab, terms }, { outputs: { squared }, tolerance: 1e-8 });
    expectWithin(solution, solution.values.squared, (0.5 + Math.sin(80) / 160) / Math.cos(40) ** 2, 1e-8);
  });

  test.each([
    ["at once", ({ t }) => -Math.cos(t), Math.sin(2)],
    ["only beyond some place", (at) => (at.x > 0.75 ? -4 * Math.cos(at.t) : 0), Math.sin(2)],
  ])("a linear source that reads the time %s", (_, source, total) => {
    const terms = [conducts, stores, linearEquation(u, [], source, "everywhere")];
    const study = { type: "transient", times: [2] };
    const solution = solveProblem({ mesh: slab, terms }, { outputs: { total: integralOf(u, "everywhere") }, study });
    expectWithin(solution, solution.values.total[0], total);
  });
});

describe.each([
  ["layers", "fem"],
  ["layers", "fd"],
  ["triangles", "fem"],
])("an insulated body keeps its total, in %s by %s", (shape, method) => {
  const outline = [{ to: [1, 0] }, { to: [1, 0.5] }, { to: [0, 0.5] }, { to: [0, 0], name: "left" }];
  const mesh = shape === "layers" ? slab : meshRegions([{ name: "all", outline }]);
  const withTerms = (...more) => ({ mesh, terms: [conducts, stores, ...more], start: new Map([[u, 3]]) });

  test("its first mode never decays", () => {
    const solution = solveProblem(withTerms(), { outputs, method, study: { type: "modes", count: 2 } });
    expect(solution.rates[0]).toBe(0);
    expectWithin(solution, solution.rates[1], Math.PI ** 2);
    expectWithin(solution, solution.values.end, 3);
  });

  test("it blocks a slow signal", () => {
    const flux = scalar("flux");
    const fed = [linearEquation(u, [[-1, flux]], 0, { edges: "left" }), linearEquation(flux, [[1, flux]])];
    const study = {
      type: "impedance",
      frequencies: [1e-4],
      input: flux,
      voltage: pointValue(u, [0, 0]),
      current: flux,
    };
    const solution = solveProblem(withTerms(...fed), { outputs, method, study });
    expectWithin(solution, solution.impedance.im[0], -1 / (2e-4 * Math.PI) - (2e-4 * Math.PI) / 45);
  });

  test("it swings about that total under a periodic source, and has no steady state under a constant one", () => {
    const source = (rate) => withTerms(linearEquation(u, [], rate, "everywhere"));
    const study = { type: "periodic", period: 2 * Math.PI, times: [1] };
    const solution = solveProblem(
      source(({ t }) => -Math.cos(t)),
      { outputs, method, study },
    );
    expectWithin(solution, solution.values.end[0], 3 + Math.sin(1));
    expect(() => solveProblem(source(-2), { outputs, method, study })).toThrow(/no periodic state/i);
    expect(() => solveProblem(source(-2), { outputs, method, study: { type: "modes", count: 1 } })).toThrow(
      /sources add up to [12].00/,
    );
  });
});

test.each(["fem", "fd"])("a transient ends when an output crosses a value, by %s", (method) => {
  const terms = [conducts, stores, fixed({ field: u, on: "left", value: 0 })];
  const initial = new Map([[u, (x) => Math.sin((Math.PI * x) / 2)]]);
  const study = { type: "transient", times: [0.1, 5], until: { end: 0.5 } };
  const solution = solveProblem({ mesh: slab, terms, initial }, { outputs, method, study });
  expectWithin(solution, solution.until.time, (4 * Math.LN2) / Math.PI ** 2);
  expect(solution.times).toEqual([0.1, solution.until.time]);
  expect(solution.field(u, { time: solution.until.time }).value(0.5)).toBeCloseTo(0.5 * Math.SQRT1_2, 2);
});

const twoLayers = meshFromLayers(["a", "b"].map((name) => ({ name, thickness: 0.5 })));
const parted = field("u", { cuts: "a/b" });
const lone = scalar("lone");

test.each([
  [{ terms: [conducts] }, {}, /Nothing determines the field "u" in a steady state/],
  [{ terms: [conducts, linearEquation(u, [], 1, "everywhere")] }, { method: "fd" }, /Nothing determines the field "u"/],
  [
    { mesh: twoLayers, terms: [diffusion({ field: parted, coefficient: 1 }), { ...held, field: parted }] },
    { outputs: { end: pointValue(parted, [1, 0]) } },
    /Nothing determines the field "u" around/,
  ],
  [{ terms: [conducts, held, linearEquation(lone, [[1, u]], 0, "everywhere")] }, {}, /the scalar "lone"/],
  [
    { terms: [diffusion({ field: u, coefficient: -1 }), conducts, held] },
    {},
    /diffusion in terms\[0\] is -1. .* ill posed. The solve failed/,
  ],
  [
    { terms: [conducts, held, throughout(({ value }, out) => out.fill(Math.log(value[0] - 3)))] },
    {},
    /terms\[2\] gave NaN at .* for u = 0/,
  ],
  [{ terms: [conducts, held, linearEquation(u, [], Number.NaN, "everywhere")] }, {}, /terms\[2\] gave NaN/],
  [{ terms: [conducts, { ...held, value: () => undefined }] }, {}, /The value of terms\[1\] is undefined/],
  [
    {},
    { outputs: { end: integral({ over: "everywhere", of: [u], integrand: ({ x }) => Math.sqrt(x - 0.5) }) } },
    /output "end" gave NaN/,
  ],
  [{ terms: [conducts, { ...held, field: field("u") }] }, { exact: { u: () => 1 } }, /Two different fields are called/],
  [{ start: new Map([[u, (x, y) => x + y]]) }, {}, /use "initial"/],
  [{ initial: new Map([[u, "1 K"]]) }, {}, /initial value of "u" must be a number, or a function/],
  [{ layers: [{ name: "bath", thickness: 1 }] }, {}, /use meshFromLayers/],
  [{ layers: [{ edges: "wall", thickness: 1 }] }, {}, /No edge is named "wall"/],
  [{ axisymmetric: true }, {}, /Layers are not axisymmetric/],
  [
    { terms: [conducts, stores] },
    { study: { type: "transient", times: [1], until: { edn: 1 } } },
    /Did you mean "end"/,
  ],
  [{}, { cover: ["u"] }, /List fields of the terms themselves/],
  [{}, { cover: [u], method: "fd" }, /cannot cover a whole field/],
  [
    { terms: [conducts, throughout(({ value }, out) => out.fill(value[0] ** 2), { timeOrder: 1 })] },
    { study: { type: "transient", times: [1] } },
    /terms\[1\] has a timeOrder, so its Jacobian must not change/,
  ],
])("bad input is named, %#", (problem, options, message) => {
  const attempt = () => solveProblem({ mesh: slab, terms: [conducts, held], ...problem }, { outputs, ...options });
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(InputError);
});

test.each([
  ["reversed throughout", [-1], 0.5, /terms\[0\] is -1\./],
  ["that corrects another", [2, (x) => -x], Math.log2(4 / 3), /terms\[1\] is -.* at /],
])("a negative diffusion %s is solved, with a warning", (_, coefficients, exact, warning) => {
  const terms = [
    ...coefficients.map((coefficient) => diffusion({ field: u, coefficient })),
    ...["left", "right"].map((on, value) => fixed({ field: u, on, value })),
  ];
  const solution = solveProblem({ mesh: slab, terms }, { outputs: { middle: pointValue(u, [0.5, 0]) } });
  expect(solution.values.middle).toBeCloseTo(exact, 4);
  expect(solution.warnings).toEqual([expect.stringMatching(warning)]);
});

test("two fields may share a name, and are then read as objects", () => {
  const fields = [field("u"), field("u")];
  const terms = fields.flatMap((each, k) => [
    diffusion({ field: each, coefficient: 1 }),
    fixed({ field: each, on: "left", value: k + 1 }),
  ]);
  const solution = solveProblem({ mesh: slab, terms }, { outputs: { end: pointValue(fields[1], [1, 0]) } });
  expect(fields.map((each) => solution.field(each).value(0.5))).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);
  expect(() => solution.field("u")).toThrow(/2 fields called "u"/);
});

test.each([
  [[], {}, /1 to 1000 layers/],
  [[{ name: "a", thickness: Number.POSITIVE_INFINITY }], {}, /open: true/],
  [[{ name: "a", thickness: 1 }], { coordinates: "axisymmetric" }, /planar, cylindrical or spherical/],
  [[{ name: "a", thickness: 1 }], { area: 1 }, /no option "area"/],
])("bad layers are named, %#", (layers, options, message) => {
  expect(() => meshFromLayers(layers, options)).toThrow(message);
});

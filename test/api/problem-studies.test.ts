import { describe, expect, test } from "vitest";
import { diffusion, field, fixed, linearEquation, pointValue, scalar, solveProblem } from "../../api/fem.ts";
import { InputError } from "../../api/index.ts";
import { resolveCell } from "../../io/models/cell/cell.ts";
import { box } from "../physics/species/cells.ts";

const squareOf = (side) => resolveCell({ geometry: box(side, side), species: { X: { diffusivity: 1 } } }, {}).mesh;
const u = field("u");
const storageOf = (capacity, timeOrder = 1) => ({ ...linearEquation(u, [[capacity, u]], 0, "everywhere"), timeOrder });
const sum = (term) => Array.from({ length: 400 }, (_, n) => term(n)).reduce((a, b) => a + b);

function expectWithin({ errorEstimate }, values, exact, tolerance, scale = Math.max(...exact.map(Math.abs))) {
  expect(errorEstimate).toBeLessThanOrEqual(tolerance);
  expect(values).toHaveLength(exact.length);
  for (const [k, value] of values.entries())
    expect(Math.abs(value - exact[k]) / scale).toBeLessThanOrEqual(errorEstimate);
}

/** Heat in a slab of side L: c ∂u/∂t = k ∇²u. Its own time is cL²/k. */
describe.each([
  { side: 1, k: 1, c: 1 },
  { side: 2e-6, k: 1e-9, c: 1 },
  { side: 30, k: 0.6, c: 4e6 },
])("conduction of heat across $side m", ({ side, k, c }) => {
  const mesh = squareOf(side);
  const own = (c * side ** 2) / k;
  const heat = [diffusion({ field: u, coefficient: k }), storageOf(c)];
  const outputs = { bottom: pointValue(u, [side / 2, 0]) };
  const wave = (n) => (n + 0.5) * Math.PI;
  /** At the insulated bottom, after the top has stepped from 0 to 1. */
  const stepped = (t) =>
    t <= 0 ? 0 : 1 - sum((n) => ((2 * (-1) ** n) / wave(n)) * Math.exp((-(wave(n) ** 2) * t) / own));

  test.each(["fem", "fd"])("a transient from a uniform start, by %s", (method) => {
    const times = [0.05, 0.2, 1].map((part) => part * own);
    const problem = { mesh, terms: [...heat, fixed({ field: u, on: "top", value: 3 })], start: new Map([[u, 1]]) };
    const result = solveProblem(problem, { outputs, method, study: { type: "transient", times } });
    expectWithin(
      result,
      result.values.bottom,
      times.map((t) => 1 + 2 * stepped(t)),
      1e-4,
    );
  });

  test("a transient under a pulse, with its maps", () => {
    const top = scalar("top", { scale: 1 });
    const multiplier = scalar("multiplier");
    const end = 0.3 * own;
    const terms = [
      ...heat,
      fixed({ field: u, on: "top", value: 0, plus: top }),
      linearEquation(top, [[1, multiplier]]),
      linearEquation(multiplier, [[1, top]], ({ t }) => -Number(t < end)),
    ];
    const times = [0.2, 0.35, 0.8].map((part) => part * own);
    const result = solveProblem(
      { mesh, terms },
      { outputs, maps: true, study: { type: "transient", times, switches: [end] } },
    );
    const exact = times.map((t) => stepped(t) - stepped(t - end));
    expectWithin(result, result.values.bottom, exact, 1e-4);
    const { points, frames } = result.maps;
    const corner = frames[0].fields.u.findIndex((_, i) => points[2 * i + 1] === 0);
    expect(frames.map(({ time }) => time)).toEqual(times);
    for (const [j, { fields }] of frames.entries()) expect(fields.u[corner]).toBeCloseTo(exact[j], 3);
  });

  test("the slowest modes", () => {
    const terms = [...heat, fixed({ field: u, on: "top", value: 0 })];
    const result = solveProblem({ mesh, terms }, { outputs: {}, tolerance: 1e-6, study: { type: "modes", count: 3 } });
    const exact = [0.25, 1.25, 2.25].map((factor) => (factor * Math.PI ** 2) / own);
    expectWithin(
      result,
      result.rates.map((rate, j) => rate / exact[j]),
      [1, 1, 1],
      1e-6,
    );
  });

  test("the impedance of its top", () => {
    const [top, influx] = [scalar("top", { scale: 1 }), scalar("influx")];
    const terms = [
      ...heat,
      fixed({ field: u, on: "top", value: 0, plus: top }),
      linearEquation(top, [[-1, influx]]),
      linearEquation(influx, [[1, top]]),
    ];
    const omegas = [0.1, 3, 200];
    const frequencies = omegas.map((omega) => omega / (2 * Math.PI * own));
    const study = { type: "impedance", frequencies, input: influx, voltage: top, current: influx };
    const result = solveProblem({ mesh, terms }, { outputs: {}, tolerance: 1e-5, study });
    omegas.forEach((omega, j) => {
      // Z = coth(q)/(k q) for q = √(jω) = a (1 + j).
      const a = Math.sqrt(omega / 2);
      const factor = 1 / (2 * a * k * (Math.cosh(2 * a) - Math.cos(2 * a)));
      const exact = [factor * (Math.sinh(2 * a) - Math.sin(2 * a)), -factor * (Math.sinh(2 * a) + Math.sin(2 * a))];
      expectWithin(result, [result.impedance.re[j], result.impedance.im[j]], exact, 1e-5, Math.hypot(...exact));
    });
  });
});

const mesh = squareOf(1);

test("a fixed value that varies along its edge adds nothing to the start", () => {
  const top = fixed({ field: u, on: "top", value: (x) => 2 + Math.cos(Math.PI * x) });
  const problem = {
    mesh,
    varies: true,
    terms: [diffusion({ field: u, coefficient: 1 }), storageOf(1), top],
    start: new Map([[u, 2]]),
  };
  const times = [0.05, 0.3];
  const result = solveProblem(problem, {
    outputs: { corner: pointValue(u, [0, 0]) },
    study: { type: "transient", times },
  });
  const exact = times.map(
    (t) =>
      sum((n) => {
        const [wave, rate] = [(n + 0.5) * Math.PI, ((n + 0.5) ** 2 + 1) * Math.PI ** 2];
        return ((-2 * (-1) ** n * wave) / rate) * Math.exp(-rate * t);
      }) +
      2 +
      1 / Math.cosh(Math.PI),
  );
  expectWithin(result, result.values.corner, exact, 1e-4);
});

test("a derivative of half order is stepped: ∂^½u/∂t^½ = 1 − u", () => {
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    storageOf(1, 0.5),
    linearEquation(u, [[1, u]], -1, "everywhere"),
  ];
  const study = { type: "transient", times: [1, 4] };
  const result = solveProblem({ mesh, terms }, { outputs: { middle: pointValue(u, [0.5, 0.5]) }, study });
  // u = 1 − exp(t) erfc(√t).
  expectWithin(result, result.values.middle, [0.572416423844193, 0.7446043236894943], 1e-4);
});

test.each(["fem", "fd"])("a spectrum with a fractional derivative, by %s", (method) => {
  const [top, influx] = [scalar("top", { scale: 1 }), scalar("influx")];
  const [order, omega] = [0.7, 5];
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    storageOf(1, order),
    fixed({ field: u, on: "top", value: 0, plus: top }),
    linearEquation(top, [[-1, influx]]),
    linearEquation(influx, [[1, top]]),
  ];
  const study = {
    type: "impedance",
    frequencies: [omega / (2 * Math.PI)],
    input: influx,
    voltage: top,
    current: influx,
  };
  const result = solveProblem({ mesh, terms }, { outputs: {}, method, study });
  // Z = coth(q)/q for q = (jω)^(α/2) = a + jb.
  const [a, b] = [Math.cos, Math.sin].map((part) => omega ** (order / 2) * part((order * Math.PI) / 4));
  const divisor = (a * a + b * b) * (Math.cosh(2 * a) - Math.cos(2 * b));
  const exact = [a * Math.sinh(2 * a) - b * Math.sin(2 * b), -b * Math.sinh(2 * a) - a * Math.sin(2 * b)].map(
    (part) => part / divisor,
  );
  expectWithin(result, [result.impedance.re[0], result.impedance.im[0]], exact, 1e-4, Math.hypot(...exact));
});

test("a nonlinear term is stepped: ∂u/∂t = −u²", () => {
  const decay = {
    kind: "form",
    over: "everywhere",
    of: [u],
    integrand({ value }, residual, jacobian) {
      [residual[0], jacobian[0]] = [value[0] ** 2, 2 * value[0]];
    },
  };
  const problem = {
    mesh,
    terms: [diffusion({ field: u, coefficient: 1 }), storageOf(1), decay],
    start: new Map([[u, 4]]),
  };
  const times = [0, 0.1, 1, 30];
  const result = solveProblem(problem, {
    outputs: { middle: pointValue(u, [0.5, 0.5]) },
    study: { type: "transient", times },
  });
  expectWithin(
    result,
    result.values.middle,
    times.map((t) => 4 / (1 + 4 * t)),
    1e-4,
  );
});

test.each([
  [{ type: "transent", times: [1] }, /Did you mean "transient"/],
  [{ type: "transient", time: [1] }, /Did you mean "times"/],
  [{ type: "transient", times: [2, 1] }, /"times" must be a list of .* ascending/],
  [{ type: "transient", times: [1], switches: 0.5 }, /"switches" must be a list/],
  [{ type: "impedance", frequencies: [0] }, /positive frequencies/],
  [{ type: "impedance", frequencies: [1], input: scalar("stray") }, /"input" must be a scalar of the problem/],
  [{ type: "modes", count: 1.5 }, /whole number of modes/],
  [{ type: "modes", count: 1 }, /timeOrder of terms\[1\] must be 1/, storageOf(1, 0.5)],
  [
    { type: "transient", times: [1] },
    /terms\[1\] has a timeOrder, so its Jacobian must not change/,
    { ...storageOf(1), integrand: ({ value }, _, jacobian) => jacobian.fill(2 * value[0]) },
  ],
  [{ type: "modes", count: 1 }, /Nothing in this problem is stored/, storageOf(1, 0)],
])("a study that cannot be run is refused, %#", (study, message, storage = storageOf(1)) => {
  const terms = [diffusion({ field: u, coefficient: 1 }), storage];
  const attempt = () => solveProblem({ mesh, terms }, { outputs: { corner: pointValue(u, [0, 0]) }, study });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

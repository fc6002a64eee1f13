/** The code behind the exact answers, against closed forms and published values. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scaledBessel } from "./maths/bessel.ts";
import { Complex, ONE, real, ZERO } from "./maths/complex.ts";
import { sweptProfile } from "./maths/convection.ts";
import { diffuse } from "./maths/diffusion.ts";
import { add, asinh, coordinate, cos, exp, ln, multiply, power } from "./maths/formula.ts";
import { axialSeries } from "./maths/karman.ts";
import { constant, respond } from "./maths/laplace.ts";
import { evolve } from "./maths/volterra.ts";

const expectClose = (found, expected, within) => expect(Math.abs(found / expected - 1)).toBeLessThan(within);
const [SLAB, SPHERE] = [0, 2].map((power) => ({ power, angle: 1 }));

test("the exact answers import nothing from the engine", () => {
  const folder = new URL("./", import.meta.url);
  const outside = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts") && !name.endsWith(".test.ts"))
    .map((name) => new URL(name.replaceAll("\\", "/"), folder))
    .flatMap((file) => [...readFileSync(file, "utf8").matchAll(/from "(.+)"/g)].map(([, to]) => new URL(to, file).href))
    .filter((to) => !to.startsWith(folder.href));
  expect(outside.length).toBeGreaterThan(0);
  expect(outside.filter((to) => !/\/cases\/maths\/|\/test\/mesh\/random\.ts$/.test(to))).toEqual([]);
});

// Abramowitz and Stegun, table 9.8, and for the largest argument the first terms of 9.7.1 and 9.7.2.
test.each([
  [1, 0.4657596076, 1.1444630797],
  [5, 0.1835408126, 0.5478075643],
  [1e4, (1 + 1 / 8e4 + 9 / 128e8) / Math.sqrt(2e4 * Math.PI), (1 - 1 / 8e4 + 9 / 128e8) * Math.sqrt(Math.PI / 2e4)],
])("the scaled I0 and K0 at %d", (x, i0, k0) => {
  expectClose(scaledBessel(real(x)).i0.re, i0, 1e-9);
  expectClose(scaledBessel(real(x)).k0.re, k0, 1e-9);
});

describe("Laplace inversion", () => {
  const stepped = (metric, far) => (s) => {
    const closed = Number.isFinite(far) ? [{ at: "far" as const, inflows: [1] }] : [];
    const medium = { metric, near: 1, far, diffusivities: [1] };
    return [diffuse(medium, [{ at: "near", values: [1], input: 1 }, ...closed], s)(1)[0][1]];
  };

  test("gives Cottrell's flux at a sphere over sixteen decades", () => {
    const times = [1e-8, 1e-3, 1, 1e8];
    const [fluxes] = respond(stepped(SPHERE, Number.POSITIVE_INFINITY), constant(1), times, true);
    for (const [k, t] of times.entries()) expectClose(fluxes[k], 1 + 1 / Math.sqrt(Math.PI * t), 1e-11);
  });

  test("gives the Fourier series of a closed slab", () => {
    const series = [1, 3, 5, 7, 9].reduce((sum, n) => sum + 2 * Math.exp(-0.3 * ((n * Math.PI) / 2) ** 2), 0);
    expectClose(respond(stepped(SLAB, 2), constant(1), [0.3], true)[0][0], series, 1e-11);
  });

  test("keeps the charge of a short triangle long after it", () => {
    const pieces = [
      { time: 0, value: 0, slope: 1 },
      { time: 1, value: 1, slope: -1 },
      { time: 2, value: 0, slope: 0 },
    ];
    expectClose(respond((s) => [s.inverse()], { pieces }, [1e9], true)[0][0], 1, 1e-11);
  });

  test("gives an RC circuit's answer to a sine", () => {
    const signal = { ...constant(0), sine: { amplitude: 1, omega: 20 } };
    const exact = (Math.sin(40) - 20 * Math.cos(40) + 20 * Math.exp(-2)) / 401;
    expectClose(respond((s) => [s.plus(1).inverse()], signal, [2], true)[0][0], exact, 1e-10);
  });
});

describe("the Volterra equation", () => {
  /** A Nernstian reduction, swept at a unit rate from 30 RT/F before its wave. `storage` is the bath's transfer. */
  const sweep = (storage, times, fine = true) =>
    evolve(
      {
        byDrive: () => [ONE, ZERO, ZERO],
        byRate: (s) => [ZERO, storage(s), ONE],
        reads: 2,
        typical: 1,
        law: (_, [past, used]) => [used - 1 / (1 + Math.exp(-past)), 0, -0.25 / Math.cosh(past / 2) ** 2, 1],
      },
      { pieces: [{ time: 0, value: -30, slope: 1 }] },
      times,
      fine,
    ).outputs[2];

  test("gives the peak of Randles and Ševčík, and knows its own error", () => {
    const [rough, fine] = [false, true].map((each) => sweep((s) => s.sqrt().inverse(), [31.10895], each)[0]);
    expectClose(fine, 0.4462946948, 1e-8);
    expectClose(rough, fine, 1e-6);
  });

  test("gives the bell of a thin layer", () => {
    const currents = sweep((s) => s.inverse(), [27, 30, 34]);
    for (const [k, past] of [-3, 0, 4].entries()) expectClose(currents[k], 0.25 / Math.cosh(past / 2) ** 2, 1e-6);
  });

  test("gives the charging of a double layer beside an exponential law", () => {
    // With η′ = 1 − (exp(η) − 1), exp(−η) falls from 1 to ½ at the rate 2.
    const times = [0.001, 0.5, 100];
    const { outputs } = evolve(
      {
        byDrive: (s) => [s.inverse()],
        byRate: (s) => [s.inverse().times(-1)],
        reads: 1,
        typical: 1,
        law: (rate, [eta]) => [rate - Math.expm1(eta), 1, -Math.exp(eta)],
      },
      constant(1),
      times,
      true,
    );
    for (const [k, t] of times.entries()) expectClose(outputs[0][k], -Math.log1p(Math.expm1(-2 * t) / 2), 1e-7);
  });
});

describe("flow", () => {
  test("von Kármán's flow tends to Cochran's inflow", () => {
    expectClose(axialSeries(16)[0], -0.884474, 1e-5);
  });

  test("a velocity that goes as the square of the height gives Levich's flux", () => {
    const stream = { series: (y, step) => [-y * y, -2 * y * step, -step * step], longest: 1 };
    const gamma = 0.8929795115692492;
    expectClose(sweptProfile(stream, 1, ZERO, 100, 1)(0)[1].re, 1 / (Math.cbrt(3) * gamma), 1e-12);
  });

  test("a uniform flow gives an exponential at a complex rate", () => {
    const q = new Complex(1, 2);
    const exact = q.times(q).plus(1).sqrt().plus(1).times(-0.7).exp();
    const [found] = sweptProfile({ series: () => [-2], longest: 1 }, 1, q, 100, 1)(0.7);
    expect(found.minus(exact).size()).toBeLessThan(1e-13);
  });
});

test("a formula's derivative is the limit of its differences", () => {
  const [x, y] = [coordinate(0, 1), coordinate(1, 1)];
  const f = add(multiply(exp(x), cos(multiply(x, y))), asinh(ln(add(power(x, 2), y))));
  expectClose(f.derivative(0).at(0.7, 1.3), (f.at(0.70001, 1.3) - f.at(0.69999, 1.3)) / 2e-5, 1e-8);
});

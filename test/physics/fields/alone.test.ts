import { describe, expect, test } from "vitest";
import { parseCase, solve, verify } from "../../../api/index.ts";
import template from "../../../cases/templates/poisson-boltzmann.yaml";
import { expectWithin, SLAB, SQUARE } from "./cells.ts";

const diffusing = (left, study) => ({
  ...SLAB,
  fields: { u: { diffusion: "1e-4 m2/s" } },
  boundaries: { left: { value: { u: left } } },
  study,
});
/** The decay rates of that slab, which is held on one side and closed on the other. */
const rateOf = (n) => ((n + 0.5) * Math.PI) ** 2;
const sumOver = (term) => Array.from({ length: 2000 }, (_, n) => term(n)).reduce((a, b) => a + b);
/** Its mean after a unit step. */
const stepped = (t) => (t > 0 ? 1 - sumOver((n) => (2 / rateOf(n)) * Math.exp(-rateOf(n) * t)) : 0);

describe("an equation alone", () => {
  test.each([1, 10, 15])("a Poisson–Boltzmann layer at %d RT/F is Gouy and Chapman's, from a cold start", (zeta) => {
    const { checks } = verify(parseCase(template), { set: { zeta }, tolerance: 1e-7 });
    expect(checks.map(({ passed }) => passed)).toEqual([true, true]);
  });

  test.each(["fem", "fd"])("a diffusion that differs by region acts in series, by %s", (method) => {
    const result = solve({
      method,
      geometry: { layers: ["a", "b"].map((name) => ({ name, thickness: 1 })) },
      fields: { u: { diffusion: { a: 1, "*": 3 } } },
      boundaries: { left: { value: { u: 0 } }, right: { value: { u: 4 } } },
      probes: { p: [0.5], q: [1.5] },
    });
    expectWithin(result, [result.probes.p.fields.u, result.probes.q.fields.u, result.fields.u.mean], [1.5, 3.5, 2.5]);
  });

  test("a diffusion that follows its field obeys Kirchhoff's transform", () => {
    const result = solve({
      ...SLAB,
      tolerance: 1e-7,
      fields: { u: { diffusion: "exp(u)" } },
      boundaries: { left: { value: { u: 3 } }, right: { value: { u: 0 } } },
    });
    expectWithin(result, result.probes.p.fields.u, Math.log((Math.exp(3) + 1) / 2), 3);
  });

  test("what is made leaves through the edges", () => {
    const result = solve({
      ...SQUARE,
      fields: { u: { ...{ unit: "K", initial: 300, diffusion: "1 W/(m K)" }, source: "1e6 W/m3" } },
      boundaries: { wall: { value: { u: 300 } }, lid: { flux: { u: "-200 W/(m2 K)*(u - 300 K)" } } },
      outputs: { lost: "wall.flux.u + lid.flux.u" },
    });
    expectWithin(result, result.outputs.lost, -100);
    expect(result.outputUnits.lost).toBe("W");
  });

  test("a held value follows pulses", () => {
    const times = [0.5, 1.25, 2.5];
    const pulses = [1, 0].map((value) => [1, value]);
    const result = solve(diffusing({ pulses }, { type: "transient", times }));
    const exact = times.map((t) => stepped(t) - stepped(t - 1) + stepped(t - 2));
    expectWithin(result, result.fields.u.mean, exact, 1);
  });

  test("pulses have a periodic state", () => {
    const pulses = [1, 0].map((value) => [1, value]);
    const result = solve(diffusing({ pulses }, { type: "periodic", times: [0.5] }));
    const exact = 1 - sumOver((n) => ((2 / rateOf(n)) * Math.exp(-rateOf(n) / 2)) / (1 + Math.exp(-rateOf(n))));
    expectWithin(result, [result.fields.u.mean[0], result.mean.fields.u.mean], [exact, 0.5], 1);
  });

  test("it has modes", () => {
    const result = solve(diffusing(0, { type: "modes", count: 3 }));
    for (const n of [0, 1, 2]) expectWithin(result, result.rates[n], rateOf(n));
  });

  test("an open layer keeps the initial value far away", () => {
    const result = solve({
      geometry: { layers: [{ name: "bath", thickness: "open" }] },
      fields: { u: { initial: 2, diffusion: 1e-6 } },
      boundaries: { left: { value: { u: 3 } } },
      probes: { p: [1e-3] },
      study: { type: "transient", times: [1] },
    });
    // This is 2 + erfc(1/2).
    expectWithin(result, result.probes.p.fields.u, [2.4795001221869537], 1);
    expect(result.fields.u).toEqual({ unit: "" });
  });

  test("a manufactured nonlinear solution holds, with a value that moves in x and t", () => {
    const u = "exp(-t)*cos(x)";
    const result = solve({
      tolerance: 1e-5,
      geometry: { layers: [{ name: "line", thickness: 1 }] },
      fields: { u: { initial: "cos(x)", diffusion: 1, source: `(${u})^2 - u^2` } },
      boundaries: { left: { value: { u } }, right: { value: { u } } },
      probes: { p: [0.3] },
      study: { type: "transient", times: [0.5, 1] },
    });
    expectWithin(result, result.probes.p.fields.u, [Math.exp(-0.5) * Math.cos(0.3), Math.exp(-1) * Math.cos(0.3)], 1);
  });

  test("a source that magnifies a diffusion layer magnifies its error too, and the estimate sees that", () => {
    const result = solve({
      ...SLAB,
      tolerance: 1e-6,
      fields: { u: { diffusion: "1 um2/s", source: "u/(1 s)" } },
      boundaries: { left: { value: { u: "exp(t/(1 s))" } } },
      probes: { p: [3e-6] },
      study: { type: "transient", times: [9] },
    });
    // This is exp(t) erfc(x/2√(Dt)).
    expectWithin(result, result.probes.p.fields.u, [Math.exp(9) * 0.4795001221869535], Math.exp(9));
  });

  test("a storage that follows its field takes up the heat that is given", () => {
    const result = solve({
      ...SLAB,
      fields: { u: { storage: "1 + u", diffusion: 1, source: 1 } },
      study: { type: "transient", times: [1.5, 4] },
    });
    // u + u²/2 = t.
    expectWithin(result, result.fields.u.mean, [1, 2]);
  });

  test("a carried field gives the age of the liquid", () => {
    const result = solve({
      ...SLAB,
      flow: { velocity: ["2 mm/s"] },
      fields: { age: { unit: "s", carried: true, source: 1 } },
      boundaries: { left: { value: { age: 0 } }, right: { outlet: true } },
    });
    expectWithin(result, result.probes.p.fields.age, 2.5);
  });

  test("a field on an edge diffuses along it, between conditions at its ends", () => {
    const result = solve({
      ...SQUARE,
      fields: { h: { on: "floor", diffusion: 1 } },
      boundaries: { door: { value: { h: 1 } }, wall: { flux: { h: 100 } } },
    });
    expectWithin(result, result.probes.s.fields.h, 1.5);
    expect(result.probes.p.fields?.h).toBeUndefined();
  });
});

import { expect, test } from "vitest";
import { inspect, solve } from "../../../api/index.ts";
import { expectWithin, SQUARE } from "./cells.ts";

/** Each field here changes within nanometres of a cell that is far thicker. */
const thick = (thickness, fields, value, at) => ({
  geometry: { layers: [{ name: "bath", thickness }] },
  fields: Object.fromEntries(Object.entries(fields).map(([name, source]) => [name, { diffusion: "1 nm2/s", source }])),
  boundaries: { left: { value } },
  probes: { p: [at * 1e-9] },
});

test.each([
  ["open", 3],
  ["open", 8],
  [1, 5],
])("the tail of a Poisson–Boltzmann layer is kept in a cell of thickness %s, at %d Debye lengths", (thickness, at) => {
  const result = solve(thick(thickness, { u: "-sinh(u)/(1 s)" }, { u: 10 }, at));
  expectWithin(result, result.probes.p.fields.u, 4 * Math.atanh(Math.tanh(2.5) * Math.exp(-at)), 10);
});

test("the tail of a linear layer is kept", () => {
  const result = solve({ ...thick(1, { u: "-u/(1 s)" }, { u: 1 }, 5), tolerance: 1e-7 });
  expectWithin(result, result.probes.p.fields.u, Math.exp(-5), 1);
});

test("a tail that falls as a power is followed", () => {
  const result = solve(thick(1e-3, { u: "-6*u^2/(1 s)" }, { u: 1 }, 1));
  expectWithin(result, result.probes.p.fields.u, 1 / 4, 1);
});

test("two fields that drive each other make a damped wave", () => {
  const result = solve(thick(1e-3, { u: "2*v/(1 s)", v: "-2*u/(1 s)" }, { u: 1, v: 0 }, 1));
  const { u, v } = result.probes.p.fields;
  expectWithin(result, [u, v], [Math.cos(1) / Math.E, -Math.sin(1) / Math.E], 1);
});

test("a layer forms where the equation changes from one region to the next", () => {
  const result = solve({
    geometry: {
      layers: [
        { name: "maker", thickness: 1e-7 },
        { name: "taker", thickness: 1 },
      ],
    },
    fields: { u: { diffusion: "1 nm2", source: { maker: 2e-4, taker: "-u" } } },
    probes: { p: [0] },
  });
  expectWithin(result, result.probes.p.fields.u, 1.02);
});

test("a flow may not bring a field in through a wall", () => {
  const carried = { ...SQUARE, flow: { velocity: [1e-3, 0] }, fields: { u: { diffusion: 1e-5, carried: true } } };
  const floor = { value: { u: 1 } };
  expect(() => solve({ ...carried, boundaries: { floor } })).toThrow(/brings "u" in through a wall at \(0/);
  expect(solve({ ...carried, boundaries: { floor, door: floor } }).fields.u.mean).toBeCloseTo(1, 10);
});

test("an inspection lists the fields", () => {
  const fields = { u: { unit: "K", source: "-u/(1 s)" }, h: { on: "floor", source: "-h" } };
  expect(inspect({ ...SQUARE, fields }).fields).toEqual({
    u: { unit: "K", over: ["bath"] },
    h: { unit: "", over: ["floor"] },
  });
});

test.each([{ type: "steady" }, { type: "transient", times: [1] }])(
  "a field may stay at zero in a $type study",
  (study) => {
    const result = solve({ ...thick(1, { u: "-u/(1 s)" }, { u: 0 }, 1), study });
    expect([result.probes.p.fields.u].flat()).toEqual([0]);
  },
);

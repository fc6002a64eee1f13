import { expect, test } from "vitest";
import { InputError, SolveError, solve } from "../../../api/index.ts";
import { LIMITS } from "../../../base/limits.ts";
import { HEAT, SLAB, SQUARE } from "./cells.ts";

const alone = (u, rest = {}) => ({ ...SQUARE, fields: { u }, ...rest });
const cell = (u, { conductivity = 10, floor = {}, ...rest } = {}) =>
  alone(u, {
    materials: { bath: { conductivity } },
    electrodes: { floor: { potential: 1, ...floor }, lid: { potential: 0 } },
    ...rest,
  });
const held = (u) => ({ boundaries: { wall: { value: { u } } } });
const inTime = { study: { type: "transient", times: [1, 100] } };
const onFloor = { on: "floor", source: "-u" };
const many = Object.fromEntries(Array.from({ length: LIMITS.fields + 1 }, (_, k) => [`u${k}`, {}]));

const FAULTS = {
  "heat with no way out": [cell(HEAT), "fields.u", /Nothing determines the steady value of "u" in the region "bath"/],
  "a flux that does not follow its field": [
    cell(HEAT, { boundaries: { wall: { flux: { u: "-10 W/m2" } } } }),
    "fields.u",
    /Nothing determines/,
  ],
  "a state that only accumulates": [cell({ on: "floor", source: "i/(1 C/m2)" }), "fields.u", /on the edge "floor"/],
  "a negative diffusion": [alone({ diffusion: -1 }, held(1)), "fields.u.diffusion", /must be zero or positive/],
  "a diffusion that is negative somewhere": [
    alone({ diffusion: "(x - 5 mm)*1 m/s" }, held(1)),
    "fields.u.diffusion",
    /m²\/s at \(.* mm, .* mm\)/,
  ],
  "a storage that passes through zero": [
    { ...SLAB, ...inTime, fields: { u: { storage: "1 - u", source: 1 } } },
    "fields.u.storage",
    /positive/,
  ],
  "a storage that jumps below zero": [
    { ...SLAB, ...inTime, fields: { u: { storage: "1 - 2*(t > 2 s)", source: 1 } } },
    "fields.u.storage",
    /is -1/,
  ],
  "a diffusion that turns negative in time": [
    {
      ...SLAB,
      ...inTime,
      fields: { u: { diffusion: "(1 - u)*1e-6 m2/s", source: 0.1 } },
      boundaries: { left: { value: { u: 0 } } },
    },
    "fields.u.diffusion",
    /where u is 1\.\d+/,
  ],
  "a negative storage": [alone({ storage: -1 }, inTime), "fields.u.storage", /must be zero or positive/],
  "a source of the wrong dimension": [cell({ ...HEAT, source: "3 W" }, held(300)), "fields.u.source", /in W\/m³/],
  "a transient with no storage to match": [
    cell({ unit: "K", diffusion: "0.6 W/(m K)" }, inTime),
    "fields.u.diffusion",
    /"storage" of 1/,
  ],
  "a value of the wrong dimension": [cell(HEAT, held("3 V")), "boundaries.wall.value.u", /this is a potential/],
  "a flux of the wrong dimension": [
    cell(HEAT, { boundaries: { wall: { flux: { u: "10 W/m2*(300 K - u)" } } } }),
    "boundaries.wall.flux.u",
    /W\/m²/,
  ],
  "a bare number beside degC": [alone({ unit: "degC", initial: 25 }), "fields.u.initial", /Write 25 degC/],
  "a misspelt field": [cell(HEAT, { boundaries: { wall: { flux: { U: 1 } } } }), "boundaries.wall.flux.U", /mean "u"/],
  "a misspelt variable": [cell({ ...HEAT, source: "jule" }, held(300)), "fields.u.source", /mean "joule"/],
  "a current density in the bulk": [cell({ source: "i - u" }), "fields.u.source", /"i" has no value here/],
  "Joule heat with no current": [alone({ source: "joule - u" }), "fields.u.source", /needs a current/],
  "the name of a parameter": [alone({}, { parameters: { u: 1 } }), "fields.u", /is a parameter too/],
  "a local T in a parameter": [
    cell(HEAT, { ...held(300), temperature: "u", parameters: { f: "F/(R*T)" } }),
    "parameters.f",
    /T follows the field "u"/,
  ],
  "a temperature that starts at 0 K": [
    cell({ unit: "K" }, { temperature: "u", ...inTime }),
    "temperature",
    /above 0 K/,
  ],
  "a field of an edge in a conductivity": [
    cell(onFloor, { conductivity: "1 + u" }),
    "materials.bath",
    /only on "floor"/,
  ],
  "a field in an ideal electrode's equilibrium": [
    cell(onFloor, { floor: { equilibrium: "u*1 V" } }),
    "electrodes.floor.equilibrium",
    /cannot read/,
  ],
  "a field of an edge on a grid": [cell(onFloor, { method: "fd" }), "fields.u.on", /Use "method: fem"/],
  "the time in a steady study": [alone({ source: "t - u" }), "fields.u.source", /the study is steady/],
  "carried by no flow": [alone({ carried: true, diffusion: 1 }), "fields.u.carried", /no flow to carry it/],
  "a condition on a local state": [alone({ source: "-u" }, held(1)), "boundaries.wall.value.u", /is a local state/],
  "too many fields": [{ ...SLAB, fields: many }, "fields", new RegExp(`${LIMITS.fields}`)],
};

function errorOf(spec) {
  try {
    solve(spec);
  } catch (error) {
    return error;
  }
}

test.each(Object.entries(FAULTS))("%s is refused at its place", (_, [spec, path, message]) => {
  const error = errorOf(spec);
  expect(error).toBeInstanceOf(InputError);
  expect([error.path.join("."), error.message]).toEqual([path, expect.stringMatching(message)]);
});

test("a field that runs away is no result", () => {
  const error = errorOf({ ...SLAB, ...inTime, fields: { u: { initial: 1, source: "u^2" } } });
  expect(error).toBeInstanceOf(SolveError);
  expect(error.message).toMatch(/could not get past t = .* may run away/);
});

test("two fields whose total nothing determines are named", () => {
  const fields = { u: { diffusion: 1, source: "v - u", initial: 1 }, v: { diffusion: 1, source: "u - v" } };
  expect(() => solve({ ...SLAB, fields })).toThrow(/"u" and "v" only pass something to each other/);
});

import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { expectWithin, FARADAY, GAS, HEAT, SLAB, SQUARE } from "./cells.ts";

const heated = (volts, rest = {}) => ({
  ...SLAB,
  materials: { bath: { conductivity: "50 S/m*(1 + (u - 300 K)/(50 K))" } },
  electrodes: { left: { potential: volts }, right: { potential: 0 } },
  fields: { u: HEAT },
  boundaries: { left: { value: { u: 300 } }, right: { value: { u: 300 } } },
  ...rest,
});

describe("Joule heat with a conductivity that follows the temperature", () => {
  test.each([
    ["fem", 0.01],
    // Here the Jacobian of the cold start is singular, and beyond it Newton's method sets off toward a negative conductivity.
    ["fem", 3],
    ["fem", 4],
    ["fd", 2],
  ])("reaches Kohlrausch's bound by %s at %d V", (method, volts) => {
    const result = solve(heated(volts, { method, tolerance: 1e-6 }));
    expectWithin(result, result.probes.p.fields.u - 300, 50 * Math.expm1(volts ** 2 / (8 * 0.6)));
  });

  test("carries off the electrical power", () => {
    const result = solve(heated(2, { outputs: { share: "-(left.flux.u + right.flux.u)/(2 V*left.current)" } }));
    expectWithin(result, result.outputs.share, 1);
  });

  test("has the slope of the steady curve at low frequency, and the resistance of the moment at high", () => {
    const current = (volts) => solve(heated(volts, { tolerance: 1e-9 })).electrodes.left.current;
    const study = { type: "impedance", electrode: "left", frequencies: [1e-8, 1e4] };
    const { re } = solve(heated(2, { study, tolerance: 1e-6 })).impedance;
    expect((re[0] * (current(2.001) - current(1.999))) / 0.002).toBeCloseTo(1, 5);
    expect((re[1] * current(2)) / 2).toBeCloseTo(1, 5);
  });

  test("runs away exponentially in an insulated cell", () => {
    const result = solve(heated(1, { boundaries: {}, study: { type: "transient", times: [100, 400] } }));
    const rises = result.fields.u.mean.map((u) => u - 300);
    expectWithin(result, rises, [50 * Math.expm1(0.25), 50 * Math.expm1(1)]);
  });
});

describe("a local temperature", () => {
  const warm = { temperature: "u", fields: { u: { unit: "K", initial: 300, source: "(360 K - u)/(1 s)" } } };
  const f = FARADAY / (GAS * 360);

  test("enters Butler and Volmer's law, and T in its exchange current", () => {
    const kinetics = { law: "butler-volmer", i0: "1 A/m2*T/(180 K)", alphaA: 0.5, alphaC: 0.5 };
    const result = solve({
      ...SLAB,
      ...warm,
      materials: { bath: { conductivity: 10 } },
      electrodes: { left: { currentDensity: 100, kinetics }, right: { potential: 0 } },
    });
    expectWithin(result, result.electrodes.left.potential, 0.1 + (2 / f) * Math.asinh(25));
  });

  test("enters Nernst's equation", () => {
    const result = solve({
      ...SLAB,
      ...warm,
      species: { O: { diffusivity: 1e-9, bulk: 1 }, P: { diffusivity: 1e-9, bulk: 0 } },
      boundaries: { right: { concentration: "bulk" } },
      electrodes: { left: { potential: 0.03, kinetics: { law: "redox", oxidized: "O", reduced: "P", formal: 0 } } },
    });
    expectWithin(result, result.electrodes.left.current, (-FARADAY * 1e-7) / (1 + Math.exp(0.03 * f)));
  });
});

test("a diffusivity may follow its own concentration, with no field", () => {
  const result = solve({
    ...SLAB,
    species: { A: { diffusivity: "1e-9 m2/s*(1 + A/(1 mM))", bulk: 2 } },
    boundaries: { left: { concentration: { A: 0 } }, right: { concentration: "bulk" } },
  });
  expectWithin(result, result.boundaries.right.flux.A, 4e-7);
  expectWithin(result, result.probes.p.concentration.A, Math.sqrt(5) - 1, 2);
});

test("a function law sees the species and the fields by name", () => {
  const cell = (i) => ({
    ...SLAB,
    species: { O: { diffusivity: 1e-9, bulk: 2 } },
    fields: { a: { on: "left", source: "3 - a" } },
    boundaries: { right: { concentration: "bulk" } },
    electrodes: { left: { potential: 0, kinetics: { law: "formula", i, produces: { O: 1 } } } },
  });
  const result = solve(cell((_eta, _x, _y, { O, a }) => -FARADAY * 1e-7 * a * O));
  expectWithin(result, result.electrodes.left.current, -FARADAY * 1.5e-7);
  expect(() => solve(cell((_eta, _x, _y, { o }) => o))).toThrow(/reads "o", which is no species or field.*"O"/);
});

describe("local states", () => {
  const film = (h, study) => ({
    ...SQUARE,
    materials: { bath: { conductivity: 10 } },
    electrodes: {
      floor: { potential: 1, kinetics: { law: "linear", resistance: "1e-3 ohm m2 + h*1e4 ohm m" } },
      lid: { potential: 0 },
    },
    fields: { h: { unit: "m", on: "floor", source: "1e-10 m3/C*i", ...h } },
    study,
  });
  const battery = (current, study) => ({
    geometry: { layers: ["cathode", "gap"].map((name) => ({ name, thickness: 0.01 })) },
    materials: {
      cathode: {
        conductivity: 1,
        porous: {
          conductivity: 10,
          area: 1e4,
          kinetics: { law: "linear", resistance: 1, equilibrium: "4 V - soc*1 V" },
        },
      },
      gap: { conductivity: 1 },
    },
    electrodes: { left: { contact: "matrix", current }, right: { potential: 0 } },
    fields: { soc: { regions: "cathode", initial: 0.1, source: "-i/(100 C/m2)" } },
    study,
  });

  test("a resistive film grows by the parabolic law", () => {
    const times = [0, 1, 100];
    const result = solve(film({}, { type: "transient", times }));
    const resistances = times.map((t) => Math.sqrt(4e-6 + 2e-6 * t));
    const thicknesses = resistances.map((resistance) => (resistance - 2e-3) / 1e4);
    expectWithin(result, result.probes.s.fields.h, thicknesses);
    const currents = resistances.map((resistance) => 0.01 / resistance);
    expectWithin(result, result.electrodes.floor.current, currents);
  });

  test("a frozen film keeps its thickness in the steady state, and responds to a small signal", () => {
    const result = solve(film({ frozen: true }, { type: "impedance", electrode: "floor", frequencies: [1] }));
    expect([result.fields.h.mean, result.warnings]).toEqual([0, []]);
    expectWithin(result, [result.impedance.re[0], result.impedance.im[0]], [0.2, -0.05 / (2 * Math.PI)]);
  });

  test("a state of charge counts the charge that has passed", () => {
    const result = solve(battery(-10, { type: "transient", times: [1, 100] }));
    expectWithin(result, result.fields.soc.mean, [0.101, 0.2], 0.1);
  });

  test("a state of charge is a capacitance in a spectrum", () => {
    const result = solve(battery(0, { type: "impedance", electrode: "left", frequencies: [1e-7] }));
    expect(result.impedance.im[0] * 2 * Math.PI * 1e-7 * 1e4).toBeCloseTo(-1, 4);
  });

  test("a spectrum about a field with no steady state has a warning", () => {
    const study = { type: "impedance", electrode: "left", frequencies: [1] };
    expect(solve(heated(0, { boundaries: {}, study })).warnings).toEqual([
      expect.stringContaining('"u" has no steady state'),
    ]);
  });
});

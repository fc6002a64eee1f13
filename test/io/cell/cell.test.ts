import { describe, expect, test } from "vitest";
import { checkCase, resolveCell } from "../../../io/index.ts";
import { refusal } from "../case/refusal.ts";
import { SLAB } from "./slab.ts";

const THERMAL = (8.314462618 * 298.15) / 96485.33212;
const resolve = (changes, options = {}) => resolveCell(checkCase({ ...SLAB, ...changes }), options);
const left = (electrode) => ({ electrodes: { left: electrode, right: { potential: 0 } } });
const law = (kinetics) => left({ kinetics });
const reactionsOf = (kinetics) => resolve(law(kinetics)).electrodes[0].reactions;
const BV = { law: "butler-volmer", i0: "1 mA/cm2", alphaA: 0.5, alphaC: 0.5 };

test("a case comes to SI values and its defaults", () => {
  expect(resolve({})).toMatchObject({
    temperature: 298.15,
    tolerance: 1e-4,
    axisymmetric: false,
    depth: 1,
    materials: [{ conductivity: 10 }],
    electrodes: [
      { name: "left", drive: { kind: "potential", value: 1 }, reactions: [], equilibrium: 0 },
      { name: "right" },
    ],
    probes: [{ name: "tip", at: [5e-4, 5e-4] }],
    study: { type: "steady" },
  });
  expect(resolve({ tolerance: 1e-3 }, { tolerance: 1e-7 }).tolerance).toBe(1e-7);
});

test("wiring", () => {
  const cell = resolve({
    electrodes: {
      left: { potential: "-0.45 V", reference: "tip", counter: "right", series: { inductance: "1 uH" } },
      right: null,
    },
    circuit: [{ between: ["left", "right"], resistance: "1 kohm" }],
  });
  expect(cell.electrodes).toMatchObject([
    { drive: { value: -0.45, reference: "tip", counter: "right" }, series: { resistance: 0, inductance: 1e-6 } },
    { drive: undefined },
  ]);
  expect(cell.circuit).toEqual([{ between: ["left", "right"], resistance: 1000 }]);
});

describe("laws", () => {
  test("slopes stand for alphas, and i0 for a resistance", () => {
    expect(reactionsOf({ law: "tafel", i0: 1, slopeC: "120 mV/dec" })[0].rate).toEqual({
      kind: "exponential",
      i0: 1,
      alphaC: expect.closeTo((Math.LN10 * THERMAL) / 0.12, 14),
    });
    expect(reactionsOf({ ...BV, law: "linear" })[0].rate.resistance).toBeCloseTo(THERMAL / 10, 15);
  });

  test.each(["20*sinh(0.5*F*eta/(R*T))", "2 mA/cm2*sinh(F*eta/(2*R*298.15 K))"])(
    "the formula %s has its exact slope",
    (i) => {
      const [{ rate }] = reactionsOf({ law: "formula", i });
      expect(rate.current(0.1, 0, 0)).toBeCloseTo(20 * Math.sinh(0.05 / THERMAL), 10);
      expect(rate.slope(0.1, 0, 0)).toBeCloseTo((10 / THERMAL) * Math.cosh(0.05 / THERMAL), 9);
    },
  );

  test("a list mixes functions and named laws", () => {
    const deposit = { molarMass: "63.55 g/mol", density: "8.96 g/cm3", electrons: 2 };
    const [own, copper] = reactionsOf([(eta, x) => eta + x, { ...BV, name: "copper", limit: "5 mA/cm2", deposit }]);
    expect(own.rate.current(1, 2, 0)).toBe(3);
    expect(copper).toMatchObject({ name: "copper", limit: 50, deposit: { molarMass: 0.06355, density: 8960 } });
    expect(copper.path).toEqual(["electrodes", "left", "kinetics", 1]);
  });

  test("with i0 = 0, a capacitance blocks", () => {
    const [electrode] = resolve(left({ kinetics: { ...BV, i0: 0 }, capacitance: "50 uF/cm2" })).electrodes;
    expect(electrode).toMatchObject({ reactions: [], capacitance: { value: 0.5, alpha: 1 } });
  });
});

test.each([0.5, "50 uF/cm2", "50 uF cm-2 s^-0.2", "50 uS s^0.8/cm2"])("a constant-phase Q of %s", (Q) => {
  expect(resolve(left({ capacitance: { Q, alpha: 0.8 } })).electrodes[0].capacitance).toEqual({
    value: 0.5,
    alpha: 0.8,
  });
});

test.each(["1 S/m*(1 - x/L)", (x) => 1 - x / 0.002])(
  "a varying property is checked where it is evaluated: %s",
  (conductivity) => {
    const [material] = resolve({ materials: { "*": { conductivity } } }).materials;
    expect(material.conductivity(0.001, 0)).toBe(0.5);
    const error = refusal(() => material.conductivity(0.003, 0));
    expect(error.message).toMatch(/at \(3 mm, 0\).*positive/);
    expect(error.path).toEqual(["materials", "*", "conductivity"]);
  },
);

test("before may stand beside the drive", () => {
  const cell = resolve({ ...left({ current: 0, before: "1 mA" }), study: { type: "transient", times: ["1 ms"] } });
  expect(cell.electrodes[0].drive.value).toMatchObject({ kind: "pieces", before: 1e-3 });
});

test.each([
  { type: "impedance", electrode: "left", frequencies: [10, 1], reference: "tip" },
  { type: "modes", electrode: "left", count: 3 },
  { type: "transient", times: [0, 1] },
])("the study $type", (study) => {
  expect(resolve({ study }).study).toEqual(study);
});

test.each([
  [{ electrodes: { lfet: {} } }, /no edge "lfet". Did you mean "left"/, "electrodes.lfet"],
  [{ electrodes: {} }, /Nothing drives/, "electrodes"],
  [{ materials: { bath: { resistivity: 1 } } }, /reciprocal, as in conductivity/, "materials.bath.resistivity"],
  [{ materials: { baht: { conductivity: 1 } } }, /Did you mean "bath"/, "materials.baht"],
  [{ materials: {} }, /"bath" has no material/, "materials"],
  [{ materials: { bath: { conductivity: "-1 S/m" } } }, /positive/, "materials.bath.conductivity"],
  [{ boundaries: { top: { open: true } } }, /no edge "top"/, "boundaries.top"],
  [{ boundaries: { left: { open: true } } }, /cannot be an electrode/, "electrodes.left"],
  [{ tolerance: 0 }, /between 0 and 1/, "tolerance"],
  [{ circuit: [{ between: ["left", "left"], resistance: 0 }] }, /itself/, "circuit.0.between"],
  [{ circuit: [{ between: ["left", "rigth"], resistance: 0 }] }, /"right"/, "circuit.0.between.1"],
  [{ study: { type: "modes" } }, /"electrode" is missing/, "study"],
  [{ study: { type: "modes", electrode: "left", count: 1.5 } }, /whole number/, "study.count"],
  [{ study: { type: "impedance", electrode: "left", frequencies: [1], reference: "top" } }, /"tip"/, "study.reference"],
  [left({ current: 1, potential: 1 }), /exclude each other/, "electrodes.left.potential"],
  [left({ current: 1, reference: "tip" }), /potentiostat/, "electrodes.left.reference"],
  [left({ potential: 1, counter: "left" }), /its own counter/, "electrodes.left.counter"],
  [left({ potential: 1, uniform: true }), /exclude each other/, "electrodes.left.uniform"],
  [left({ potential: 1, before: 0 }), /study is steady/, "electrodes.left.potential"],
  [left({ equilibrium: 1, kinetics: BV }), /ideal electrode/, "electrodes.left.equilibrium"],
  [left({ capacitance: -1 }), /zero or positive/, "electrodes.left.capacitance"],
  [left({ capacitance: { Q: 1, alpha: 1.2 } }), /at most 1/, "electrodes.left.capacitance.alpha"],
  [left({ capacitance: { Q: "1 uF", alpha: 1 } }), /per area/, "electrodes.left.capacitance.Q"],
  [law({ ...BV, i0: 0 }), /no current can cross/, "electrodes.left.kinetics.i0"],
  [law({ ...BV, law: "tafel" }), /one branch/, "electrodes.left.kinetics"],
  [law({ ...BV, alphaC: undefined }), /"alphaC" or "slopeC"/, "electrodes.left.kinetics"],
  [law({ ...BV, slopeA: 0.1 }), /exclude each other/, "electrodes.left.kinetics.slopeA"],
  [law({ ...BV, limit: -1 }), /positive/, "electrodes.left.kinetics.limit"],
  [law({ law: "formula", i: "1 V*eta" }), /current density/, "electrodes.left.kinetics.i"],
  [
    law([
      { ...BV, name: "a" },
      { ...BV, name: "a" },
    ]),
    /Two laws/,
    "electrodes.left.kinetics.1.name",
  ],
])("refusal %#", (changes, message, path) => {
  const error = refusal(() => resolve(changes));
  expect([error.message, error.path.join(".")]).toEqual([expect.stringMatching(message), path]);
});

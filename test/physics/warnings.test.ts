import { describe, expect, test } from "vitest";
import { inspect, parseCase, solve } from "../../api/index.ts";
import { TEMPLATES } from "../../cases/templates/index.ts";

const BRANCHES = { i0: "1 A/m2", alphaA: 0.5, alphaC: 0.5 };
const LINEAR = { law: "linear", ...BRANCHES };
const TAFEL = { law: "tafel", i0: "1 A/m2", alphaA: 0.5 };

function slab(metal, { side = 10, geometry = { unit: "mm" }, conductivity = "50 S/m", ...rest } = {}) {
  const outline = [[0, 0], { to: [side, 0], name: "metal" }, [side, side], { to: [0, side], name: "top" }];
  return {
    geometry: { ...geometry, regions: { bath: { outline } } },
    materials: { bath: { conductivity } },
    electrodes: { top: { potential: 0 }, metal: { ...metal } },
    ...rest,
  };
}

const one = (pattern) => (pattern ? [expect.stringMatching(pattern)] : []);

function expectBoth(spec, pattern) {
  expect(inspect(spec).warnings).toEqual(one(pattern));
  expect(solve(spec).warnings).toEqual(one(pattern));
}

describe("laws out of their range", () => {
  // sinh(u)/u − 1 is 63 % at u = 1.8, where η is 92 mV.
  test.each([
    [LINEAR, 3.6, /linear law of "metal".* 92 mV.* 63 %/],
    [LINEAR, -50, /more than its whole current/],
    [LINEAR, 1.5],
    [LINEAR, 0],
    [{ law: "linear", resistance: 0.025 }, 50],
    [TAFEL, 1.5, /Tafel law of "metal".* 21 mV/],
    [TAFEL, 3],
    [[TAFEL, { law: "tafel", i0: 1, alphaC: 0.5 }], 0.1],
    [{ law: "butler-volmer", ...BRANCHES }, 1],
  ])("%j at %d A/m²", (kinetics, currentDensity, pattern) => expectBoth(slab({ kinetics, currentDensity }), pattern));

  test("under a potential only the solution tells, since the electrolyte may take it all", () => {
    const metal = { potential: 0.3, kinetics: LINEAR };
    expect(inspect(slab(metal)).warnings).toEqual([]);
    expect(solve(slab(metal)).warnings).toEqual(one(/300 mV/));
    expect(solve(slab(metal, { conductivity: "1 mS/m" })).warnings).toEqual([]);
  });

  test("a transient is judged by the states that it reaches", () => {
    const until = (time) =>
      slab({ currentDensity: 50, kinetics: LINEAR, capacitance: 0.2 }, { study: { type: "transient", times: [time] } });
    expect([solve(until(1e-5)).warnings, solve(until(1)).warnings]).toEqual([[], one(/linear law/)]);
  });

  test("a cell of unit size and conductivity is left alone", () =>
    expectBoth(slab({ current: 50, kinetics: LINEAR, capacitance: 100 }, { side: 1, geometry: {}, conductivity: 1 })));
});

test.each([
  [{}, { side: 50, geometry: {} }, /71 m across.*geometry.unit/],
  [{}, { side: 50, geometry: { unit: "m" } }],
  [{}, { side: "50 m", geometry: {} }],
  [{}, { side: "25000 mm", geometry: {} }],
  [{}, { side: 2.5, geometry: {} }],
  [{}, { side: 2.5, geometry: {}, conductivity: "0.5 S/cm" }, /3.5 m across.*geometry.unit/],
  [{}, { geometry: { unit: "mm", depth: 40 } }, /depth is 40 m.*not in mm/],
  [{}, { geometry: { unit: "mm", depth: "40 m" } }],
  [{ currentDensity: undefined, potential: 300 }, {}, /potential of "metal" is 300 V/],
  [{ currentDensity: undefined, potential: "300 V" }, {}],
  [{ kinetics: { ...LINEAR, deposit: { molarMass: 63.5, density: 8960, electrons: 2 } } }, {}, /63.5 kg\/mol/],
  [{ kinetics: { ...LINEAR, deposit: { molarMass: 0.0635, density: 8.96, electrons: 2 } } }, {}, /8.96 kg\/m³/],
  [{}, { side: "9 km" }, /13 km across/],
  [{}, { side: 1e-7 }, /molecule/],
  [{}, { conductivity: "640 S/cm" }, /"bath" is 64 kS\/m.*Check its unit/],
  [{}, { conductivity: 1e-8 }, /bare number is in S\/m/],
  [{ kinetics: undefined }, { conductivity: 6e7 }],
  [{ capacitance: 50 }, {}, /capacitance of "metal" is 50 F\/m²/],
  [{ capacitance: "c" }, { parameters: { c: 2e-5 } }, /bare number is in F\/m²/],
  [{ capacitance: "5 mF/cm2" }, {}],
  [{ capacitance: "50 F/cm2" }, {}, /capacitance/],
  [{ kinetics: { ...TAFEL, alphaA: 50, i0: 1e-3 } }, {}, /transfer coefficient/],
  [{ kinetics: { ...LINEAR, equilibrium: 340 } }, {}, /340 V/],
  [{}, { temperature: 100 }, /100 K/],
  [{}, { species: { O: { diffusivity: 1e-5, bulk: 1 } } }, /diffusivity of "O"/],
  [{}, { species: { O: { diffusivity: "0.2 cm2/s", bulk: 1 } } }],
])("values: %j %j", (metal, rest, pattern) => {
  const spec = slab({ currentDensity: 0.1, kinetics: LINEAR, ...metal }, rest);
  expect(inspect(spec).warnings).toEqual(one(pattern));
});

const template = (name, from, to) => parseCase(TEMPLATES.find((each) => each.name === name).text.replace(from, to));

test.each([
  ["ring-disk", "400 rpm", "400", /400 rad\/s/],
  ["ring-disk", "0.01 cm2/s", "0.01", /viscosity/],
  ["voltammogram", "start: 0.5 V", "start: 500", /500 V.*no ohmic drop/],
  ["porous-electrode", /,? *contact: matrix/, "", /current collector, add contact: matrix/],
  ["plate-sheets", "unit: mm", "", /bare coordinates are in metres/],
  ["strip-line", "65 cm", "65", /The length is 65 m/],
  ["strip-line", "1.7e-6 ohm cm", "5.9e7", /resistivity of "metal"/],
])("%s with %s changed to %j", (name, from, to, pattern) =>
  expect(inspect(template(name, from, to)).warnings).toContainEqual(expect.stringMatching(pattern)),
);

test("a failed solve names the doubtful value", () =>
  expect(() => solve(template("interruption", "kappa: 1 S/m", "kappa: 1e-30 S/m"))).toThrow(
    /Newton.*conductivity of "bath"/,
  ));

test("turns and radians are told apart behind a parameter too", () => {
  expect(() => inspect(template("ring-disk", "400 rpm", "10 Hz"))).toThrow(/turns or radians/);
  const study = { type: "impedance", electrode: "metal", frequencies: ["2*w"] };
  expect(() => inspect(slab({ capacitance: 0.2 }, { parameters: { w: "5 rad/s" }, study }))).toThrow(/angular/);
});

test.each([
  [1e-9, 1, {}, /"under" touches .* "water" at the single point \(1 mm, 0\)/],
  [1e-9, 1.1, {}],
  [1e-9, 1, { capacitance: 0.2 }],
  [0.01, 1, {}],
])("a coating of %d S/m on an electrode from %d mm on, with %j", (conductivity, start, under, pattern) => {
  const regions = {
    water: { outline: [[0, 0], { to: [1, 0], name: "pit" }, [1, 1], { to: [0, 1], name: "top" }] },
    coat: { outline: [[1, 0], ...(start > 1 ? [[start, 0]] : []), { to: [2, 0], name: "under" }, [2, 1], [1, 1]] },
  };
  const spec = {
    geometry: { unit: "mm", regions },
    materials: { water: { conductivity: 1 }, coat: { conductivity } },
    electrodes: {
      top: { potential: 0 },
      pit: { potential: 0.01, kinetics: LINEAR },
      under: { potential: 0.01, ...under },
    },
  };
  expect(inspect(spec).warnings).toEqual(one(pattern));
});

describe("walls", () => {
  const strips = (radius, arc = {}, kinetics = undefined) => ({
    geometry: {
      unit: "mm",
      regions: {
        bath: {
          outline: [
            ...[[-radius, 0], [-1, 0], { to: [-0.2, 0], name: "a" }, [0.2, 0], { to: [1, 0], name: "b" }, [radius, 0]],
            { to: [-radius, 0], center: [0, 0], ...arc },
          ],
        },
      },
    },
    materials: { bath: { conductivity: 5 } },
    electrodes: { a: { potential: 1, kinetics }, b: { potential: 0 } },
  });
  const current = (spec) => solve(spec).electrodes.a.current;

  test("a warning comes where the wall changes the current, and not where it does not", () => {
    const endless = current(strips(3, { open: true }));
    expectBoth(strips(3), /wall at .* 3 mm from/);
    expect(1 - current(strips(3)) / endless).toBeGreaterThan(0.02);
    expectBoth(strips(8));
    expect(1 - current(strips(8)) / endless).toBeLessThan(0.02);
  });

  test("none for a named wall, a tight channel or slow kinetics", () => {
    for (const spec of [strips(3, { name: "beaker" }), strips(1.2), strips(3, {}, { law: "linear", resistance: 1 })])
      expectBoth(spec);
  });
});

test.each(TEMPLATES)("the template $name draws no warning", ({ text }) => {
  // A cell that floats is told where its zero of potential lies, which is no fault in it.
  const warnings = (inspect(parseCase(text)).warnings ?? []).filter((each) => !each.endsWith("is taken as zero."));
  expect(warnings).toEqual([]);
});

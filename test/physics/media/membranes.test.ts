import { describe, expect, test } from "vitest";
import { FARADAY, layers, misfit, SALT, steady, strips, THERMAL_VOLTAGE, transient } from "./cells.ts";

const WIDTHS = { feed: 1e-4, membrane: 5e-5, permeate: 1e-4 };
const BATHS = { left: { concentration: "bulk" }, right: { concentration: "bulk" } };

/** The co-ion's concentration in a fixed charge of size X, beside a 1:1 salt. */
function coIon(fixed: number, salt: number): number {
  return salt ** 2 / (Math.hypot(fixed / 2, salt) + fixed / 2);
}

describe("a membrane between two given solutions (Teorell, Meyer and Sievers)", () => {
  test.each([
    [1200, 100, 1],
    [20, 100, 10],
    [3000, 0.01, 0.1],
  ])("of %d mol/m³, from %d to %d mol/m³, has their potential and leaks their salt", (fixed, left, right) => {
    const { electrodes, boundaries } = steady({
      geometry: layers({ membrane: 1e-4 }),
      species: SALT,
      materials: { membrane: { fixedCharge: -fixed } },
      boundaries: {
        left: { concentration: { Na: left, Cl: left } },
        right: { concentration: { Na: right, Cl: right } },
      },
      electrodes: { left: { potential: 0 }, right: { current: 0 } },
    });
    const [plus, minus] = [1.3e-9, 2e-9];
    const [a, b] = [left, right].map((salt) => coIon(fixed, salt));
    const ratio = Math.log1p(((plus + minus) * (b - a)) / ((plus + minus) * a + plus * fixed));
    const donnan = Math.asinh(fixed / (2 * right)) - Math.asinh(fixed / (2 * left));
    const potential = THERMAL_VOLTAGE * (donnan + ((minus - plus) / (plus + minus)) * ratio);
    const flux =
      (((plus * minus) / (plus + minus)) * (2 * (a - b) - ((minus - plus) / (plus + minus)) * fixed * ratio)) / 1e-4;
    expect(misfit(electrodes.right.potential, potential)).toBeLessThan(1e-6);
    expect(misfit(boundaries.left.flux.Cl, flux)).toBeLessThan(1e-5);
  });
});

describe.each([
  { name: "layers", geometry: layers(WIDTHS), at: (x: number) => [x] },
  { name: "a drawing", geometry: strips(WIDTHS), at: (x: number) => [x, 3e-5] },
  { name: "a grid", geometry: layers(WIDTHS), at: (x: number) => [x], method: "fd" },
])("a membrane in $name", ({ geometry, at, method }) => {
  const cell = { geometry, method, materials: { membrane: { fixedCharge: -1000 } }, boundaries: BATHS };
  const limit = (2 * FARADAY * 1.3e-9 * 10) / 1e-4;

  test("that keeps the co-ion out has the classical polarization curve", () => {
    const { electrodes, probes, boundaries } = steady({
      ...cell,
      tolerance: 1e-5,
      species: { ...SALT, Cl: { ...SALT.Cl, regions: ["feed", "permeate"] } },
      electrodes: { left: { current: 0.9 * limit }, right: { potential: 0 } },
      probes: { face: at(1e-4), inside: at(1.2e-4) },
    });
    const ohmic = (0.9 * limit * 5e-5) / (FARADAY * 1.3e-9 * 1000);
    expect(misfit(electrodes.left.potential, THERMAL_VOLTAGE * (2 * Math.log(19) + ohmic))).toBeLessThan(1e-5);
    expect(probes.face.concentration.Cl).toBeCloseTo(1, 4);
    expect(probes.inside.concentration.Na).toBeCloseTo(1000, 9);
    expect(probes.inside.concentration.Cl).toBe(0);
    expect(Math.abs(boundaries.left.flux.Cl) * FARADAY).toBeLessThan(1e-6 * limit);
  });

  test("that leaks obeys Donnan's rule at its faces, and passes on all that enters", () => {
    const { probes, boundaries, electrodes } = steady({
      ...cell,
      tolerance: 1e-5,
      species: SALT,
      electrodes: { left: { potential: 0.15 }, right: { potential: 0 } },
      probes: { face: at(1.5e-4), inside: at(1.5e-4 - 1e-12) },
    });
    const salt = probes.face.concentration.Cl;
    expect(misfit(probes.inside.concentration.Cl, coIon(1000, salt))).toBeLessThan(2e-5);
    expect(
      misfit(probes.face.potential - probes.inside.potential, THERMAL_VOLTAGE * Math.asinh(500 / salt)),
    ).toBeLessThan(2e-5);
    for (const ion of ["Na", "Cl"])
      expect(misfit(boundaries.left.flux[ion], -boundaries.right.flux[ion])).toBeLessThan(1e-6);
    expect(misfit(FARADAY * (boundaries.left.flux.Na - boundaries.left.flux.Cl), electrodes.left.current)).toBeLessThan(
      1e-9,
    );
  });
});

test("far beyond the limit, the current stays on its plateau", () => {
  const { electrodes } = steady({
    tolerance: 1e-4,
    geometry: layers(WIDTHS),
    species: { ...SALT, Cl: { ...SALT.Cl, regions: ["feed", "permeate"] } },
    materials: { membrane: { fixedCharge: -1000 } },
    boundaries: BATHS,
    electrodes: { left: { potential: 1 }, right: { potential: 0 } },
  });
  expect(misfit(electrodes.left.current, (2 * FARADAY * 1.3e-9 * 10) / 1e-4)).toBeLessThan(1e-4);
});

describe("a current beyond the limit", () => {
  const cell = {
    tolerance: 1e-4,
    geometry: layers(WIDTHS),
    species: { ...SALT, Cl: { ...SALT.Cl, regions: ["feed", "permeate"] } },
    materials: { membrane: { fixedCharge: -1000 } },
    boundaries: BATHS,
    electrodes: { left: { current: 250 }, right: { potential: 0 } },
  };

  test("is refused with that limit in a steady study", () => {
    expect(() => steady(cell)).toThrow(/its limiting current is 25.1 A/);
  });

  test("stops a run at Sand's time", () => {
    const sand = Math.PI * ((2 * 1.3e-9 * 2e-9) / 3.3e-9) * ((FARADAY * 10) / (2 * 250 * (2 / 3.3))) ** 2;
    expect(misfit(transient([0.01, 1], cell).stopped.time, sand)).toBeLessThan(1e-3);
  });
});

test("ions that start with a jump need no bulk, and have no potential until they have mixed", () => {
  const initial = "if(x < 0.5 mm, 100 mM, 10 mM)";
  const { probes } = transient([0, 0.3], {
    tolerance: 1e-3,
    geometry: layers({ tube: 1e-3 }),
    species: { H: { diffusivity: 9e-9, charge: 1, initial }, Cl: { diffusivity: 2e-9, charge: -1, initial } },
    probes: { strong: [0], weak: [1e-3] },
  });
  expect(probes.weak.potential[0]).toBeNull();
  expect(
    misfit(probes.weak.potential[1] - probes.strong.potential[1], (7 / 11) * THERMAL_VOLTAGE * Math.LN10),
  ).toBeLessThan(1e-3);
});

describe("Donnan dialysis in a closed cell", () => {
  const ions = ["Na", "Ca", "Cl"];
  const cell = {
    geometry: layers(WIDTHS),
    species: {
      Na: { ...SALT.Na, initial: "10 mM + 90 mM*(x < 100 um)" },
      Ca: { diffusivity: 0.8e-9, bulk: 1, charge: 2 },
      Cl: { ...SALT.Cl, bulk: 12, initial: "12 mM + 90 mM*(x < 100 um)" },
    },
    materials: { membrane: { fixedCharge: -200, porosity: 0.5 } },
    probes: { left: [0], right: [2.5e-4] },
    outputs: Object.fromEntries(
      ions.flatMap((ion) => [
        [`free${ion}`, { integral: ion, over: ["feed", "permeate"] }],
        [`held${ion}`, { integral: `0.5*${ion}`, over: "membrane" }],
        [`all${ion}`, `free${ion} + held${ion}`],
      ]),
    ),
  };

  test("conserves each ion, and ends in the steady state", () => {
    const { outputs, probes } = transient([0, 2, 5000], { ...cell, tolerance: 1e-4 });
    const last = steady(cell);
    for (const ion of ions) {
      const [first, ...later] = outputs[`all${ion}`];
      for (const amount of [...later, last.outputs[`all${ion}`]]) expect(misfit(amount, first)).toBeLessThan(1e-4);
      expect(misfit(probes.right.concentration[ion][2], last.probes.left.concentration[ion])).toBeLessThan(3e-4);
    }
  });

  test("through an ideal membrane, each side keeps its own co-ions", () => {
    const { left, right } = steady({
      ...cell,
      species: { ...cell.species, Cl: { ...cell.species.Cl, regions: ["feed", "permeate"] } },
    }).probes;
    expect(misfit(left.concentration.Cl, 102)).toBeLessThan(1e-6);
    expect(misfit(right.concentration.Cl, 12)).toBeLessThan(1e-6);
    const ratio = left.concentration.Na / right.concentration.Na;
    expect(misfit(left.concentration.Ca / right.concentration.Ca, ratio ** 2)).toBeLessThan(1e-4);
    expect(misfit(right.potential - left.potential, THERMAL_VOLTAGE * Math.log(ratio))).toBeLessThan(1e-5);
  });
});

test("water stays at equilibrium in a membrane, whose pH Donnan's step shifts", () => {
  const cell = {
    tolerance: 1e-5,
    geometry: layers(WIDTHS),
    materials: { membrane: { fixedCharge: -1000 } },
    boundaries: BATHS,
    probes: { face: [1.5e-4], inside: [1.5e-4 - 1e-12] },
    electrodes: { left: { current: 10 }, right: { potential: 0 } },
  };
  const { electrodes, probes } = steady({
    ...cell,
    species: {
      ...SALT,
      H: { diffusivity: 9.3e-9, bulk: 1e-4, charge: 1 },
      OH: { diffusivity: 5.3e-9, bulk: 1e-4, charge: -1 },
    },
    reactions: [{ reactants: [], products: ["H", "OH"], equilibrium: "1e-14 M2" }],
  });
  const { face, inside } = probes;
  expect(misfit(inside.concentration.H * inside.concentration.OH, 1e-8)).toBeLessThan(1e-9);
  expect(face.pH - inside.pH).toBeCloseTo((face.potential - inside.potential) / (THERMAL_VOLTAGE * Math.LN10), 4);
  // There is too little of water's ions to change the voltage much.
  expect(misfit(electrodes.left.potential, steady({ ...cell, species: SALT }).electrodes.left.potential)).toBeLessThan(
    1e-3,
  );
});

test("a fixed charge that was meant to be molar draws a warning", () => {
  const cell = { geometry: layers(WIDTHS), species: SALT, boundaries: BATHS };
  const warningsOf = (fixedCharge: unknown) =>
    steady({ ...cell, materials: { membrane: { fixedCharge } } }).warnings.join();
  expect(warningsOf(-1.2)).toMatch(/fixed charge of "membrane"/);
  expect(warningsOf("-1.2 mM")).toBe("");
});

test.each<[object, RegExp]>([
  [{ species: { ...SALT, Na: { ...SALT.Na, regions: ["feed", "permeate"] } } }, /"membrane" has no counter-ion/],
  [{ species: { O: { diffusivity: 1e-9, bulk: 1 } } }, /has no counter-ion/],
  [{ materials: { membrane: { fixedCharge: -1000, conductivity: 1 } } }, /make the conductivity themselves/],
  [{ species: { ...SALT, Cl: { ...SALT.Cl, regions: "feed" } } }, /"permeate" needs both cations and anions/],
])("%j is refused", (change, message) => {
  const cell = {
    geometry: layers(WIDTHS),
    species: SALT,
    materials: { membrane: { fixedCharge: -1000 } },
    boundaries: BATHS,
  };
  expect(() => steady({ ...cell, ...change })).toThrow(message);
});

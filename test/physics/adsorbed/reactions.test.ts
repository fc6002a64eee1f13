import { describe, expect, test } from "vitest";
import { inspect } from "../../../api/index.ts";
import { COUPLE, F, LAYER, mismatch, monolayer, SITES, steady, transient } from "./cells.ts";

const A = { diffusivity: 1e-9, bulk: 0.02 };

describe("a surface reaction", () => {
  const byRate = {
    on: "left",
    reactants: ["A"],
    products: ["X"],
    rate: `(1e-5 m/s)*A*(1 - X/(${SITES} mol/m2)) - X/(100 s)`,
  };
  const byConstants = { on: "left", reactants: ["A"], products: ["X"], forward: "1e-5 m/s", backward: "0.01 1/s" };

  test.each([
    ["a rate", byRate, {}],
    ["mass action on sites", byConstants, { sites: SITES }],
  ])("on a wall conserves its species, by %s", (_, reaction, sites) => {
    const cell = {
      species: { A, X: { on: "left", ...sites } },
      reactions: [reaction],
      outputs: { all: { integral: "A", over: "bath" } },
    };
    const run = transient(cell, 10, 300, 3e4);
    const bound = run.adsorbates?.X.mean ?? [];
    expect(
      mismatch(
        run.outputs?.all,
        bound.map((each) => 2e-5 - each),
      ),
    ).toBeLessThan(1e-5);
    // θ/(1 − θ) = 2 − θ.
    const covered = (2 - Math.SQRT2) * SITES;
    expect(mismatch([bound[2], steady(cell).adsorbates?.X.mean], [covered, covered])).toBeLessThan(1e-5);
  });

  test("keeps the sum of free and filled sites, where the free ones are a species", () => {
    const { adsorbates } = steady({
      species: { A, S: { on: "left", initial: SITES }, X: { on: "left" } },
      boundaries: { right: { concentration: "bulk" } },
      reactions: [{ on: "left", reactants: ["A", "S"], products: ["X"], forward: 150, backward: 1 }],
    });
    expect(mismatch([adsorbates?.S.mean, adsorbates?.X.mean], [SITES / 4, (3 * SITES) / 4])).toBeLessThan(1e-7);
  });

  test("needs no adsorbate, and may feed an equilibrium", () => {
    const { probes } = steady({
      species: { A: { ...A, bulk: 1 }, B: { ...A, bulk: 1 } },
      boundaries: { right: { concentration: "bulk" } },
      reactions: [
        { reactants: ["A"], products: ["B"], equilibrium: 1 },
        { on: "left", reactants: ["A"], forward: 2e-6 },
      ],
      probes: { wall: [0] },
    });
    expect(mismatch([probes.wall.concentration?.A], [0.5])).toBeLessThan(1e-5);
  });

  test.each(["fem", "fd"])("runs on the walls of pores, by %s", (method) => {
    const { adsorbates, probes } = transient(
      {
        method,
        tolerance: 1e-4,
        species: { A, X: { on: "bath" } },
        materials: { bath: { conductivity: 1, porous: { conductivity: 1, area: 1e3, capacitance: 0.1 } } },
        reactions: [{ on: "bath", reactants: ["A"], products: ["X"], forward: 1e-3 }],
        electrodes: { left: { potential: 0, contact: "matrix" }, right: { potential: 0 } },
        probes: { middle: [5e-4] },
      },
      1,
    );
    const bound = 2e-5 * (1 - Math.exp(-1));
    expect(mismatch([adsorbates?.X.mean[0], probes.middle.concentration?.X[0]], [bound, bound])).toBeLessThan(1e-4);
  });

  test("sets the coverage of an additive, which a law's value and a field read", () => {
    const { electrodes, fields } = transient(
      {
        species: { X: { on: "left", initial: SITES } },
        reactions: [{ on: "left", reactants: ["X"], rate: `-i*X/(1 C/m2)` }],
        electrodes: {
          left: { current: -1, kinetics: { law: "linear", resistance: `(1 ohm m2)*(1 + X/(${SITES} mol/m2))` } },
        },
        fields: { dose: { unit: "mol s/m2", on: "left", source: "X" } },
      },
      1,
    );
    expect(mismatch(electrodes.left.potential, [-1 - Math.exp(-1)])).toBeLessThan(1e-5);
    expect(mismatch(fields?.dose.mean, [SITES * (1 - Math.exp(-1))])).toBeLessThan(1e-5);
  });
});

describe("bad input", () => {
  const X = { on: "left", initial: SITES };
  const law = (i: string, made: number) => ({
    left: { potential: 0, kinetics: { law: "formula", i, produces: { X: made } } },
  });

  test.each<[string, object, RegExp]>([
    ["an edge that does not exist", { species: { X: { on: "lift" } } }, /no edge or porous region "lift".*"left"/],
    ["a region with no pores", { species: { X: { on: "bath" } } }, /has no surface/],
    ["a negative start", { species: { X: { on: "left", initial: -1 } } }, /zero or positive/],
    ["a bulk", { species: { X: { ...X, bulk: 1 } } }, /belongs to a dissolved species/],
    ["a start past the sites", { species: { X: { ...X, sites: SITES / 2 } } }, /starts at 2 times the sites/],
    ["a start past the sites of a law", { species: { X }, electrodes: law("1 - X/5e-6", 1) }, /starts at 2 times/],
    [
      "a coverage that turns negative",
      { species: { X }, electrodes: law(`${F * SITES}*exp(eta)`, -1) },
      /More of "X" is taken/,
    ],
    [
      "a coverage that passes its sites",
      {
        species: { X },
        electrodes: law("(1 - X/2e-5)*exp(eta)", 0),
        reactions: [{ on: "left", reactants: [], products: ["X"], rate: 1e-5 }],
      },
      /times the sites/,
    ],
    [
      "a law that reads another surface",
      { species: { X: { on: "right" } }, electrodes: law("1e5*X*exp(eta)", 0) },
      /adsorbed on "right", and this uses it on "left"/,
    ],
    [
      "a couple of another surface",
      { species: monolayer("right"), electrodes: { left: { potential: 0, kinetics: COUPLE } } },
      /adsorbed on "right"/,
    ],
    [
      "k0 as a speed",
      { species: monolayer("left"), electrodes: { left: { potential: 0, kinetics: { ...COUPLE, k0: "1 cm/s" } } } },
      /per second/,
    ],
    [
      "a reaction with no surface",
      { species: { A, X }, reactions: [{ reactants: ["A"], products: ["X"], forward: 1 }] },
      /needs a surface/,
    ],
    [
      "a trace that turns negative",
      { species: { X: { on: "left" } }, electrodes: law("1e-6*exp(eta)", -1) },
      /More of "X" is taken/,
    ],
    [
      "an output that would take the gas constant for an adsorbate of another surface",
      { species: monolayer("left"), outputs: { mean: { mean: "R", over: "right" } } },
      /R is not adsorbed on all of this/,
    ],
    ["a grid", { method: "fd", species: { X } }, /no adsorbates on edges/],
    [
      "a steady current",
      { study: { type: "steady" }, species: monolayer("left"), electrodes: { left: { current: 1, kinetics: COUPLE } } },
      /only make or use up adsorbates/,
    ],
  ])("refuses %s", (_, cell, message) => {
    expect(() => transient(cell, 3)).toThrow(message);
  });
});

test("an inspection lists the adsorbates", () => {
  const species = { X: { on: ["left", "right"], sites: SITES }, Y: { on: "left" } };
  expect(inspect({ geometry: LAYER, species }).adsorbates).toEqual({
    X: { on: ["left", "right"], sites: SITES },
    Y: { on: ["left"] },
  });
});

test.each(["k*X^2", "k*X*X", "k*s^2*(X/s)*(X/s)"])("the rate %s has no false steady state below zero", (rate) => {
  const [sites, k, eta, resistance] = [4.33e-6, 1.38e9, -0.07, 1e-5];
  const [up, down] = [11.8 * Math.exp(18.9 * eta), 11.8 * Math.exp(-20 * eta)].map((density) => density / F);
  const linear = (up + down) / sites;
  const coverage = (2 * up) / (linear + Math.sqrt(linear ** 2 + 8 * k * up));
  const i = "(11.8 A/m2)*((1 - X/s)*exp(18.9*eta/(1 V)) - X/s*exp(-20*eta/(1 V)))";
  const potential = eta + resistance * 2 * F * k * coverage ** 2;
  const { adsorbates } = steady({
    parameters: { s: `${sites} mol/m2`, k: `${k} m2/mol/s` },
    materials: { bath: { conductivity: 1e-3 / resistance } },
    species: { X: { on: "left" } },
    reactions: [{ on: "left", reactants: ["X", "X"], rate }],
    electrodes: { left: { potential, kinetics: { law: "formula", i, produces: { X: 1 } } }, right: { potential: 0 } },
  });
  expect(mismatch([adsorbates?.X.mean], [coverage])).toBeLessThan(1e-5);
});

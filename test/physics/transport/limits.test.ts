import { describe, expect, test } from "vitest";
import {
  couple,
  D,
  DISK_LIMIT,
  disk,
  during,
  LAYER,
  off,
  redox,
  run,
  SLAB_LIMIT,
  slab,
  stirred,
  working,
} from "./cells.ts";

test("a steady current is refused just above the limit, and solved just below", () => {
  const kinetics = redox({ k0: 1e-5 });
  const at = (share) => run(disk, couple(), working({ current: -share * DISK_LIMIT, kinetics }));
  expect(() => at(1.001)).toThrow(/limiting current is -3.859 nA, set by the supply of "O"/);
  expect(at(0.999).electrodes.working.concentration.O).toBeGreaterThan(0);
});

test("the limit is named on an electrode that only returns the current imposed on another", () => {
  const electrodes = working({ potential: 0 }, { far: { current: 1.2 * SLAB_LIMIT } });
  const materials = { layer: { conductivity: 1 } };
  expect(() => run(slab(), couple(), stirred(), { materials }, electrodes)).toThrow(
    /"working".*limiting current is -96.49 µA/,
  );
});

test("the limit is zero for a species that is absent", () => {
  expect(() => run(slab(), couple(), stirred(), working({ current: 1e-6 }))).toThrow(/limiting current is 0 A.*"R"/);
});

test.each([
  ["with", { materials: { layer: { conductivity: 1 } } }],
  ["without", {}],
])("the limit is found when every current is imposed, %s an ohmic drop", (_, materials) => {
  const at = (share) => {
    const current = share * SLAB_LIMIT;
    return run(slab(), couple(3), materials, working({ current: -current }, { far: { current, kinetics: redox() } }));
  };
  expect(at(1.5).electrodes.working.concentration.O).toBeCloseTo(0.25, 4);
  expect(() => at(2.5)).toThrow(/"working".*limiting current is -193 µA/);
});

test.each([
  ["steady", {}, /"far" is asked for a steady 1 µA, which takes "R", but the cell holds none.*Give "R" a bulk/],
  ["transient", during(3, 4), /"far" takes "R" from t = 0, but the bulk has none.*Give "R" a bulk/],
])("a closed cell that lacks one half of its couple names it: %s", (_, study, message) => {
  const electrodes = working({ current: -1e-6 }, { far: { current: 1e-6, kinetics: redox() } });
  expect(() => run(slab(1e-5), couple(), electrodes, study)).toThrow(message);
  const mended = run(slab(1e-5), couple(1e-2), electrodes, study, { tolerance: 1e-2 });
  expect([mended.electrodes.far.concentration.R].flat().at(-1)).toBeCloseTo(1e-2 - 1e-6 / (2 * SLAB_LIMIT), 3);
});

test.each([
  ["at open circuit", working({ current: 0 }), {}],
  [
    "before a step",
    working({
      current: {
        steps: [
          [0, 0],
          [1, -1e-6],
        ],
      },
    }),
    during(3, 4),
  ],
  ["under a double layer", working({ current: -1e-6, capacitance: 0.2 }), during(3, 4)],
])("half a couple has no rest potential %s", (_, electrodes, study) => {
  expect(() => run(slab(1e-3), couple(), electrodes, study)).toThrow(/with no "R" its rest potential is infinite/);
  expect(run(slab(1e-3), couple(1e-3), electrodes, study, { tolerance: 1e-2 }).errorEstimate).toBeLessThan(1e-2);
});

test("a large ohmic drop is not mistaken for a limit", () => {
  const materials = { bath: { conductivity: 1e-7 } };
  const { potential } = run(disk, couple(), { materials }, working({ current: -DISK_LIMIT / 2 })).electrodes.working;
  expect(off(potential, -DISK_LIMIT / 2 / 4e-12)).toBeLessThan(1e-4);
});

test("a transient stops at the transition time and keeps what came before", () => {
  const result = run(slab(1e-3), couple(), { tolerance: 1e-3 }, working({ currentDensity: -2 }), during(3, 7));
  expect(off(result.stopped.time, Math.PI * D * (96485.33212 / 4) ** 2)).toBeLessThan(2e-3);
  expect(result.times).toEqual([0, 0.5, 1, 1.5]);
  expect(result.electrodes.working.potential).toHaveLength(4);
});

test("when a current is reversed, the double layer takes up the difference at once", () => {
  const steps = [
    [0, -0.7],
    [5, 0.5],
  ];
  const electrode = working({ currentDensity: { steps }, kinetics: redox({ k0: 1e-5 }), capacitance: 0.2 });
  const result = run(slab(), couple(1), stirred({ O: 1, R: 1 }), electrode, { tolerance: 1e-3 }, during(5, 2));
  const { anodicCurrent, area } = result.electrodes.working;
  expect(off(anodicCurrent[1], 0.5 * area)).toBeLessThan(1e-3);
});

test.each([
  [working({ potential: 0, kinetics: redox({ reduced: "Q" }) }), /no species "Q"/],
  [working({ potential: 0, kinetics: redox({ alphaC: 1.2 }) }), /between 0 and/],
  [{ reactions: [{ reactants: ["R", "O"], forward: "1 1/s" }] }, /expected a quantity in m³/],
  [{ reactions: [{ reactants: ["O"], forward: 1 }] }, /runs at .* in the bulk/],
])("a slip in the chemistry is named: %#", (slip, message) => {
  expect(() => run(disk, couple(), working({ potential: 0 }), slip)).toThrow(message);
});

test.each([
  [{ law: "formula", i: "-(1 A/m2)*O/(1 mM)*exp(-eta/(50 mV))", produces: { O: 1 } }, -1, /-964\.9 mA\/m²/],
  [{ law: "formula", i: "(1 A/m2)*sqrt(O/(1 mM))*exp(eta/(50 mV))", produces: { O: -0.25 } }, 5, /3\.859 A\/m²/],
  [{ law: "tafel", i0: 1, alphaC: 0.5, produces: { O: 0.5 } }, -2, /-1\.93 A\/m²/],
])("any law that takes a reactant has its limiting current named: %j", (kinetics, currentDensity, limit) => {
  const species = { O: { diffusivity: 1e-9, bulk: 1 } };
  const solving = () => run(slab(), { species }, stirred({ O: 1 }), working({ currentDensity, kinetics }));
  expect(solving).toThrow(limit);
});

describe("a film that is given by a formula and not drawn", () => {
  const boundaries = { far: { concentration: { O: 1 } }, working: { concentration: { O: 0 } } };
  const below = (height) => ({ O: { diffusivity: `if(y < ${height}, 1e-12 m2/s, 1e-9 m2/s)`, bulk: 1 } });

  test("is found where nothing varies along it", () => {
    const result = run(slab(), { species: below("0.37 um"), boundaries });
    const exact = LAYER / (0.37e-6 / 1e-12 + (LAYER - 0.37e-6) / 1e-9);
    expect(Math.abs(result.boundaries.far.flux.O / exact - 1)).toBeLessThan(result.errorEstimate);
  });

  test("is named as the cause where it slopes", () => {
    const species = below("0.37 um + x/100");
    expect(() => run(slab(), { species, boundaries })).toThrow(/draw .* the film as a region/);
  });
});

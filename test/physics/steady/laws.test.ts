import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { box, butlerVolmer, cellOf, disk, ENDS, expectNear, linear, root, slab, solved, THERMAL } from "./cells.ts";

const GROUND = { potential: 0 };
const overpotential = (i, i0) => 2 * THERMAL * Math.asinh(i / (2 * i0));

describe("Butler–Volmer from a cold start", () => {
  const grid = [1e-6, 1e-2, -1, 50].flatMap((volts) => [1e-12, 1e-6, 1, 1e6].map((i0) => [volts, i0]));

  test.each(grid)("slab at %d V, i0 = %d", (potential, i0) => {
    const kinetics = butlerVolmer(i0);
    const { current } = solved(slab({ potential, kinetics }, { potential: 0, kinetics })).electrodes.left;
    expectNear(2 * current + 2 * overpotential(current, i0), potential, 1e-9);
  });

  test.each(grid)("disk at %d V, i0 = %d", (potential, i0) => {
    const cell = disk({ potential, kinetics: butlerVolmer(i0) }, { tolerance: 1e-4, probes: { centre: [0, 0] } });
    const { current } = solved(cell).electrodes.disk;
    // The resistance lies between that of the primary distribution and that of a uniform one.
    const ohmic = (potential - overpotential(current / Math.PI, i0)) / potential;
    const slack = 0.1 * Math.min(Math.abs(THERMAL / potential), 1e-2) + 1e-4;
    expect(ohmic).toBeGreaterThan(current / 4 / potential - slack);
    expect(ohmic).toBeLessThan((8 * current) / (3 * Math.PI ** 2) / potential + slack);
  });
});

describe("laws", () => {
  test("a limit caps the cathodic branch", () => {
    const kinetics = { law: "tafel", i0: 1e-3, alphaC: 0.5, limit: 0.1 };
    const { potential } = solved(slab({ current: -0.0999, kinetics }, GROUND)).electrodes.left;
    expectNear(potential, -0.1998 - 2 * THERMAL * Math.log(1e3 / (1 / 0.0999 - 10)));
    expectNear(solved(disk({ potential: -20, kinetics })).electrodes.disk.current, -0.1 * Math.PI);
  });

  test("a metal corrodes uniformly at its mixed potential", () => {
    const kinetics = [
      { law: "tafel", i0: 1e-3, alphaA: 0.5, equilibrium: -0.4, name: "iron" },
      { law: "tafel", i0: 1e-3, alphaC: 0.5, name: "hydrogen" },
    ];
    const { potential, reactions } = solve(disk({ kinetics }, { probes: { rim: [1, 0] } })).electrodes.disk;
    expectNear(potential, -0.2);
    expectNear(reactions.iron.current, Math.PI * 1e-3 * Math.exp(0.1 / THERMAL));
    expectNear(reactions.hydrogen.current, -reactions.iron.current);
  });

  const passivating = (eta) => (Math.exp(eta / 0.05) - 1) / (1 + Math.exp((eta - 0.2) / 0.02)) + 0.01 * eta;
  const formula = "1 A/m2 * (exp(eta/(50 mV)) - 1)/(1 + exp((eta - 0.2 V)/(20 mV))) + eta/(100 ohm m2)";
  const materials = { bath: { conductivity: 100 } };

  test.each([0.1, 0.4, 0.6, 1, 3])("a passivating formula at %d V satisfies its own law", (potential) => {
    for (const i of [formula, passivating]) {
      const { current } = solved(slab({ potential, kinetics: { law: "formula", i } }, GROUND, { materials })).electrodes
        .left;
      expectNear(current, passivating(potential - 0.02 * current), 1e-8);
    }
  });

  test.each([0.1, 0.3, 0.45, 1])("a passivating disk at %d V converges", (potential) => {
    const cell = disk(
      { potential, kinetics: { law: "formula", i: formula } },
      { materials, tolerance: 1e-4, probes: { p: [0.5, 0] } },
    );
    const { p } = solved(cell).probes;
    expectNear(p.currentDensity, passivating(potential - p.potential), 1e-6);
  });

  test("a formula that cannot carry the current is refused with its limit", () => {
    const kinetics = { law: "formula", i: "1 A/m2 * tanh(eta/(0.1 V))" };
    expect(() => solve(slab({ current: 2, kinetics }, GROUND))).toThrow(/rate laws carry at most 1 A/);
  });

  test("a uniform electrode reports its mean potential", () => {
    expectNear(solved(disk({ current: 1, uniform: true })).electrodes.disk.potential, 8 / (3 * Math.PI ** 2));
  });

  test("Tafel slopes stand for transfer coefficients", () => {
    const { current } = solved(slab({ potential: 0.5, kinetics: { law: "tafel", i0: 1e-4, slopeA: 0.12 } }, GROUND))
      .electrodes.left;
    expectNear(
      current,
      root((i) => 2 * i + 0.12 * Math.log10(i / 1e-4) - 0.5, 1e-9, 1),
    );
  });
});

describe("properties that vary with position", () => {
  const conducting = (conductivity, tolerance) =>
    solved(slab({ potential: 1 }, GROUND, { tolerance, materials: { bath: { conductivity } } })).electrodes.left
      .current;

  test("a smooth conductivity", () => expectNear(conducting("1 S/m * (1 + x/(1 m))", 1e-8), 1 / Math.log(3), 1e-8));

  test("a narrow resistive band", () => {
    const current = conducting("1 S/m / (1 + 20*exp(-((x - 0.7 m)/(5 cm))^2))", 1e-4);
    expectNear(current, 1 / (2 + Math.sqrt(Math.PI)), 1e-4);
  });

  test("a conductivity that jumps inside a region", () => {
    expectNear(conducting("1 S/m * (2 + sign(x - 0.7 m))", 1e-2), 1 / (0.7 + 1.3 / 3), 1e-2);
  });

  test.each([0.37, 0.5, 0.51, 0.803])("kinetics that jump at y = %d match two shorted electrodes", (y) => {
    const equilibrium = `0.5 V * sign(y - ${y} m)`;
    const one = solved(slab({ potential: 1, kinetics: linear(0.3, equilibrium) }, GROUND, { tolerance: 1e-5 }));
    expectNear(one.electrodes.left.current, (1 - (0.5 - y)) / 2.3, 1e-5);
  });

  test("an ideal electrode's equilibrium", () => {
    const left = { potential: 0, equilibrium: "-1 V * cos(pi*y/(1 m))" };
    const { probes } = solved(cellOf(box(0, 0, 2, 1, ENDS), { left, right: GROUND }, { probes: { p: [0.3, 0] } }));
    expectNear(probes.p.potential, Math.sinh(1.7 * Math.PI) / Math.sinh(2 * Math.PI), 1e-6, 2);
  });
});

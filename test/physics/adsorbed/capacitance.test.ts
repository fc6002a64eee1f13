import { describe, expect, test } from "vitest";
import {
  COUPLE,
  DISK,
  F,
  mismatch,
  modes,
  monolayer,
  periodic,
  SITES,
  spectrum,
  steady,
  transient,
  VT,
} from "./cells.ts";

/** Gouy and Chapman's form, whose charge is 0.02 sinh((E − φ)/0.1 V). */
const DIFFUSE = "(0.2 F/m2)*cosh((E - phi)/(0.1 V))";
const BATH = { bath: { conductivity: 1 } };
const GROUND = { potential: 0 };

describe("a capacitance that depends on the potential", () => {
  test("stores the integral of itself", () => {
    const left = { current: 0.1, capacitance: DIFFUSE };
    const { electrodes } = transient({ materials: BATH, electrodes: { left, right: GROUND } }, 0, 0.1, 1);
    expect(
      mismatch(
        electrodes.left.potential,
        [0, 0.1, 1].map((t) => 1e-4 + 0.1 * Math.asinh(5 * t)),
      ),
    ).toBeLessThan(1e-5);
  });

  test("is integrated across a jump", () => {
    const left = { current: 0.1, capacitance: "(0.2 F/m2)*(1 + step(E - 0.0503 V))" };
    const { electrodes } = transient({ materials: BATH, electrodes: { left, right: GROUND } }, 1);
    expect(mismatch(electrodes.left.potential, [1e-4 + 0.0503 + (0.1 - 0.2 * 0.0503) / 0.4])).toBeLessThan(1e-5);
  });

  test("is what a spectrum and a mode measure", () => {
    const cell = { materials: BATH, electrodes: { left: { potential: 0.2, capacitance: DIFFUSE }, right: GROUND } };
    expect(mismatch(spectrum(cell, 10).effectiveCapacitance, [0.2 * Math.cosh(2)])).toBeLessThan(1e-5);
    const { rates } = modes({ ...cell, study: { type: "modes", electrode: "left", count: 1 } });
    expect(mismatch(rates, [1e3 / (0.2 * Math.cosh(2))])).toBeLessThan(1e-5);
  });

  test("is what a sweep with no ohmic drop measures, at its start and its vertex too", () => {
    const left = {
      potential: {
        ramps: [
          [0, 0.1],
          [1, 0.3],
          [2, -0.1],
        ],
      },
      capacitance: DIFFUSE,
    };
    const { electrodes } = transient({ species: { X: { on: "left" } }, electrodes: { left } }, 0, 0.5, 1, 1.5);
    const exact = [0.2 * Math.cosh(1), 0.2 * Math.cosh(2), -0.4 * Math.cosh(3), -0.4 * Math.cosh(1)];
    expect(
      mismatch(
        electrodes.left.current,
        exact.map((each) => 0.2 * each),
      ),
    ).toBeLessThan(1e-5);
  });

  test("leaves a floating electrode at the potential of zero charge", () => {
    const left = { current: 0, capacitance: DIFFUSE, zeroCharge: 0.15 };
    const cell = { materials: BATH, electrodes: { left, right: GROUND } };
    expect(
      mismatch([steady(cell).electrodes.left.potential, ...transient(cell, 1).electrodes.left.potential], [0.15, 0.15]),
    ).toBeLessThan(1e-7);
  });

  test("follows a periodic drive", () => {
    const left = { potential: "(0.2 V)*sin(2*pi*t/(1 s))", capacitance: DIFFUSE };
    const result = periodic({
      tolerance: 1e-3,
      species: { X: { on: "left" } },
      electrodes: { left },
      study: { type: "periodic", period: 1, times: [0.1, 0.5] },
    });
    const exact = [0.1, 0.5].map(
      (t) => 0.08 * Math.PI * Math.cos(2 * Math.PI * t) * Math.cosh(2 * Math.sin(2 * Math.PI * t)),
    );
    expect(mismatch(result.electrodes.left.current, exact)).toBeLessThan(1e-3);
  });

  test("fills a porous region", () => {
    const materials = { bath: { conductivity: 1e3, porous: { conductivity: 1e3, area: 1e3, capacitance: DIFFUSE } } };
    const electrodes = { left: { current: 1e-3, contact: "matrix" }, right: GROUND };
    expect(
      mismatch(transient({ materials, electrodes }, 100).electrodes.left.potential, [0.1 * Math.asinh(5)]),
    ).toBeLessThan(1e-5);
  });

  test("is refused once it is not positive", () => {
    const left = {
      potential: {
        ramps: [
          [0, 0],
          [1, 1],
        ],
      },
      capacitance: "(0.2 F/m2)*(1 - E/(0.5 V))",
    };
    expect(() => transient({ materials: BATH, electrodes: { left, right: GROUND } }, 1)).toThrow(
      /"capacitance" is .* must be positive/,
    );
  });
});

describe("a capacitance that depends on a coverage", () => {
  const capacitance = `(0.4 F/m2)*(1 - 0.5*X/(${SITES} mol/m2))`;

  test("passes a current as the coverage changes at a fixed potential", () => {
    const { left } = transient(
      {
        species: { X: { on: "left", initial: SITES } },
        reactions: [{ on: "left", reactants: ["X"], forward: 2 }],
        electrodes: { left: { potential: 0.5, capacitance, zeroCharge: 0.2 } },
      },
      0,
      0.1,
      1,
    ).electrodes;
    expect(
      mismatch(
        left.current,
        [0, 0.1, 1].map((t) => 0.3 * 0.4 * Math.exp(-2 * t)),
      ),
    ).toBeLessThan(1e-5);
    expect(mismatch(left.chargePassed?.slice(2), [0.3 * 0.4 * (1 - 0.5 * Math.exp(-2))])).toBeLessThan(1e-5);
  });

  test("conserves charge on a disk, together with a couple and the potential", () => {
    const disk = {
      potential: {
        ramps: [
          [0, 0],
          [0.1, -0.1],
        ],
      },
      kinetics: { ...COUPLE, k0: 100 },
      capacitance: `${DIFFUSE}*(1 + R/(${SITES} mol/m2))`,
    };
    const cell = {
      geometry: DISK,
      tolerance: 1e-3,
      materials: BATH,
      species: monolayer("disk", 0.5),
      electrodes: { disk },
    };
    const { chargePassed, area } = transient(cell, 3).electrodes.disk;
    const reduced = 1 / (1 + Math.exp(-0.1 / VT));
    expect(
      mismatch(chargePassed, [-area * (F * SITES * (reduced - 0.5) + 0.02 * Math.sinh(1) * (1 + reduced))]),
    ).toBeLessThan(1e-3);
  });

  test("may not read that of another surface", () => {
    const cell = { species: { X: { on: "right" } }, electrodes: { left: { potential: 0, capacitance } } };
    expect(() => steady(cell)).toThrow(/adsorbed on "right"/);
  });
});

import { describe, test } from "vitest";
import { AREA, CDL, disk, diskLaw, expectClose, FARADS, OHMS, slab, TIMES, transient } from "./cells.ts";

describe("a constant-phase element", () => {
  const capacitance = { Q: 5, alpha: 0.5 };
  const exact = (t) => OHMS + (2 * Math.sqrt(t / Math.PI)) / (5 * AREA);
  test("charges as a power of time", () => {
    expectClose(slab({ capacitance, current: 1 }, transient(TIMES)).electrodes.we.potential, TIMES.map(exact), 1e-6);
  });

  test("works beside a plain capacitor, and under an expression", () => {
    const mixed = slab({ capacitance, current: 1 }, transient(TIMES), { ce: { capacitance: CDL, potential: 0 } });
    expectClose(
      mixed.electrodes.we.potential,
      TIMES.map((t) => exact(t) + t / FARADS),
      mixed.errorEstimate,
    );
    const driven = slab({ capacitance, current: "1 A/s * t" }, transient(TIMES));
    expectClose(
      driven.electrodes.we.potential,
      TIMES.map((t) => t * (OHMS + (2 / 3) * (exact(t) - OHMS))),
      driven.errorEstimate,
    );
  });

  test.each([0.6, 0.98])("of alpha %f is stepped to the superposed answer on a disk", (alpha) => {
    const current = {
      before: 1e-3,
      steps: [
        [0, 1e-3],
        [1e-4, 0],
      ],
    };
    const [summed, stepped] = [diskLaw(1), { law: "formula", i: "eta/(1e-3 ohm m2)" }].map(
      (kinetics) =>
        disk({ kinetics, capacitance: { Q: 1, alpha }, current }, transient([0, 1e-4, 1.1e-4, 1e-3, 1]), {
          tolerance: 1e-3,
        }).electrodes.we,
    );
    for (const key of ["potential", "anodicCurrent"]) expectClose(stepped[key], summed[key], 1e-3);
  });
});

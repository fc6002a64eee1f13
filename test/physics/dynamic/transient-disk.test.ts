import { describe, expect, test } from "vitest";
import { diskSeries } from "../../../cases/benchmarks/disk-series/index.ts";
import { CDL, DISK_AREA, DISK_OHMS, DISK_TIME, disk, diskLaw, expectClose, transient } from "./cells.ts";

describe("on a disk", () => {
  const pulse = {
    steps: [
      [0, 1e-3],
      [DISK_TIME, 0],
    ],
  };
  const probes = { centre: [0, 0], rim: [1, 0], axis: [0, 1] };
  const times = [0, 0.01, 0.5, 1, 1.001, 1.3, 4].map((t) => t * DISK_TIME);

  test("stepping agrees with superposition, and eddies outlast the interruption", () => {
    const laws = [diskLaw(1), { law: "formula", i: "eta/(1e-3 ohm m2)" }];
    const [summed, stepped] = laws.map((kinetics) =>
      disk({ kinetics, capacitance: CDL, current: pulse }, transient(times), { probes }),
    );
    for (const key of ["potential", "anodicCurrent"])
      expectClose(stepped.electrodes.we[key], summed.electrodes.we[key], 2e-4);
    expectClose(stepped.probes.centre.currentDensity, summed.probes.centre.currentDensity, 2e-4, 1e-3 / DISK_AREA);
    expectClose([summed.probes.centre.currentDensity[0]], [0.5e-3 / DISK_AREA], 2e-4);
    expect(summed.probes.rim.currentDensity.map((value) => value === null)).toEqual([
      true,
      false,
      false,
      true,
      false,
      false,
      false,
    ]);
    expect(summed.warnings.join()).toMatch(/"rim" is infinite at the moment of a switch/);
    expect(summed.electrodes.we.anodicCurrent[4]).toBeGreaterThan(5e-5);
    expect(Math.abs(summed.electrodes.we.current[4])).toBeLessThan(1e-10);
  });

  test.each([1e-5, 1e-6, 1e-7])("on a switch the centre carries half the mean density, to %d", (tolerance) => {
    const steps = [0, 0.01].map((t, k) => [t * DISK_TIME, k === 0 ? 1e-3 : 0]);
    const we = { kinetics: diskLaw(1e-6), capacitance: CDL, current: { steps } };
    const asked = [0, 0.01 * (1 - 1e-12), 0.01, 0.011, 0.1, 10].map((t) => t * DISK_TIME);
    const { probes, errorEstimate } = disk(we, transient(asked), { probes: { centre: [0, 0] }, tolerance });
    const [first, before, after] = probes.centre.currentDensity;
    const half = 0.5e-3 / DISK_AREA;
    expectClose([first, before - after], [half, half], 2 * errorEstimate, 1e-3 / DISK_AREA);
  });

  test("a local charging current is as good as the estimate, though a lead dwarfs the potentials behind it", () => {
    const laws = [diskLaw(0.01), { law: "formula", i: "eta/(0.1 ohm m2)" }];
    const we = { capacitance: CDL, current: pulse, series: { resistance: 1e5 } };
    const [summed, stepped] = laws.map((kinetics, k) =>
      disk({ ...we, kinetics }, transient([0.3, 0.9, 1.3, 2].map((t) => t * DISK_TIME)), {
        probes: { outer: [0.9, 0] },
        tolerance: [1e-5, 1e-3][k],
      }),
    );
    const [found, exact] = [stepped, summed].map(({ probes }) => probes.outer.currentDensity);
    expectClose(found, exact, stepped.errorEstimate, 1e-3 / DISK_AREA);
  });

  test("thousands of times give what a few of them do", () => {
    const we = { kinetics: diskLaw(1), capacitance: CDL, current: pulse };
    const many = disk(we, transient({ from: 0, to: 4 * DISK_TIME, count: 4001 }), { probes });
    const few = disk(we, transient(times), { probes });
    const pick = (series) => times.map((t) => series[Math.round((1000 * t) / DISK_TIME)]);
    for (const key of ["potential", "anodicCurrent"])
      expectClose(pick(many.electrodes.we[key]), few.electrodes.we[key], 1e-4);
    const { metal } = diskSeries(1);
    const exact = many.times.map((t, k) =>
      k < 1000 ? metal.charging(t / DISK_TIME) : metal.decay((k - 1000) / 1000, 1),
    );
    expectClose(
      many.electrodes.we.potential,
      exact.map((value) => value * 1e-3 * DISK_OHMS),
      many.errorEstimate,
    );
  });

  test("1e-8 is met", () => {
    const { electrodes, errorEstimate } = disk(
      { kinetics: diskLaw(1), capacitance: CDL, current: 1e-3 },
      transient(times),
      { tolerance: 1e-8 },
    );
    expectClose(
      electrodes.we.potential,
      times.map((t) => 1e-3 * DISK_OHMS * diskSeries(1).metal.charging(t / DISK_TIME)),
      errorEstimate,
    );
  });
});

import { describe, expect, test } from "vitest";
import { diskSeries } from "../../../cases/benchmarks/disk-series/index.ts";
import {
  AREA,
  BUTLER_VOLMER,
  CDL,
  DISK_AREA,
  DISK_OHMS,
  DISK_TIME,
  disk,
  expectClose,
  FARADS,
  LINEAR,
  OHMS,
  slab,
  THERMAL,
  TIMES,
  transient,
} from "./cells.ts";

const randles = { kinetics: LINEAR, capacitance: CDL };
const TAU = 40 * FARADS;
/** The slab's potential per ampere of a step, and per A/s of a ramp. */
const step = (t) => (t < 0 ? 0 : OHMS - 40 * Math.expm1(-t / TAU));
const ramp = (t) => (t < 0 ? 0 : 50 * t + 40 * TAU * Math.expm1(-t / TAU));

describe("drives on a circuit", () => {
  const omega = 2000;
  const sine = (t) =>
    OHMS * Math.sin(omega * t) +
    (40 * (Math.sin(omega * t) - omega * TAU * (Math.cos(omega * t) - Math.exp(-t / TAU)))) / (1 + (omega * TAU) ** 2);
  test.each([
    ["a constant", 1, step],
    [
      "steps, read on their switches",
      {
        steps: [
          [0, 1],
          [1e-3, -1],
          [1e-2, 0],
        ],
      },
      (t) => step(t) - 2 * step(t - 1e-3) + step(t - 1e-2),
    ],
    ["a late first step", { steps: [[1e-3, 1]] }, (t) => step(t - 1e-3)],
    [
      "ramps",
      {
        ramps: [
          [0, 0],
          [2e-3, 1],
        ],
      },
      (t) => 500 * (ramp(t) - ramp(t - 2e-3)),
    ],
    [
      "a cycle",
      { cycle: { start: 0, vertices: [1, 0], rate: 200, cycles: 1 } },
      (t) => 200 * (ramp(t) - 2 * ramp(t - 5e-3)),
    ],
    ["an expression", "1 A * sin(t/(0.5 ms))", sine],
    ["before", { before: 1, steps: [[0, 0]] }, (t) => 50 - step(t)],
  ])("%s", (_, current, exact) => {
    const { electrodes, errorEstimate } = slab({ ...randles, current }, transient(TIMES));
    expectClose(electrodes.we.potential, TIMES.map(exact), errorEstimate);
  });

  test("a potential step decays through both resistances, over ten decades", () => {
    const { electrodes, times, probes } = slab(
      { ...randles, potential: 1 },
      transient({ from: 1e-9, to: 10, perDecade: 2 }),
    );
    const exact = times.map((t) => 0.02 + 0.08 * Math.exp(-t / (8 * FARADS)));
    expectClose(electrodes.we.current, exact, 1e-6);
    expectClose(
      probes.face.currentDensity,
      exact.map((current) => current / AREA),
      1e-6,
    );
  });

  test("only t = 0, a cell that stores nothing and one that is not driven", () => {
    expectClose(slab({ ...randles, current: 1 }, transient([0])).electrodes.we.potential, [OHMS], 1e-6);
    const ramps = [
      [0, 0],
      [1, 1],
    ];
    expectClose(
      slab({ kinetics: LINEAR, current: { ramps } }, transient([0, 0.5, 2])).electrodes.we.potential,
      [0, 25, 50],
      1e-6,
    );
    for (const kinetics of [LINEAR, BUTLER_VOLMER]) {
      const resting = slab({ kinetics: { ...kinetics, equilibrium: 0.3 }, capacitance: CDL }, transient(TIMES));
      expectClose(
        resting.electrodes.we.potential,
        TIMES.map(() => 0.3),
        1e-9,
      );
    }
  });

  test("a very short edge or pulse is still right long after", () => {
    const study = transient({ from: 1e-6, to: 1e3, perDecade: 30 });
    const edge = slab(
      {
        ...randles,
        current: {
          ramps: [
            [0, 0],
            [1e-9, 1],
          ],
        },
      },
      study,
    );
    expectClose(
      edge.electrodes.we.potential,
      edge.times.map((t) => step(t - 5e-10)),
      edge.errorEstimate,
    );
    const pulse = slab(
      {
        capacitance: CDL,
        current: {
          steps: [
            [0, 1],
            [1e-7, 0],
          ],
        },
      },
      study,
    );
    expectClose(
      pulse.electrodes.we.potential,
      pulse.times.map(() => 1e-7 / FARADS),
      pulse.errorEstimate,
    );
  });

  test.each([1e-2, 1e-4, 1e-6])("the estimate covers the jumps of a formula, at a tolerance of %s", (tolerance) => {
    const current = "0.5 A * (sign(t - 0.371 s) - sign(t - 0.372 s))";
    const result = slab({ capacitance: CDL, current }, transient([0.3715, 1]), { tolerance });
    const [during, after] = result.electrodes.we.potential;
    expect(during).toBeGreaterThan(after / 2);
    expect(Math.abs(after - 1e-3 / FARADS)).toBeLessThan(result.errorEstimate * Math.max(during, after));
  });

  test("a narrow pulse in a formula is not stepped over", () => {
    const current = "0.5 A * (sign(t - 0.371 s) - sign(t - 0.372 s))";
    expectClose(
      slab({ capacitance: CDL, current }, transient([1]), { tolerance: 1e-4 }).electrodes.we.potential,
      [1e-3 / FARADS],
      1e-4,
    );
  });

  test("times long after all has died away give zero", () => {
    const { electrodes } = slab({ capacitance: CDL, potential: 1 }, transient([1, 10]));
    expectClose(electrodes.we.current, [0, 0], 1e-6, 1 / OHMS);
  });

  test("a train of many pulses", () => {
    const steps = Array.from({ length: 400 }, (_, k) => [k * 1e-4, 1 - (k % 2)]);
    const { electrodes, times } = slab(
      { ...randles, current: { steps } },
      transient({ from: 3e-5, to: 0.03993, count: 400 }),
      { tolerance: 1e-4 },
    );
    const exact = times.map((t) => steps.reduce((sum, [at], k) => sum + (-1) ** k * step(t - at), 0));
    expectClose(electrodes.we.potential, exact, 1e-4);
  });
});

describe("wiring", () => {
  test("two blocking electrodes driven by currents alone", () => {
    const { electrodes, warnings } = slab({ capacitance: CDL, current: 1e-3 }, transient(TIMES), {
      ce: { capacitance: CDL, current: -1e-3 },
    });
    const cell = TIMES.map((_, k) => electrodes.we.potential[k] - electrodes.ce.potential[k]);
    expectClose(
      cell,
      TIMES.map((t) => 1e-3 * (OHMS + (2 * t) / FARADS)),
      1e-6,
    );
    expect(warnings.join()).toMatch(/taken as zero/);
  });

  test("a potentiostat charges through the uncompensated resistance", () => {
    const we = { capacitance: CDL, potential: 0.1, reference: "tip", counter: "ce" };
    const { electrodes } = slab(we, transient(TIMES), { ce: { kinetics: BUTLER_VOLMER, capacitance: CDL } });
    const exact = TIMES.map((t) => 0.04 * Math.exp(-t / (2.5 * FARADS)));
    expectClose(electrodes.we.current, exact, 1e-6);
    expectClose(
      electrodes.ce.current,
      exact.map((current) => -current),
      1e-6,
    );
  });

  test("a galvanic couple starts from rest and discharges through its link", () => {
    const we = { kinetics: { ...LINEAR, equilibrium: -0.8 }, capacitance: CDL };
    const { electrodes } = slab(we, transient(TIMES), { ce: {}, circuit: [{ between: ["we", "ce"], resistance: 30 }] });
    expectClose(
      electrodes.we.current,
      TIMES.map((t) => 0.01 + 0.01 * Math.exp(-t / (20 * FARADS))),
      1e-6,
    );
  });

  test("a lead with inductance rings", () => {
    const inductance = 0.02;
    const decay = 12 / (2 * inductance);
    const omega = Math.sqrt(1 / (inductance * FARADS) - decay ** 2);
    const { electrodes } = slab(
      { capacitance: CDL, potential: 1, series: { resistance: 2, inductance } },
      transient(TIMES),
    );
    expectClose(
      electrodes.we.current,
      TIMES.map((t) => (Math.exp(-decay * t) * Math.sin(omega * t)) / (omega * inductance)),
      1e-6,
    );
  });

  test("under a current, a lead adds L dI/dt and its impulse is left out", () => {
    const current = {
      ramps: [
        [0, 1],
        [2e-3, 2],
      ],
    };
    const { electrodes } = slab({ ...randles, current, series: { inductance: 1e-3 } }, transient(TIMES));
    const exact = TIMES.map((t) => step(t) + 500 * (ramp(t) - ramp(t - 2e-3)) + (t < 2e-3 ? 0.5 : 0));
    expectClose(electrodes.we.potential, exact, 1e-6);
  });
});

describe("nonlinear electrodes", () => {
  const tafel = { kinetics: { law: "tafel", i0: 1, alphaA: 0.5 }, capacitance: CDL };
  test("a Tafel electrode decays as the logarithm of time after an interruption", () => {
    const times = [0, 1e-5, 1e-3, 1, 1e3];
    const { electrodes } = slab({ ...tafel, current: { before: 0.01, steps: [[0, 0]] } }, transient(times));
    const slope = 2 * THERMAL;
    expectClose(
      electrodes.we.potential,
      times.map((t) => -slope * Math.log(0.01 + t / (slope * CDL))),
      2e-6,
    );
  });

  test("a Tafel electrode starts charged to its potential, and under a current needs before", () => {
    const { electrodes } = slab({ ...tafel, potential: 0.2 }, transient([0, 1]));
    const steady = slab({ ...tafel, potential: 0.2 }, { type: "steady" }).electrodes.we.current;
    expectClose(electrodes.we.current, [0, steady], 1e-6);
    expect(() => slab({ ...tafel, current: 0.01 }, transient([0, 1]))).toThrow(/no rest potential.*"before"/);
  });

  test.each([{ potential: 2 }, { current: -0.05 }])("a large step of %o ends at the steady state", (drive) => {
    const we = { kinetics: { ...BUTLER_VOLMER, i0: 1e-3 }, capacitance: CDL, ...drive };
    const [late, steady] = [transient([0, 1e-4, 1]), { type: "steady" }].map((study) => disk(we, study).electrodes.we);
    expectClose([late.potential[2]], [steady.potential], 2e-4);
    expectClose([late.current[2]], [steady.current], 2e-4, Math.abs(late.current[0]));
    expectClose([late.potential[0] / late.current[0]], [DISK_OHMS], 2e-4);
  });

  test("a small step is the linear one", () => {
    const times = [0, 1e-3, 0.1, 1, 10];
    const kinetics = { ...BUTLER_VOLMER, i0: THERMAL / 1e-3 };
    const { electrodes, errorEstimate } = disk(
      { kinetics, capacitance: CDL, current: 1e-8 },
      transient(times.map((t) => t * DISK_TIME)),
    );
    expectClose(
      electrodes.we.potential,
      times.map((t) => 1e-8 * DISK_OHMS * diskSeries(1).metal.charging(t)),
      errorEstimate,
    );
  });

  test("the charge fed in has reacted or is stored", () => {
    const we = {
      kinetics: { ...BUTLER_VOLMER, name: "main" },
      capacitance: CDL,
      current: {
        steps: [
          [0, 3e-4],
          [2e-3, 0],
        ],
      },
    };
    const { electrodes, times } = disk(we, transient({ from: 0, to: 0.02, count: 2001 }));
    const { reactions, potential } = electrodes.we;
    const reacted = times.reduce((sum, _, k) => sum + 1e-5 * reactions.main.current[k] * (k % 2000 ? 1 : 0.5), 0);
    expectClose([reacted + CDL * DISK_AREA * potential[2000]], [6e-7], 3e-4);
    expect(potential.slice(200).every((value, k, all) => k === 0 || value < all[k - 1])).toBe(true);
  });
});

test("an equilibrium and a capacitance that vary: each place starts at its own rest", () => {
  const we = { kinetics: { ...LINEAR, equilibrium: "0.1 V * cos(pi*y/(1 cm))" }, capacitance: CDL };
  const { probes } = slab(we, transient(TIMES), { probes: { end: [0, 0] }, tolerance: 1e-5 });
  const admittance = (10 * Math.PI) / 0.01 / Math.tanh(Math.PI);
  const settled = 250 / (admittance + 250);
  const exact = TIMES.map((t) => -0.1 * (settled + (1 - settled) * Math.exp(-((admittance + 250) * t) / CDL)));
  expectClose(probes.end.potential, exact, 2e-5);
  const uneven = slab(
    { capacitance: "0.5 F/m2 * (1 + y/(1 cm))", potential: { steps: [[0, 1]] } },
    transient({ from: 0, to: 0.012, count: 1201 }),
    { tolerance: 1e-4 },
  );
  const charge = uneven.electrodes.we.current.reduce((sum, current, k) => sum + 1e-5 * current * (k ? 1 : 0.5), 0);
  expectClose([charge], [1.5 * FARADS], 3e-4);
});

test("finite differences run a transient", () => {
  const { electrodes } = slab({ ...randles, current: 1 }, transient(TIMES), { method: "fd", tolerance: 1e-5 });
  expectClose(electrodes.we.potential, TIMES.map(step), 1e-5);
});

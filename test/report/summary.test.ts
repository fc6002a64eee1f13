import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writer } from "../../report/digits.ts";
import { summarise } from "../../report/summary.ts";

const electrode = (potential, current, rest = {}) => ({
  potential,
  current,
  area: 1.9635e-5,
  anodicCurrent: current,
  reactions: {},
  ...rest,
});
const steady = {
  format: 1,
  study: "steady",
  unknowns: 812,
  errorEstimate: 3e-6,
  warnings: [],
  electrodes: { disk: electrode(0.0923456789, 1e-3) },
  openBoundary: { current: -1e-3 },
  probes: { rim: { potential: 0.00123456789, currentDensity: null }, tip: { potential: 1e-12 } },
};

describe("digits", () => {
  test.each([
    [1.23456789e-3, 1e-3, 3e-4, "1.235 mV"],
    [1.23456789e-3, 1e-3, 3e-8, "1.2345679 mV"],
    [5.00123456, 1e-3, 3e-4, "5.001235 V"],
    [0.1 + 0.2, 0.3, 0, "300 mV"],
    [-1e-9, 1, 1e-4, "0 V"],
    [0.94, 1, 0.2, "940 mV"],
    [0, 0, 0, "0 V"],
  ])("%d on a scale of %d, good to %d, is %s", (value, scale, estimate, text) => {
    expect(writer("V", scale, estimate)(value)).toBe(text);
  });

  test("rounding moves a value by no more than ten times its error", () => {
    const share = fc.double({ min: -1, max: 1, noNaN: true });
    const property = fc.property(share, fc.integer({ min: -12, max: 6 }), fc.integer({ min: 1, max: 9 }), (x, e, d) => {
      const [scale, estimate] = [2 * 10 ** e, 10 ** -d];
      return Math.abs(Number(writer("", scale, estimate)(x * scale)) - x * scale) <= 10 * estimate * scale;
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("the summary", () => {
  test("of a steady state", () => {
    expect(summarise(steady, "Disk").split("\n")).toEqual([
      "Disk",
      "",
      "electrode   potential  current        area",
      "disk        92.346 mV     1 mA  0.1963 cm²",
      "(far away)               -1 mA",
      "",
      "probe  potential  current density",
      "rim     1.235 mV         singular",
      "tip          0 V",
      "",
      "Estimated relative error 3.0e-6, with 812 unknowns.",
    ]);
  });

  test("shows partial currents, growth and the anodic part of a bipolar electrode", () => {
    const reactions = { zinc: { current: 2e-3, growthRate: -1e-9 } };
    const text = summarise({ ...steady, electrodes: { rod: electrode(1, 1e-19, { anodicCurrent: 2e-3, reactions }) } });
    expect(text).toMatch(/rod +1 V +0 A +2 mA .*\n {2}zinc +2 mA +-3.6 µm\/h/);
  });

  test("keeps a name with control characters on its row", () => {
    expect(summarise({ ...steady, probes: { "a\n\u001b[2J": { potential: 1 } } })).toContain("a\\x0a\\x1b[2J");
  });

  test("of a long transient keeps its first and last times", () => {
    const times = Array.from({ length: 200_000 }, (_, k) => k * 1e-3);
    const electrodes = { disk: electrode(times, times) };
    const lines = summarise({ ...steady, study: "transient", times, electrodes, probes: {} }).split("\n");
    expect(lines[1]).toMatch(/^ +0 s +0 V +0 A$/);
    expect(lines.at(-4)).toMatch(/^199.999 s +199.999 V +199.999 A$/);
    expect(lines.at(-3)).toBe("(31 of 200000 rows; --json gives them all)");
  });

  test("of an impedance gives modulus and phase", () => {
    const text = summarise({ ...steady, study: "impedance", frequencies: [1e3], impedance: { re: [3e3], im: [-4e3] } });
    expect(text).toMatch(/1 kHz +3 kΩ +-4 kΩ +5 kΩ +-53.13 °/);
  });

  test("of modes gives time constants", () => {
    expect(summarise({ ...steady, study: "modes", rates: [0, 2500] })).toMatch(/0 +never decays\n +2 +2500 +400 µs/);
  });
});

test("the rounding of a cell at rest is no current", () => {
  expect([1.5e-69, 1.5e-18].map((current) => writer("A", current, 1e-2)(current))).toEqual([
    "0 A",
    expect.stringMatching(/^1.5/),
  ]);
});

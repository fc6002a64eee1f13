import { describe, expect, test } from "vitest";
import { fit as fitCase, readMeasurement, solve, sweep } from "../../../api/index.ts";
import { summarise } from "../../../report/summary.ts";
import { box } from "../species/cells.ts";

/** A resistance of 100 Ω in series with 5 mF, on an area of 1e-3 m². */
const [R, C, AREA] = [100, 5e-3, 1e-3];
const times = [0.85, 1.33];
const cell = (floor, more = {}) => ({
  geometry: box(),
  materials: { bath: { conductivity: 0.01 } },
  electrodes: { floor: { capacitance: 5, ...floor }, top: { potential: 0 } },
  study: { type: "transient", times },
  ...more,
});
const reading = (text) => ({ readFile: () => new TextEncoder().encode(text) });

function midpoint(f, from, to, count) {
  const h = (to - from) / count;
  return Array.from({ length: count }, (_, k) => h * f(from + (k + 0.5) * h)).reduce((sum, part) => sum + part);
}

/** Holds a result against the circuit's own answer. `convolve` integrates the drive times a function of time, up to t. */
function expectExact(result, kind, driveAt, convolve) {
  const key = kind === "potential" ? "current" : "potential";
  const exact = (t) =>
    kind === "potential"
      ? (driveAt(t) - convolve((s) => Math.exp((s - t) / (R * C)), t) / (R * C)) / R
      : (kind === "current" ? 1 : AREA) * (R * driveAt(t) + convolve(() => 1, t) / C);
  const allowed = (result.errorEstimate + 1e-8) * result.scales.electrodes.floor[key];
  for (const [k, t] of times.entries())
    expect(Math.abs(result.electrodes.floor[key][k] - exact(t))).toBeLessThan(allowed);
}

describe.each([
  ["current", "current", "A"],
  ["currentDensity", "current density", "A/m2"],
  ["potential", "potential", "V"],
])("a %s follows", (kind, heading, unit) => {
  const pulses = [
    [0.3, 1],
    [0.1, -4],
  ];
  const train = (t) => (t % 0.4 < 0.3 ? 1 : -4);
  test.each([
    ["pulses", { pulses }, train],
    ["two cycles of pulses", { pulses, count: 2 }, (t) => (t < 0.8 ? train(t) : 0)],
    ["a file", { file: "drive.csv" }, (t) => (t < 1 ? 2 * t : 1 - (t - 1))],
    ["a train written with floor", `(1 ${unit})*(t/(0.4 s) - floor(t/(0.4 s)) < 0.25)`, (t) => Number(t % 0.4 < 0.1)],
    ["a function", (t) => Number(t > 0.5 && t < 0.6), (t) => Number(t > 0.5 && t < 0.6)],
  ])("%s", (_, drive, at) => {
    const file = reading(`time (ms),${heading} (${unit})\n0,0\n1000,2\n1000,1\n2000,0\n`);
    const convolve = (kernel, t) => midpoint((s) => at(s) * kernel(s), 0, t, Math.round(2e4 * t));
    expectExact(solve(cell({ [kind]: drive }), file), kind, at, convolve);
  });
});

// The estimates of the steps up such a pulse cancel those of the steps down it.
describe.each([
  ["exp(-U^2)", (u) => Math.exp(-u * u)],
  ["(tanh(U + 3) - tanh(U - 3))", (u) => Math.tanh(u + 3) - Math.tanh(u - 3)],
  ["exp(-U^2)*cos(2*U)", (u) => Math.exp(-u * u) * Math.cos(2 * u)],
])("the estimate holds after the smooth pulse %s", (formula, shape) => {
  test.each([
    ["potential", "V", 2e-3, 1e-6],
    ["potential", "V", 1e-6, 7e-4],
    ["current", "A", 2e-5, 1e-4],
  ])("of %s in %s, %d s wide, at %d", (kind, unit, width, tolerance) => {
    const drive = `(0.1 ${unit})*${formula.replaceAll("U", `((t - 0.7 s)/(${width} s))`)}`;
    const convolve = (kernel) => 0.1 * width * midpoint((u) => shape(u) * kernel(0.7 + u * width), -25, 25, 800);
    expectExact(solve(cell({ [kind]: drive }, { tolerance })), kind, () => 0, convolve);
  });
});

describe("what the case imposes is reported exactly", () => {
  test.each([
    [{ cycle: { start: 0, vertices: [1e-3, -1e-3], rate: 4, cycles: 1000 } }, [0.9995, 1]],
    ["1 mA*sin(2*pi*10 Hz*t)", [0.95, 1]],
  ])("a current that crosses zero is 0, and not its rounding: %j", (current, at) => {
    const result = solve(cell({ current }, { study: { type: "transient", times: at } }));
    expect(result.electrodes.floor.current).toEqual([0, 0]);
    expect(summarise(result)).not.toMatch(/[pfa]A/);
  });

  test("a small current after a large one is shown", () => {
    const steps = [
      [0, 1],
      [1, 1.25e-12],
    ];
    expect(summarise(solve(cell({ current: { steps } })))).toMatch(/1.33 s .* 1.25 pA/);
  });
});

describe("a parameter of a train of pulses", () => {
  const pulses = [
    [0.3, 0],
    ["width", "height"],
  ];
  const spec = cell({ current: { pulses, count: 2 } }, { parameters: { width: "100 ms", height: "1 mA" } });

  test("is swept and differentiated", () => {
    const { runs } = sweep(spec, { vary: { height: [1e-3, 3e-3] }, sensitivities: ["width"] });
    for (const { parameters, result, sensitivities } of runs) {
      expect(result.electrodes.floor.potential[1]).toBeCloseTo((2 * 0.1 * parameters.height) / C, 5);
      expect(sensitivities.width.electrodes.floor.potential[1]).toBeCloseTo((2 * parameters.height) / C, 3);
    }
  });

  test("is fitted", () => {
    const at = Array.from({ length: 12 }, (_, k) => 0.55 + 0.1 * k);
    const rows = at.map((t) => `${t},${t > 0.8 ? 0.1 : t > 0.7 ? 0.25 + 0.05 + (2.5e-3 * (t - 0.7)) / C : 0.05}`);
    const data = readMeasurement(new TextEncoder().encode(["time (s),potential (V)", ...rows].join("\n")));
    expect(fitCase(spec, data, { free: ["height"] }).parameters.height.value).toBeCloseTo(2.5e-3, 7);
  });
});

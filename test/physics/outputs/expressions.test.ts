import { describe, expect, test } from "vitest";
import { inspect, solve } from "../../../api/index.ts";
import { AREA, CAPACITANCE, disk, expectOutputs, KAPPA, LENGTH, RADIUS, RT, randles } from "./cells.ts";

const [OHMIC, TRANSFER, TAU] = [LENGTH / (KAPPA * AREA), RT / AREA, RT * CAPACITANCE];
const axisPotential = (z) => (2 / Math.PI) * Math.atan(RADIUS / z);

describe("expressions of results", () => {
  test("read electrodes, parameters and one another, in any order, with their units", () => {
    const outputs = { scaled: "resistance*k*r0", resistance: "disk.potential/electrodes.disk.current", two: 2 };
    const spec = disk({ current: "1 mA" }, { parameters: { k: "5 S/m", r0: "1 mm" }, outputs });
    const result = expectOutputs(spec, { resistance: 1 / (4 * KAPPA * RADIUS), scaled: 1 / 4, two: 2 });
    expect(Object.entries(result.outputUnits)).toEqual([
      ["scaled", ""],
      ["resistance", "Ω"],
      ["two", ""],
    ]);
    expect(result.outputs.resistance).toBe(result.electrodes.disk.potential / 1e-3);
    expect(inspect(spec).outputs.resistance).toEqual({ unit: "Ω" });
  });

  test("a small difference is accurate relative to itself", () => {
    const [near, far] = [RADIUS, 1.0001 * RADIUS];
    const rest = { probes: { a: [0, near], b: [0, far] }, outputs: { step: "a.potential - b.potential" } };
    const result = expectOutputs(disk({ potential: 1 }, rest), { step: axisPotential(near) - axisPotential(far) });
    expect(result.scales.outputs.step).toBeLessThan(1e-4);
  });

  test.each(["steady", "transient"])("an output that is zero is judged by its terms in a %s study", (type) => {
    const study = type === "steady" ? { type } : { type, times: [TAU, 3 * TAU] };
    const outputs = { balance: "left.current + right.current", miss: "2*middle.potential - left.current*4 ohm" };
    const result = solve(randles({ current: 1e-3 }, { study, outputs }));
    expect(Math.max(...[result.outputs.balance].flat().map(Math.abs))).toBeLessThan(1e-10);
    expect(Math.max(...[result.outputs.miss].flat().map(Math.abs))).toBeLessThan(1e-9);
    expect(result.scales.outputs.balance).toBeGreaterThan(1e-7);
    expect(result.warnings).toEqual([]);
  });

  test.each(["fem", "fd"])("a transient gives each along its times (%s)", (method) => {
    const times = [0, TAU / 10, TAU, 12 * TAU];
    const outputs = {
      power: "left.potential*left.current",
      left: "if(t > 1 ms, left.current*14 ohm - left.potential, 0)",
      density: "left.current/left.area",
    };
    const voltage = (t) => 1e-3 * (OHMIC + TRANSFER * (1 - Math.exp(-t / TAU)));
    expectOutputs(randles({ current: 1e-3 }, { method, study: { type: "transient", times }, outputs }), {
      power: times.map((t) => 1e-3 * voltage(t)),
      left: [0, 0, 0, 1e-3 * TRANSFER * Math.exp(-12)],
      density: times.map(() => 1e-3 / AREA),
    });
  });

  test("a periodic study averages the expression itself", () => {
    const omega = 1 / TAU;
    const current = `1 mA*sin(${omega}*t/(1 s))`;
    const outputs = { power: "left.potential*left.current", ratio: "mean.power/(1 mA)^2", clock: "t/period" };
    const study = { type: "periodic", times: [0, TAU] };
    const real = OHMIC + TRANSFER / 2;
    const result = expectOutputs(randles({ current }, { study, outputs }), {
      ratio: real / 2,
      clock: [0, 1 / (2 * Math.PI)],
    });
    expect(result.mean.outputs.power / (1e-6 * (real / 2))).toBeCloseTo(1, 4);
  });

  test("a spectrum and modes give those of their steady state, and of their own numbers", () => {
    const frequencies = [10, 1e3, 1e5];
    const outputs = { steady: "left.potential", lag: "-impedance.im/frequency" };
    const lag = frequencies.map((f) => (2 * Math.PI * TAU * TRANSFER) / (1 + (2 * Math.PI * f * TAU) ** 2));
    const spectrum = { type: "impedance", electrode: "left", frequencies };
    expectOutputs(randles({ current: 1e-3 }, { study: spectrum, outputs }), { steady: 1e-3 * (OHMIC + TRANSFER), lag });
    const modes = { type: "modes", electrode: "left", count: 1 };
    const result = expectOutputs(randles({ current: 0 }, { study: modes, outputs: { tau: "1/rates[0]" } }), {
      tau: TAU,
    });
    expect(result.shapes[0]).not.toHaveProperty("outputs");
  });

  test("the other models take expressions of their results", () => {
    const plate = { tab: [[0, 0]], ribs: 1 };
    const spec = {
      model: "plates",
      grid: { columns: 2, rows: 1 },
      positive: plate,
      negative: plate,
      element: { resistance: 2 },
      current: 3,
      study: { type: "transient", times: [1, 2] },
      outputs: { resistance: "loss/cellCurrent", share: "current[0][1]/cellCurrent" },
    };
    expectOutputs(spec, { resistance: [4 / 3, 4 / 3], share: [1 / 3, 1 / 3] });
    expect(() => solve({ ...spec, outputs: { a: { max: "i", over: "tab" } } })).toThrow(/Only a cell has integrals/);
  });

  test("a name that is no word goes in quotes, and a unit gives way to a name with a point", () => {
    const probes = { "my tip": [0], A: [LENGTH / 2], left: [LENGTH / 4] };
    const outputs = { a: "'my tip'.potential", b: "1 V/A.potential", c: "probes.left.potential/left.current" };
    expectOutputs(randles({ current: 1e-3 }, { probes, outputs }), { a: 4e-3, b: 500, c: 3 });
  });
});

describe("bad outputs", () => {
  test.each([
    [{ a: "left.potential + left.current" }, /adds a potential and a current/],
    [{ a: "lfet.current" }, /Did you mean "left"/],
    [{ a: "left.curent" }, /"left" has no "curent". Did you mean "current"/],
    [{ a: "left" }, /as in left.potential/],
    [{ a: "2*b", b: "a + 1" }, /circle: a → b → a/],
    [{ a: "2*k", k: 3 }, /k could mean a parameter or an output/],
    [{ a: "right.potential" }, /electrodes.right.potential or probes.right.potential/],
    [{ a: "t" }, /Only a transient/],
    [{ a: "phi" }, /\{ mean: phi, over: NAME \}/],
    [{ a: "middle.currentDensity" }, /only if it lies on an electrode/],
    [
      { a: "left.potential/electrodes.right.potential" },
      /infinite or has no value.*electrodes.right.potential is zero/,
    ],
    [{ a: "sqrt(-left.current)" }, /infinite or has no value/],
  ])("%j", (outputs, message) => {
    const probes = { middle: [LENGTH / 2], right: [LENGTH] };
    const spec = randles({ current: 1e-3 }, { parameters: { k: 1 }, probes, outputs });
    expect(() => solve(spec)).toThrow(message);
    expect(() => solve(spec)).toThrow(expect.objectContaining({ name: "InputError", path: ["outputs", "a"] }));
  });

  test("one that reads the current density at a rim", () => {
    const rest = { probes: { rim: [RADIUS, 0] }, outputs: { a: "rim.currentDensity > 1 A/m2" } };
    expect(() => solve(disk({ potential: 1 }, rest))).toThrow(/reads rim.currentDensity, which is infinite/);
  });

  test("too many", () => {
    const outputs = Object.fromEntries(Array.from({ length: 201 }, (_, k) => [`a${k}`, 1]));
    expect(() => solve(randles({ current: 1 }, { outputs }))).toThrow(/201 outputs, and the limit is 200/);
  });
});

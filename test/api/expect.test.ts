import { describe, expect, test } from "vitest";
import {
  describeError,
  fit as fitCase,
  InputError,
  inspect,
  parseCase,
  solve,
  sweep,
  verify,
} from "../../api/index.ts";
import { figuresOf } from "../../report/figures/index.ts";
import { summarise } from "../../report/summary.ts";

/** 10 Ω of electrolyte, in series with 40 Ω parallel to 50 µF. */
const RC = {
  parameters: { Rs: "10 ohm", Rt: "40 ohm", Cd: "50 uF", U: "1 V" },
  geometry: { layers: [{ name: "bath", thickness: 1 }] },
  materials: { bath: { conductivity: "1/(Rs*1 m)" } },
  electrodes: {
    left: { potential: "U", kinetics: { law: "linear", resistance: "Rt*1 m2" }, capacitance: "Cd/(1 m2)" },
    right: { potential: 0 },
  },
  probes: { middle: [0.5] },
};
const TIMES = [1e-4, 1e-3, 1e-2];
const STEP = { type: "transient", times: TIMES };
const SPECTRUM = { type: "impedance", electrode: "left", frequencies: [1, 100] };
const current = (t) => (1 + 4 * Math.exp(-2500 * t)) / 50;
const checksOf = (expected, rest = {}, options = {}) => verify({ ...RC, ...rest, expect: expected }, options).checks;
const verdicts = (...all) => checksOf(...all).map(({ passed }) => passed);

describe("numbers", () => {
  test("an error is relative to the expected value, which follows the parameters", () => {
    const [right, wrong] = checksOf(
      { "left.current": "U/(Rs + Rt)", "middle.potential": 0.2 },
      {},
      { set: { Rt: 90 } },
    );
    expect(right).toMatchObject({ expected: expect.closeTo(0.01, 15), unit: "A", tolerance: 1e-4, passed: true });
    expect(wrong).toMatchObject({ computed: expect.closeTo(0.05, 9), error: expect.closeTo(0.75, 9), passed: false });
  });

  test("a reference may have its own accuracy, tolerance and scale", () => {
    const value = 0.0201;
    const passes = (more) => verdicts({ "left.current": { value, ...more } })[0];
    expect(
      [
        {},
        { accuracy: 4.8e-3 },
        { accuracy: 4.9e-3 },
        { tolerance: 4.9e-3 },
        { tolerance: 5e-3 },
        { scale: "2 A" },
      ].map(passes),
    ).toEqual([false, false, true, false, true, true]);
  });

  test("zero is relative to the terms, and what is not zero fails", () => {
    expect(verdicts({ "left.current + right.current": 0, "left.current - right.current": 0 })).toEqual([true, false]);
    expect(verdicts({ "left.current": 0, "right.current": "1 mA" }, {}, { set: { U: 0 } })).toEqual([true, false]);
  });

  test("the result keeps only the case's own outputs", () => {
    const spec = { ...RC, outputs: { r: "U/left.current" }, expect: { r: "Rs + Rt", "right.current": -0.02 } };
    const result = solve(spec);
    const keys = [result.outputs, result.outputUnits, result.scales.outputs, inspect(spec).outputs].map(Object.keys);
    expect(keys).toEqual([["r"], ["r"], ["r"], ["r"]]);
    expect(summarise(result)).toMatch(/^r +50.0+ +50.0+ +Ω .* ok$/m);
    expect(solve({ ...spec, outputs: undefined, expect: { "right.current": -0.02 } })).not.toHaveProperty("outputs");
  });

  test("a solve that fails is a failed check", () => {
    expect(verify({ ...RC, expect: { "left.current": 0.02 } }, { tolerance: 1e-18 })).toMatchObject({
      passed: false,
      checks: [{ quantity: "solve" }],
    });
  });
});

describe("series", () => {
  test.each([
    ["an expression", "U*(1 + Rt/Rs*exp(-t*(1/Rs + 1/Rt)/Cd))/(Rs + Rt)"],
    ["a list", TIMES.map(current)],
    ["a function", ({ t, U }) => U * current(t)],
  ])("%s along the times", (_, value) => {
    const checks = checksOf({ "left.current": value }, { study: STEP });
    expect(checks).toMatchObject(
      TIMES.map((time) => ({ time, passed: true, scale: expect.closeTo(current(1e-4), 12) })),
    );
  });

  test("null leaves a time out, and the scale stays the estimate's", () => {
    const checks = checksOf({ "left.current": [null, 0.05, current(1e-2)] }, { study: STEP });
    expect(checks).toMatchObject([
      { time: 1e-3, passed: false },
      { passed: true, scale: expect.closeTo(current(1e-4), 4) },
    ]);
  });

  test("a long series is one row and one figure", () => {
    const study = { type: "transient", times: { from: 1e-4, to: 1e-2, count: 100 } };
    const result = solve({ ...RC, study, expect: { "left.current": ({ t }) => current(t) + (t > 0.00995 ? 1 : 0) } });
    expect(summarise(result)).toMatch(/left.current at 0.01 s .*FAILED +the worst of 100 checks, of which 1 failed/);
    expect(figuresOf(result).at(-1).title).toBe("left.current beside its exact value");
  });

  const impedance = (f) => {
    const x = 2 * Math.PI * f * 2e-3;
    return { re: 10 + 40 / (1 + x * x), im: (-40 * x) / (1 + x * x) };
  };

  test.each([
    ["impedance", "Rs + 1/(1/Rt + j*omega*Cd)", 4],
    ["impedance", [1, 100].map((f) => Object.values(impedance(f))), 4],
    ["impedance", ({ frequency }) => impedance(frequency), 4],
    ["1/(impedance - Rs)", "1/Rt + j*2*pi*frequency*Cd", 4],
    ["impedance.modulus", "abs(Rs + Rt*(1 + j*omega*Rt*Cd)^-1)", 2],
    ["left.current", 0.02, 1],
  ])("%s in a spectrum, %#", (key, value, count) => {
    expect(verdicts({ [key]: value }, { study: SPECTRUM })).toEqual(Array(count).fill(true));
  });

  test("the sign of the imaginary part counts", () => {
    expect(verdicts({ impedance: "Rs + 1/(1/Rt - j*omega*Cd)" }, { study: SPECTRUM })).toEqual([
      true,
      false,
      true,
      false,
    ]);
  });

  const LAYER = {
    parameters: { L: "1 mm", D: "1e-9 m2/s" },
    geometry: { layers: [{ name: "bath", thickness: "L" }] },
    species: { O: { diffusivity: "D", bulk: 1 } },
  };

  test("the rates of modes", () => {
    const boundaries = { left: { concentration: { O: 1 } }, right: { concentration: { O: 1 } } };
    const { checks } = verify({
      ...LAYER,
      boundaries,
      study: { type: "modes", count: 3 },
      expect: { rates: "D*(mode*pi/L)^2", "rates[1]": "D*(pi/L)^2" },
    });
    expect(checks.map(({ passed }) => passed)).toEqual([true, true, true, false]);
  });

  test("a mode that the cell does not have fails, unless it is left unchecked", () => {
    const study = { type: "modes", electrode: "left", count: 3 };
    expect(verdicts({ rates: [2500, 1e4, null] }, { study })).toEqual([true, false]);
  });

  test("a run that stops early fails", () => {
    const electrodes = { left: { currentDensity: -3, kinetics: { law: "redox", oxidized: "O" } } };
    const { checks } = verify({
      ...LAYER,
      electrodes,
      tolerance: 1e-2,
      study: { type: "transient", times: [0.1, 5] },
      expect: { "left.current": [-3, -3] },
    });
    expect(checks).toMatchObject([{ passed: true }, { key: "stopped.time", passed: false }]);
  });
});

describe("whole fields", () => {
  const SHELL = {
    parameters: { a: "1 mm", b: "2 mm" },
    geometry: {
      coordinates: "axisymmetric",
      regions: {
        bath: {
          outline: [
            ["a", 0],
            ["b", 0],
            { to: [0, "b"], center: [0, 0], name: "outer" },
            [0, "a"],
            { to: ["a", 0], center: [0, 0], clockwise: true, name: "inner" },
          ],
        },
      },
    },
    materials: { bath: { conductivity: 5 } },
    electrodes: { inner: { potential: 1 }, outer: { potential: 0 } },
    expect: { phi: "(1 V)*(b/hypot(x, y) - 1)/(b/a - 1)" },
  };
  const PLATE = {
    geometry: {
      regions: { bath: { outline: [[0, 0], { to: [1, 0], name: "floor" }, [1, 1], { to: [0, 1], name: "top" }] } },
    },
    species: { O: { diffusivity: 1, bulk: 3 } },
    boundaries: { floor: { concentration: { O: 3 } }, top: { flux: { O: "cos(pi*x)" } } },
    expect: { O: ({ x, y }) => 3 + (Math.cos(Math.PI * x) * Math.sinh(Math.PI * y)) / (Math.PI * Math.cosh(Math.PI)) },
  };
  const ratesOf = (spec, mesh) => {
    const [coarse, fine] = [1, 2].map(
      (halvings) => solve({ ...spec, tolerance: 1e-2, mesh: { ...mesh, halvings } }).checks,
    );
    return coarse.map(({ error }, k) => Math.log2(error / fine[k].error));
  };

  describe.each([
    ["between curved electrodes", SHELL, "0.6 mm"],
    ["in a square", PLATE, 0.4],
  ])("%s", (_, spec, size) => {
    test.each([1, 2, 3, 4])("order %d has the rates p + 1 and p", (order) => {
      const [L2, energy] = ratesOf(spec, { size, order });
      expect(Math.abs(L2 - order - 1)).toBeLessThan(0.2);
      expect(Math.abs(energy - order)).toBeLessThan(0.2);
    });
  });

  test("finite differences have the rates 2 and 1", () => {
    const [L2, energy] = ratesOf({ ...PLATE, method: "fd" }, { size: 0.2 });
    expect([L2, energy]).toEqual([expect.closeTo(2, 1), expect.closeTo(1, 1)]);
  });

  test("the squared energy error is the relative error of the conductance", () => {
    const spec = {
      ...SHELL,
      expect: { ...SHELL.expect, "inner.current": "(5 A/m)*2*pi/(1/a - 1/b)" },
      mesh: { size: "0.5 mm", order: 1 },
    };
    const [, energy, conductance] = verify(spec).checks;
    expect(energy.error ** 2 / conductance.error).toBeCloseTo(1, 2);
    expect(conductance).toMatchObject({ passed: false, note: expect.stringContaining("estimated error") });
  });

  test("the right field is solved for until it passes, and one that is slightly off fails", () => {
    const options = { tolerance: 1e-6 };
    expect(verify(SHELL, options).passed).toBe(true);
    const [L2] = verify({ ...SHELL, expect: { phi: `1.00001*${SHELL.expect.phi}` } }, options).checks;
    expect(L2).toMatchObject({ passed: false, error: expect.closeTo(1e-5, 5) });
  });

  test.each(["fem", "fd"])("a field is refined for, though its fluxes are exact on any mesh (%s)", (method) => {
    const top = { flux: { O: "1 + cos(pi*x)" } };
    const O = (at) => PLATE.expect.O(at) - 3 + at.y;
    const spec = {
      ...PLATE,
      method,
      species: { O: { diffusivity: 1 } },
      boundaries: { floor: { concentration: { O: 0 } }, top },
      expect: { O },
    };
    expect(verify(spec, { tolerance: method === "fd" ? 8e-5 : 1e-8 }).passed).toBe(true);
  });

  test("the disk's singular potential passes, within its open boundary", () => {
    const outline = [[0, 0], { to: [1, 0], name: "disk" }, [2, 0], { to: [0, 2], center: [0, 0], open: true }];
    const { checks } = verify({
      geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
      materials: { bath: { conductivity: 1 } },
      electrodes: { disk: { potential: 1 } },
      expect: { phi: "2/pi*asin(min(1, 2/(hypot(x - 1, y) + hypot(x + 1, y))))" },
    });
    expect(checks.map(({ passed }) => passed)).toEqual([true, true]);
  });

  test("a large level does not hide an error in a small rise", () => {
    const heated = (factor) => ({
      geometry: { layers: [{ name: "wall", thickness: 1 }] },
      fields: { u: { unit: "K", initial: 300, diffusion: 1, source: "2*cos(x)" } },
      boundaries: { right: { value: { u: 300 } } },
      expect: { u: `300 + ${factor}*2*(cos(x) - cos(1))` },
    });
    expect([1, 1.001].map((factor) => verify(heated(factor)).passed)).toEqual([true, false]);
  });

  test("a uniform field passes, and a zero one needs a scale", () => {
    expect(verdicts({ phi: 1 }, { electrodes: { left: { potential: 1 }, right: { potential: 1 } } })).toEqual([
      true,
      true,
    ]);
    expect(verdicts({ phi: { value: 0, scale: 1 } }, {}, { set: { U: 0 } })).toEqual([true, true]);
    expect(() => verdicts({ phi: 0 })).toThrow(/scale/);
  });
});

test("each run of a sweep has its checks, and a fit leaves them out", () => {
  const spec = { ...RC, study: SPECTRUM, expect: { impedance: [50, 50] } };
  const { runs } = sweep({ ...RC, expect: { "left.current": 0.02 } }, { vary: { Rt: [40, 50] } });
  expect(runs.map(({ result }) => result.checks[0].passed)).toEqual([true, false]);
  const frequencies = [1, 10, 100, 1000];
  const { impedance } = solve({ ...RC, study: { ...SPECTRUM, frequencies } }, { set: { Rt: 60 } });
  expect(fitCase(spec, { frequencies, impedance }, { free: ["Rt"] }).parameters.Rt.value).toBeCloseTo(60, 2);
});

test.each([
  [{}, undefined, /expects nothing/],
  [{ "left.current": "1 V" }, undefined, /expect\["left.current"\]: .*expected a current/],
  [{ "left.current": { value: 1, scale: "1 V" } }, undefined, /scale: .*expected a current/],
  [{ "left.current": { value: 1, tolerance: 5 } }, undefined, /between 0 and 1/],
  [{ "left.current": { value: 1, accuracy: -1 } }, undefined, /accuracy: .*at least 0/],
  [{ "left.current": { valeu: 1 } }, undefined, /Did you mean "value"/],
  [{ "lfet.current": 1 }, undefined, /Did you mean "left"/],
  [{ "left.current": "right.current" }, undefined, /"right" is not a parameter/],
  [{ "left.current": "t*1 A/s" }, undefined, /"t" is not a parameter/],
  [{ "left.current": [1, 2] }, undefined, /single number/],
  [{ "left.current": [1, 2] }, STEP, /2 entries, and the study has 3 times/],
  [{ "left.current": [null, null, null] }, STEP, /checks nothing/],
  [{ "left.current": [1, 2, 3] }, { ...STEP, until: { "left.current": 0.05 } }, /"until"/],
  [{ "left.current": "1/(t - 1e-3)" }, STEP, /not a finite number at t = 1 ms/],
  [{ "left.current": "sqrt(1e-3 - t)" }, STEP, /not a finite number at t = 10 ms/],
  [{ "left.current": (t) => Math.exp(-t) }, STEP, /given one object/],
  [{ "left.current": "omega*1 C" }, SPECTRUM, /single number.*omega/],
  [{ "impedance.re": "Rs + j*Rt" }, SPECTRUM, /complex at 1 Hz/],
  [{ impedance: "Rs*erf(j)" }, SPECTRUM, /erf is given a complex number/],
  [{ impedance: "1 V" }, SPECTRUM, /expected a resistance/],
  [{ phi: "1 A" }, undefined, /expected a potential/],
  [{ phi: "y*1 V/m" }, undefined, /Layers have only/],
  [{ phi: "ln(x - 0.5)" }, undefined, /not a finite number at x = /],
  [{ phi: [1] }, undefined, /cannot be a list/],
])("bad input %# names its place and its cause", (expected, study, message) => {
  const spec = { ...RC, study, expect: expected };
  const hasFunction = Object.values(expected).some((value) => typeof value === "function");
  let error: unknown;
  try {
    verify(hasFunction ? spec : parseCase(JSON.stringify(spec), { file: "case.json" }));
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(InputError);
  expect(describeError(error)).toMatch(message);
  expect(describeError(error)).toMatch(hasFunction ? /^expect/ : /^case.json:1:\d+: expect/);
});

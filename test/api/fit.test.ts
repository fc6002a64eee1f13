import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fittedCase } from "../../api/fit/case-text.ts";
import { sampleCurve } from "../../api/fit/interpolate.ts";
import {
  describeError,
  fit as fitData,
  InputError,
  inspect,
  parseCase,
  readMeasurement,
  solve,
} from "../../api/index.ts";
import { DISK_CASE, diskSpectrum, FREE, farStart, normals, PER_VOLT, TRUTH } from "../../bench/noisy-disk.ts";
import { fitFigures } from "../../report/fit/figures.ts";
import { fitCsv, summariseFit } from "../../report/fit/summary.ts";

/** A cell of 1 cm² that is the circuit gap/kappa + (rct ∥ cdl): 10 Ω, 40 Ω and 50 µF. */
const SLAB = `# two plates
parameters:
  gap: 1 cm
  kappa: { value: 0.1 S/cm, max: 10 S/cm } # of the bath
  rct: 40 ohm cm2
  cdl: 50 uF/cm2
  i0: 1 mA/cm2
  E0: 0 V
  lead: 0 H
  alpha: 0.8
geometry:
  unit: cm
  depth: 1 cm
  regions:
    bath: { outline: [[0, 0], [gap, 0], { to: [gap, 1], name: ce }, [0, 1], { to: [0, 0], name: we }] }
materials: { bath: { conductivity: kappa } }
electrodes:
  ce: { potential: 0 V }
  we: { potential: 10 mV, kinetics: { law: linear, resistance: rct }, capacitance: cdl }
`;
const slab = parseCase(SLAB, { file: "slab.yaml" });
const withElectrode = (we, more = {}) => ({
  ...slab,
  electrodes: { ...slab.electrodes, we: { ...slab.electrodes.we, ...we } },
  ...more,
});
const CIRCUIT = { kappa: 10, rct: 4e-3, cdl: 0.5 };
const FAR = { kappa: 100, rct: 4e-4, cdl: 5 };

function circuitSpectrum(inductance = 0) {
  const frequencies = Array.from({ length: 25 }, (_, k) => 10 ** (4 - k / 6));
  const angles = frequencies.map((frequency) => 2 * Math.PI * frequency);
  const re = angles.map((omega) => 10 + 40 / (1 + (omega * 2e-3) ** 2));
  return { frequencies, impedance: { re, im: angles.map((omega, k) => omega * (inductance - 2e-3 * (re[k] - 10))) } };
}

function expectValues({ parameters }, truth, within) {
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(parameters[name].value / value - 1), name).toBeLessThan(within);
  }
}

describe("spectra", () => {
  test.each([1, 6])("the disk's three parameters from noisy data and far start %i", (seed) => {
    const result = fitData(DISK_CASE, diskSpectrum(0.01, seed), { free: FREE, set: farStart(seed) });
    expectValues(result, TRUTH, 0.04);
    expect(result.residual).toBeCloseTo(0.01, 2);
    expect(result.warnings).toEqual([]);
    const { low, high } = result.parameters.kappa;
    expect((high - low) / 2).toBeCloseTo(0.005, 2);
  });

  test("a radius from exact data, with an interval that allows for the solver's error", () => {
    const result = fitData(DISK_CASE, diskSpectrum(0), { free: ["r0"], set: { r0: "25 mm" }, to: "1 kHz" });
    const { low, high } = result.parameters.r0;
    expect(low < 2.5e-3 && high > 2.5e-3 && high - low < 2.5e-6).toBe(true);
    expect(result.curve.at).toHaveLength(25);
  });

  const zplot = new URL("../../../shared/samples/eis/Circuit1_EIS_1.z", import.meta.url);
  // The values are those in impedance.py's example "Looping through and fitting multiple impedance data sets".
  test.skipIf(!existsSync(zplot))(
    "a slab agrees with impedance.py on its ZPlot sample (skipped without the file)",
    () => {
      const data = readMeasurement(readFileSync(zplot));
      const published = { kappa: 100 / 29.1411416, rct: 46.6525564e-4, cdl: 1.04282637e-5 / 1e-4 };
      const free = Object.keys(published);
      expectValues(fitData(slab, data, { free, weighting: "uniform" }), published, 1e-5);
      expectValues(fitData(slab, data, { free }), published, 2e-3);
    },
  );

  test("values per area, and an inductance that starts at zero", () => {
    const { frequencies, impedance } = circuitSpectrum(2e-5);
    const specificImpedance = { re: impedance.re.map((z) => z * 1e-4), im: impedance.im.map((z) => z * 1e-4) };
    const spec = withElectrode({ series: { inductance: "lead" } });
    const result = fitData(
      spec,
      { frequencies, specificImpedance },
      { free: ["kappa", "rct", "cdl", "lead"], set: FAR },
    );
    expectValues(result, { ...CIRCUIT, lead: 2e-5 }, 1e-5);
  });

  test("an exponent that ends where the case stops allowing it", () => {
    const spec = withElectrode(
      { capacitance: { Q: "Q", alpha: "alpha" } },
      { parameters: { ...slab.parameters, Q: 5 } },
    );
    expectValues(
      fitData(spec, circuitSpectrum(), { free: ["Q", "alpha", "rct"] }),
      { Q: 0.5, alpha: 1, rct: 4e-3 },
      1e-3,
    );
  });

  test("says which parameters the data cannot tell apart, and still gives the others", () => {
    const result = fitData(slab, circuitSpectrum(), { free: ["kappa", "gap", "cdl", "i0"], set: { cdl: 5, kappa: 3 } });
    expect(result.warnings).toEqual([
      expect.stringMatching(/cannot tell "kappa" and "gap" apart/),
      expect.stringMatching(/do not determine "i0"/),
    ]);
    expect(result.parameters.gap).toMatchObject({ low: 0, high: null });
    expect(result.parameters.gap.value / result.parameters.kappa.value).toBeCloseTo(1e-3, 8);
    expectValues(result, { cdl: 0.5 }, 1e-5);
    expect(summariseFit(result)).toMatch(/^gap .* no limit$/m);
  });

  test("keeps to a bound, and says that the fit is poor", () => {
    const spec = { ...slab, parameters: { ...slab.parameters, cdl: { value: 0.05, max: 0.2 } } };
    const { parameters, warnings } = fitData(spec, circuitSpectrum(), { free: ["cdl"] });
    expect(parameters.cdl).toMatchObject({ value: expect.closeTo(0.2, 12), high: 0.2 });
    expect(warnings.join()).toMatch(/"cdl" ended at its bound.*follow a pattern/);
  });
});

describe("transients", () => {
  // Unsorted, with a repeat and a point from before the step.
  const times = [2e-3, -1e-3, 0, 2e-3, ...Array.from({ length: 20 }, (_, k) => 1e-5 * 1.4 ** k)];

  test("the current after a step of potential", () => {
    const current = times.map((t) => 2e-4 + 8e-4 * Math.exp(-t / 4e-4));
    const result = fitData(slab, { times, current }, { free: Object.keys(CIRCUIT), set: FAR });
    expectValues(result, CIRCUIT, 1e-3);
    expect(result.warnings).toEqual(["Left out 1 rows from before time zero."]);
    expect(result.curve.at.slice(0, 3)).toEqual([2e-3, 0, 2e-3]);
  });

  test("says so if the data were taken under another drive", () => {
    const data = { times, current: times.map(() => 4e-4), potential: times.map(() => 0.02) };
    expect(fitData(slab, data, { free: ["kappa"] }).warnings.join()).toMatch(/potential in the data is not the one/);
  });

  test("leaves a plateau on which the start has relaxed before the first point", () => {
    const late = Array.from({ length: 20 }, (_, k) => 3e-4 * (k + 1));
    const data = { times: late, potential: late.map((t) => 0.05 - 0.04 * Math.exp(-t / 2e-3)) };
    const spec = withElectrode({ potential: undefined, current: "1 mA" });
    const set = { kappa: 1, rct: 4e-4, cdl: 0.05 };
    expectValues(fitData(spec, data, { free: Object.keys(CIRCUIT), set }), CIRCUIT, 1e-3);
  });

  test("the potential after a step of current, on the instrument's clock", () => {
    const potential = times.map((t) => 0.05 - 0.04 * Math.exp(-t / 2e-3));
    const spec = withElectrode({ potential: undefined, current: "1 mA" });
    const data = { times: times.map((t) => t + 2), potential };
    expectValues(fitData(spec, data, { free: Object.keys(CIRCUIT), set: FAR, timeZero: "2 s" }), CIRCUIT, 1e-3);
  });
});

describe("polarization curves", () => {
  const kinetics = { law: "butler-volmer", i0: "i0", alphaA: 0.5, alphaC: 0.5, equilibrium: "E0" };
  const spec = withElectrode({ kinetics });
  const truth = { i0: 0.1, kappa: 10, E0: -0.2 };
  const set = { i0: 1, kappa: 1, E0: 0.05 };
  const curve = (count) => {
    const etas = Array.from({ length: count }, (_, k) => -0.35 + (0.7 * k) / (count - 1));
    const current = etas.map((eta) => 2e-5 * Math.sinh(0.5 * PER_VOLT * eta));
    return { current, potential: etas.map((eta, k) => eta - 0.2 + 10 * current[k]) };
  };

  test("thousands of noisy rows cost few solves, and a potential may change sign", () => {
    const [data, normal] = [curve(3001), normals(3)];
    data.current = data.current.map((value) => value * (1 + 0.01 * normal()));
    const result = fitData(spec, { ...data, times: data.current.map((_, k) => k) }, { free: Object.keys(truth), set });
    expectValues(result, truth, 0.01);
    expect(result.solves).toBeLessThan(3001);
    expect(fitFigures(result).map(({ name }) => name)).toEqual(["fit", "fit-tafel", "residuals"]);
  });

  test("the potentials at the data's currents", () => {
    expectValues(fitData(spec, curve(9), { free: Object.keys(truth), set, observe: "potential" }), truth, 1e-3);
  });

  test("interpolation keeps within its own estimate, across decades and a kink", () => {
    const law = (x) => Math.sinh(20 * x) + 5 * Math.abs(x - 0.1);
    const at = Array.from({ length: 2000 }, (_, k) => k / 2000 - 0.5);
    sampleCurve(at, (x) => [law(x), 0], 1e-5).forEach(([value, error], k) => {
      expect(Math.abs(value - law(at[k]))).toBeLessThanOrEqual(error + 1e-12);
      expect(error).toBeLessThan(1e-3 * (1 + Math.abs(value)));
    });
  });
});

describe("the further models", () => {
  const line = {
    model: "strip-line",
    parameters: { gap: "1 mm", cdl: "50 uF/cm2" },
    width: "1 cm",
    gap: "gap",
    length: "65 cm",
    metal: { resistivity: "1.7e-6 ohm cm" },
    electrolyte: { resistivity: "1 ohm cm", permittivity: 81 },
    interface: { capacitance: "cdl" },
    study: { type: "impedance", frequencies: { from: 100, to: 1e7, perDecade: 3 } },
  };
  const ribs = { x: "rib", y: "rib" };
  const plates = {
    model: "plates",
    parameters: { rib: "5 mohm", aging: "4 ohm/Ah", rest: "2.1 V" },
    grid: { columns: 3, rows: 4 },
    positive: { tab: [[0, 0]], ribs, frame: ribs },
    negative: { tab: [[2, 0]], ribs, frame: ribs },
    element: { resistance: "0.3 ohm + aging*Q" },
    current: "1 A",
    study: { type: "transient", times: { from: 0, to: "1 h", count: 12 } },
  };

  test("a strip line's spectrum", () => {
    const result = fitData(line, solve(line), { free: ["gap", "cdl"], set: { gap: "10 mm", cdl: 0.05 } });
    expectValues(result, { gap: 1e-3, cdl: 0.5 }, 1e-5);
  });

  test("the voltage of plates on discharge", () => {
    const { times, loss } = solve(plates);
    const data = { times, potential: loss.map((lost) => 2.1 - lost) };
    const result = fitData(plates, data, {
      free: ["rib", "aging"],
      set: { rib: 0.05, aging: "0.4 ohm/Ah" },
      openCircuit: "rest",
    });
    expectValues(result, { rib: 5e-3, aging: 4 / 3600 }, 2e-3);
    expect(() => fitData(plates, circuitSpectrum(), { free: ["rib"] })).toThrow(/plates has no impedance/);
  });
});

test("the fitted case keeps its comments and units, and the table and the plots hold the curve", () => {
  const result = fitData(slab, circuitSpectrum(), { free: ["kappa", "cdl"], set: { gap: "2 cm" } });
  const text = fittedCase(SLAB, result, { set: { gap: "2 cm" } });
  expect(text).toMatch(
    /^# two plates[\s\S]*gap: 2 cm\n {2}kappa: \{ ?value: 0\.(2|1999)\d* S\/cm, max: 10 S\/cm ?\} # of the bath/,
  );
  for (const source of [
    text,
    fittedCase(JSON.stringify(slab), result),
    fittedCase(SLAB.replace("cdl: 50", "cdl: &c 50").replace("alpha: 0.8", "other: *c"), result),
  ]) {
    expect(inspect(parseCase(source)).parameters.kappa.value).toBeCloseTo(20, 4);
  }
  expect(fitCsv(result).trim().split("\n")).toHaveLength(26);
  for (const { svg } of fitFigures(result)) expect(svg).not.toMatch(/NaN|undefined|Infinity/);
});

test.each([
  [{ free: ["kapa"] }, /no parameter "kapa". Did you mean "kappa"/],
  [{ free: [] }, /at least one parameter/],
  [{ free: ["cdl", "cdl"] }, /named twice/],
  [{ free: ["kappa"], set: { kappa: 1e4 } }, /outside its min and max/],
  [{ free: ["cdl"], from: "1 MHz" }, /No point lies in the range. The data run from 1 Hz to 10 kHz/],
  [{ free: ["cdl"], from: "1 V" }, /expected a frequency/],
  [{ free: ["cdl", "rct"], from: "10 kHz" }, /2 measured values are too few/],
  [{ free: ["cdl"], electrode: "wee" }, /Did you mean "we"/],
  [{ free: ["cdl"], set: { rct: -1 } }, /^slab.yaml:19:\d+: /],
])("refuses %j", (options, message) => {
  const attempt = () => {
    try {
      return fitData(slab, circuitSpectrum(), options);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return describeError(error);
    }
  };
  expect(attempt()).toMatch(message);
});

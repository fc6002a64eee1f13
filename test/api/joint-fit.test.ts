import { describe, expect, test } from "vitest";
import { fit as fitData, InputError } from "../../api/index.ts";
import { BIASED_SPECTRA, DISK_SPECTRA, SPECTRUM_AND_CURVE, VOLTAMMOGRAMS } from "../../bench/joint-data.ts";
import { fitFigures } from "../../report/fit/figures.ts";
import { fitCsv, summariseFit } from "../../report/fit/summary.ts";

const fitted = ({ spec, data, options }, seed, more = {}) => fitData(spec, data(seed), { ...options, ...more });

/** Each fitted value's distance from the truth, in half-widths of its interval. */
const misses = ({ parameters }, truth) =>
  Object.entries(truth).map(([name, exact]) => {
    const { value, low, high } = parameters[name];
    return Math.abs(value - exact) / (exact < value ? value - low : high - value);
  });

function expectTruth(result, truth, within) {
  expect(Object.keys(result.parameters)).toEqual(Object.keys(truth));
  expect(Math.max(...misses(result, truth))).toBeLessThan(2);
  for (const [name, { value, low, high }] of Object.entries(result.parameters)) {
    expect((high - low) / 2 / value, name).toBeLessThan(within);
  }
  expect(result.warnings).toEqual([]);
}

describe("several measurements give the truth", () => {
  test("spectra at four biases, each weighted by its own noise", () => {
    const result = fitted(BIASED_SPECTRA, 1);
    expectTruth(result, BIASED_SPECTRA.truth, 0.03);
    expect(result.measurements.map(({ each }) => each.bias.value)).toEqual(BIASED_SPECTRA.options.each.bias);
    for (const [k, noise] of [0.002, 0.05, 0.01, 0.03].entries()) {
      expect(Math.abs(Math.log(result.measurements[k].residual / noise))).toBeLessThan(0.7);
    }
    // The six precise points fix the series resistance far better than the 125 noisy ones could.
    const { value, low } = result.parameters.kappa;
    expect(1 - low / value).toBeLessThan(0.005);
  });

  test("voltammograms at three rates", () => {
    const result = fitted(VOLTAMMOGRAMS, 1);
    expectTruth(result, VOLTAMMOGRAMS.truth, 0.05);
    expect(result.measurements.map(({ curve }) => curve.at.length)).toEqual([200, 30, 80]);
  });

  test("a spectrum with a curve, where the spectrum alone leaves the transfer coefficient open", () => {
    const { spec, data, options, truth } = SPECTRUM_AND_CURVE;
    const result = fitted(SPECTRUM_AND_CURVE, 1, { names: ["z.csv", "=iv.csv"] });
    expectTruth(result, truth, 0.06);
    expect(fitData(spec, data(1)[0], options).warnings.join()).toMatch(/do not determine "alpha"/);

    expect(summariseFit(result, spec)).toMatch(/^cdl +[\d.]+ uF\/cm2 +[\d.]+ uF\/cm2 +[\d.]+ uF\/cm2/m);
    const rows = fitCsv(result).trimEnd().split("\n");
    expect(rows).toHaveLength(1 + 25 + 14);
    expect(new Set(rows.map((row) => row.split(",").length)).size).toBe(1);
    expect(rows.at(-1)).toMatch(/^'=iv.csv,/);
    const names = fitFigures(result).map(({ name }) => name);
    expect(new Set(names).size).toBe(7);
  });

  test("five spectra of the disk, each with an exchange current of its own", () => {
    const result = fitted(DISK_SPECTRA, 1);
    expectTruth(result, DISK_SPECTRA.truth, 0.15);
    expect(result.measurements[2].parameters).toEqual({ i0: result.parameters["i0[3]"] });
  });

  test("a range applies to the data that have its unit", () => {
    const { measurements } = fitted(SPECTRUM_AND_CURVE, 2, {
      to: ["1 kHz", "0.1 V"],
      free: ["i0", "cdl"],
      set: { kappa: 10, alpha: 0.4 },
    });
    expect(measurements.map(({ curve }) => curve.at.length)).toEqual([19, 10]);
  });
});

test("parameters that act only as a ratio are named, and get no interval", () => {
  const { spec, data, options } = BIASED_SPECTRA;
  const redundant = {
    ...spec,
    parameters: { ...spec.parameters, factor: 2 },
    materials: { bath: { conductivity: "kappa/factor" } },
  };
  const { parameters, warnings } = fitData(redundant, data(1), { ...options, free: [...options.free, "factor"] });
  expect(warnings).toEqual([expect.stringMatching(/cannot tell "kappa" and "factor" apart/)]);
  expect([parameters.kappa.high, parameters.factor.high]).toEqual([null, null]);
  expect(parameters.cdl.value).toBeCloseTo(0.5, 1);
});

// `npm run bench -- joint-fit` runs more trials, of more kinds.
test("over seeded trials the intervals hold the truth, and are no wider than they need be", () => {
  const { truth } = BIASED_SPECTRA;
  const all = Array.from({ length: 20 }, (_, seed) =>
    misses(fitted(BIASED_SPECTRA, 1000 + seed, { set: truth }), truth),
  ).flat();
  expect(all.filter((miss) => miss <= 1).length / all.length).toBeGreaterThanOrEqual(0.875);
  // For normal errors this is 1/1.96, and a little less with few points.
  const rms = Math.hypot(...all) / Math.sqrt(all.length);
  expect(rms).toBeGreaterThan(0.36);
  expect(rms).toBeLessThan(0.62);
});

describe("bad input", () => {
  const { spec, data } = BIASED_SPECTRA;
  const two = data(0).slice(0, 2);
  const refusal = (options, measurements = two) => {
    try {
      fitData(spec, measurements, { free: ["kappa"], ...options });
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return `${error.path.join(".")}: ${error.message}`;
    }
    return "no error";
  };

  test.each([
    [{ each: { bias: [0] } }, /^options.each: "bias" needs a list.*there are 2, and the list has 1/],
    [{ each: { bias: [0, 0, 0] } }, /^options.each: .*the list has 3/],
    [{ each: { bias: 0 } }, /^options.each: "bias" needs a list/],
    [{ each: { bais: [0, 0] } }, /^options.each: .*"bais".*"bias"/],
    [{ each: { bias: ["0 V", "1 m"] } }, /^options.each.bias: measurement 2: /],
    [{ each: { bias: [0, 0] }, set: { bias: 0 } }, /^options.each: "bias" is also set for all/],
    [{ each: { kappa: [1, 2] } }, /^options.each: "kappa" is free.*Make it local/],
    [{ local: ["cld"] }, /^options.local: .*"cld".*"cdl"/],
    [{ local: ["cdl", "cdl"] }, /^options.local: .*"cdl"/],
    [{ local: "cdl" }, /^options.local: /],
    [{ local: ["alpha"], each: { alpha: [0.5, 2] } }, /alpha/],
    [{ free: [] }, /^options.free: Name at least one/],
    [{ from: "1 MHz" }, /measurement 1: No point lies in the range/],
  ])("%j", (options, message) => {
    expect(refusal(options)).toMatch(message);
  });

  test("no measurement, one that is too short, and a range in the wrong unit", () => {
    expect(refusal({}, [])).toMatch(/list of measurements is empty/);
    const short = { frequencies: [1], impedance: { re: [1], im: [-1] } };
    expect(refusal({ local: ["cdl"], names: ["a", "b"] }, [two[0], short])).toMatch(/b: 2 measured values are too few/);
    expect(refusal({ to: "1 s" }, SPECTRUM_AND_CURVE.data(0))).toMatch(/frequency \(Hz\) and potential \(V\)/);
  });
});

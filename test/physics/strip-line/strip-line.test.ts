import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stripSectionImpedance } from "../../../cases/benchmarks/strip-line/exact.ts";
import { solveStripLine } from "../../../physics/strip-line/index.ts";
import { asWaveform } from "../../../studies/waveform.ts";
import section from "../../reference/strip-section.json" with { type: "json" };

const MU = 4e-7 * Math.PI;
const INDUCTANCE = MU * 0.1;
const line = (changes) => ({
  width: 0.01,
  gap: 1e-3,
  length: 0.2,
  end: Infinity,
  metal: { resistivity: 1.7e-8, thickness: 1e-4, skin: "causal" },
  electrolyte: { resistivity: 0.01, permittivity: 81 },
  interface: { capacitance: 0.5, resistance: Infinity },
  tolerance: 1e-6,
  ...changes,
});
const perfect = { resistivity: 0, thickness: Infinity, skin: "causal" };
const spectrum = (changes, frequencies) =>
  solveStripLine(line({ ...changes, study: { type: "impedance", frequencies } }));
const pulse = (changes, times, current = asWaveform(1)) =>
  solveStripLine(line({ ...changes, study: { type: "transient", times, current } }));
const pieces = (...rows) => ({ kind: "pieces", pieces: rows.map(([time, value, slope]) => ({ time, value, slope })) });
const decades = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
const spaced = (from, to, count) => Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));

function expectExact(result, exact, accuracy = 0) {
  const values = result.times.map(exact);
  const error =
    Math.max(...values.map((value, k) => Math.abs(value - result.loss[k]))) / Math.max(...values.map(Math.abs));
  expect(error).toBeLessThan(result.errorEstimate + accuracy);
  expect(result.errorEstimate).toBeLessThan(1e-6);
}

function series(count, term) {
  let sum = 0;
  for (let n = count; n > 0; n--) sum += term(n);
  return sum;
}

test("a very short line keeps the real part that hides behind its capacitance", () => {
  const { re, im } = spectrum({ length: 1e-9, electrolyte: { resistivity: 1e-30, permittivity: 1 } }, [1e-3]).impedance;
  expect(re[0] / ((2 * 1.7e-8 * 1e-9) / (3 * 0.01 * 1e-4))).toBeCloseTo(1, 10);
  expect(im[0] * 2e-3 * Math.PI * 0.25 * 1e-11).toBeCloseTo(-1, 12);
});

test("a very long line is an endless one", () => {
  const frequencies = [1e-6, 1, 1e8, 1e12];
  expect(spectrum({ length: 1e300, end: 0 }, frequencies).impedance).toEqual(
    spectrum({ length: Infinity }, frequencies).impedance,
  );
});

const anyLine = fc.record({
  length: decades(-4, 2),
  end: fc.oneof(fc.constantFrom(0, Infinity), decades(-3, 2)),
  metal: fc.record({
    resistivity: decades(-8, -3),
    thickness: fc.oneof(fc.constant(Infinity), decades(-6, -2)),
    skin: fc.constant("causal"),
  }),
  electrolyte: fc.record({ resistivity: decades(-4, 8), permittivity: decades(0, 2) }),
  interface: fc.record({ capacitance: decades(-2, 1), resistance: fc.oneof(fc.constant(Infinity), decades(-5, 0)) }),
});

test("any line is passive, and its open and shorted impedances multiply to Z₀²", () => {
  fc.assert(
    fc.property(anyLine, decades(-6, 10), (changes, frequency) => {
      const at = (more) => spectrum({ ...changes, ...more }, [frequency]).impedance;
      const [open, short, endless] = [{ end: Infinity }, { end: 0 }, { length: Infinity }].map(at);
      expect(at({}).re[0]).toBeGreaterThan(0);
      const size = ({ re, im }) => Math.hypot(re[0], im[0]);
      expect((size(open) * size(short)) / size(endless) ** 2).toBeCloseTo(1, 9);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("any line's step response is found, and is the slope of its ramp response", () => {
  fc.assert(
    fc.property(anyLine, decades(-10, 0), (changes, t) => {
      const step = pulse(changes, [t / 10, t]);
      const ramp = pulse(changes, [t * (1 - 1e-5), t * (1 + 1e-5)], pieces([0, 0, 1 / t]));
      expect(step.errorEstimate).toBeLessThan(1e-6);
      const noise = (1e5 * ramp.errorEstimate + 1e-4) * Math.max(...ramp.loss, ...step.loss);
      expect(Math.abs((ramp.loss[1] - ramp.loss[0]) / 2e-5 - step.loss[1])).toBeLessThan(noise);
    }),
    { seed: 4, numRuns: 60 },
  );
});

describe("after a step", () => {
  test("a resistive line with a double layer follows its series", () => {
    const metal = { resistivity: 1e-3, thickness: 1e-7, skin: "causal" };
    const [resistance, capacitance] = [(2e-3 * 0.2) / 1e-9, 0.25 * 0.01 * 0.2];
    const result = pulse({ metal, electrolyte: { resistivity: 1e-9, permittivity: 1 } }, spaced(0.01, 100, 300));
    const modes = (t) =>
      series(400, (n) => Math.exp((-((n * Math.PI) ** 2) * t) / (resistance * capacitance)) / n ** 2);
    expectExact(result, (t) => t / capacitance + resistance * (1 / 3 - (2 / Math.PI ** 2) * modes(t)));
  });

  test("a leaky line rings for hundreds of round trips as its modes say", () => {
    const [capacitance, conductance] = [81 * 8.8541878128e-11, 10 / 500];
    const changes = {
      metal: perfect,
      electrolyte: { resistivity: 500, permittivity: 81 },
      interface: { capacitance: 0, resistance: 0 },
    };
    const decay = conductance / (2 * capacitance);
    const mode = (n, t) => {
      const frequency = Math.sqrt(((n * Math.PI) / 0.2) ** 2 / (INDUCTANCE * capacitance) - decay ** 2);
      return (Math.exp(-30 * (n / 2e4) ** 8) * Math.sin(frequency * t)) / frequency;
    };
    const exact = (t) =>
      -Math.expm1(-2 * decay * t) / (0.2 * conductance) +
      (Math.exp(-decay * t) * series(2e4, (n) => mode(n, t))) / (0.1 * capacitance);
    expectExact(pulse(changes, spaced(5e-9, 1e-4, 12)), exact, 1e-9);
  });

  test.each([0, 1])(
    "the double layer's slow wave rings as its modes say, with a permittivity of %d",
    (permittivity) => {
      const [capacitance, lag] = [0.0025, 0.25 * 1e-3 * 1e-5];
      // Mode n is 2L(1 + sτ)/(ℓ(LCs² + q²(1 + sτ))).
      const mode = (n, t) => {
        const square = ((n * Math.PI) / 0.2) ** 2 / (INDUCTANCE * capacitance);
        const decay = (square * lag) / 2;
        const frequency = Math.sqrt(square - decay ** 2);
        return (
          Math.exp(-decay * t) *
          (((1 - decay * lag) * Math.sin(frequency * t)) / frequency + lag * Math.cos(frequency * t))
        );
      };
      const exact = (t) => (t + lag + 2 * series(800, (n) => mode(n, t))) / (0.2 * capacitance);
      const changes = { metal: perfect, electrolyte: { resistivity: 1e-5, permittivity } };
      expectExact(pulse(changes, spaced(2e-7, 1e-4, 25)), exact, 1e-9);
      expectExact(pulse(changes, spaced(1e-4, 1e-2, 10)), exact, 1e-9);
    },
  );

  test("the first instant sees the gap's wave impedance", () => {
    const { loss } = pulse({}, [0, 1e-19]);
    expect(loss[0]).toBeCloseTo(4.185892, 4);
    expect(loss[1]).toBeCloseTo(loss[0], 4);
  });
});

describe("under other currents", () => {
  const leaky = { interface: { capacitance: 0.5, resistance: 1e-3 } };

  test("a sine settles to the impedance", () => {
    const { re, im } = spectrum(leaky, [200]).impedance;
    const omega = 400 * Math.PI;
    const result = pulse(leaky, spaced(0.015, 0.02, 9), { kind: "function", at: (t) => Math.sin(omega * t) });
    expectExact(result, (t) => re[0] * Math.sin(omega * t) + im[0] * Math.cos(omega * t));
  });

  test("a very brief ramp, and an expression that jumps, are a step", () => {
    const times = [2e-4, 1e-3, 1e-2];
    const { loss } = pulse(leaky, times, pieces([0, 0, 0], [1e-4, 1, 0]));
    const brief = pieces([0, 0, 0], [1e-4, 0, 1 / (1e-4 + 1e-14 - 1e-4)], [1e-4 + 1e-14, 1, 0]);
    for (const current of [brief, { kind: "function", at: (t) => Number(t >= 1e-4) }]) {
      expectExact(pulse(leaky, times, current), (_, k) => loss[k], 1e-9);
    }
  });

  test("an interruption starts from the steady loss", () => {
    const times = [1e-6, 1e-3, 1];
    const { loss } = pulse(leaky, times);
    expectExact(pulse(leaky, times, { ...asWaveform(0), before: 1 }), (_, k) => loss[2] - loss[k], 1e-9);
    expect(() => pulse({}, times, { ...asWaveform(0), before: 1 })).toThrow(/blocking/);
  });
});

test("the cross-section's series gives the reference values", () => {
  const { inputs, values } = section;
  const sizes = { width: 0.01, length: inputs.length, gap: inputs.u, thickness: inputs.b };
  const materials = { metalResistivity: inputs.rho_m, electrolyteResistivity: inputs.rho_e, permittivity: 81 };
  for (const { f, two_d: expected } of values) {
    const { re, im } = stripSectionImpedance({ ...sizes, ...materials, capacitance: 0.5, resistance: inputs.Rf }, f);
    expect(Math.hypot(re - expected[0], im - expected[1]) / Math.hypot(re, im)).toBeLessThan(1e-7);
  }
});

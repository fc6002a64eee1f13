import { describe, expect, test } from "vitest";
import { fit as fitData, parseCase, sweep } from "../../../api/index.ts";
import { FARADAY } from "../../../cases/maths/constants.ts";
import { thermalVoltage } from "../../../physics/constants.ts";
import { tableFiles } from "../../../report/files/tables.ts";
import { summarise } from "../../../report/summary.ts";
import { couple, D, run, slab, working } from "./cells.ts";

const THERMAL = thermalVoltage(298.15);
const SIZE = 4e-4;
const SCAN = { from: 0.12, to: -0.12, step: 0.02, amplitude: 0.025 };
const BASES = Array.from({ length: 13 }, (_, k) => 0.12 - 0.02 * k);
const SQUARE = { squareWave: { ...SCAN, frequency: 10 } };
const scan = (potential: object, study = {}) =>
  run(slab(SIZE), couple(), working({ potential }), { tolerance: 1e-3, study: { type: "transient", ...study } });

/** A Nernstian couple with equal diffusivities answers each step of its surface concentration with a Cottrell current. */
function cottrellSum(steps: [time: number, potential: number][], t: number): number {
  const reduced = steps.map(([, potential]) => 1 / (1 + Math.exp(potential / THERMAL)));
  const terms = steps.map(([time], k) =>
    time < t - 1e-9 ? (reduced[k] - (reduced[k - 1] ?? 0)) / Math.sqrt(t - time) : 0,
  );
  return -FARADAY * SIZE * Math.sqrt(D / Math.PI) * terms.reduce((sum, term) => sum + term);
}

test.each([
  { potential: SQUARE, middle: 0.05, offsets: [-0.025, 0.025], reads: [0.05, 0.1] },
  {
    potential: { differentialPulse: { ...SCAN, width: 0.02, period: 0.1 } },
    middle: 0.08,
    offsets: [0, -0.025],
    reads: [0.1, 0.08],
  },
])("a staircase of pulses gives sums of Cottrell currents: $middle s", ({ potential, middle, offsets, reads }) => {
  const result = scan(potential);
  const steps = BASES.flatMap((base, k): [number, number][] => [
    [0.1 * k, base + offsets[0]],
    [0.1 * k + middle, base + offsets[1]],
  ]);
  const [forward, reverse] = reads.map((read) => BASES.map((_, k) => cottrellSum(steps, 0.1 * k + read)));
  const net = forward.map((each, k) => each - reverse[k]);
  const found = result.voltammograms.working;
  for (const [key, exact] of Object.entries({ forward, reverse, net })) {
    const allowed = result.errorEstimate * result.scales.voltammograms.working[key];
    for (const [k, value] of exact.entries()) expect(Math.abs(found[key][k] - value)).toBeLessThan(allowed);
  }
  for (const [k, base] of BASES.entries()) expect(found.potential[k]).toBeCloseTo(base, 14);
  const top = net.indexOf(Math.min(...net));
  expect(found.peaks).toMatchObject([{ kind: "cathodic", potential: found.potential[top], current: found.net[top] }]);
  expect(result.times).toHaveLength(26);
  expect(summarise(result)).toMatch(/forward +reverse +net[\s\S]*working, net cathodic/);
  expect(tableFiles(result).map(({ name }) => name)).toContain("voltammogram-working.csv");
});

test("a result has only the times that are listed, and still the whole voltammogram", () => {
  const result = scan(SQUARE, { times: [0.02, 0.57] });
  expect(result.times).toEqual([0.02, 0.57]);
  expect(result.electrodes.working.concentration.O).toHaveLength(2);
  const exact = cottrellSum([[0, 0.095]], 0.02);
  const allowed = result.errorEstimate * result.scales.electrodes.working.current;
  expect(Math.abs(result.electrodes.working.current[0] - exact)).toBeLessThan(allowed);
  expect(result.voltammograms.working.net).toHaveLength(13);
});

describe("a blocking electrode behind a resistance", () => {
  const spec = parseCase(
    JSON.stringify({
      ...slab(1e-3),
      parameters: { cdl: "20 F/m2" },
      materials: { layer: { conductivity: 1 } },
      electrodes: { working: { potential: SQUARE, capacitance: "cdl" }, far: { potential: 0 } },
      study: { type: "transient" },
    }),
  );
  // The resistance is 1 Ω, and the capacitance 1e-3 m² times cdl.
  function netOf(cdl: number): number[] {
    let charged = 0;
    const hold = (potential: number): number => {
      const current = (potential - charged) * Math.exp(-0.05 / (1e-3 * cdl));
      charged = potential - current;
      return current;
    };
    return BASES.map((base) => hold(base - 0.025) - hold(base + 0.025));
  }

  test("is fitted by its net current", () => {
    const found = fitData(spec, { potential: BASES, current: netOf(35) }, { free: ["cdl"] });
    expect(found.curve.kind).toBe("voltammogram");
    expect(found.parameters.cdl.value).toBeCloseTo(35, 2);
  });

  test("is not fitted to data beyond its scan", () => {
    const data = { potential: BASES.map((base) => base + 0.1), current: netOf(35) };
    expect(() => fitData(spec, data, { free: ["cdl"] })).toThrow(/scans from 120 mV to -120 mV/);
  });

  test("is swept", () => {
    const { runs } = sweep(spec, { vary: { cdl: ["20 F/m2", "50 F/m2"] } });
    for (const [k, cdl] of [20, 50].entries())
      expect(runs[k].result.voltammograms.working.net[5] / netOf(cdl)[5]).toBeCloseTo(1, 3);
  });
});

test.each([
  [{ squareWave: { ...SQUARE.squareWave, to: 0.12 } }, /goes nowhere/],
  [{ squareWave: { ...SQUARE.squareWave, step: 4 } }, /One step goes beyond/],
  [{ squareWave: { ...SQUARE.squareWave, step: 1e-9 } }, /periods in this scan/],
  [{ squareWave: { ...SQUARE.squareWave, amplitude: -0.025 } }, /give its direction/],
  [{ differentialPulse: { ...SCAN, width: 0.1, period: 0.1 } }, /shorter than its period/],
  [{ steps: [[0, 0.1]] }, /"times" is missing/],
])("%j is refused", (potential, message) => {
  expect(() => scan(potential)).toThrow(message);
});

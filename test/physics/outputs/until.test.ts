import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { AREA, BULK, CAPACITANCE, DIFFUSIVITY, FARADAY, KAPPA, LENGTH, plane, RT, randles } from "./cells.ts";

const [OHMIC, TRANSFER, TAU] = [LENGTH / (KAPPA * AREA), RT / AREA, RT * CAPACITANCE];

function expectEnd(spec, exact) {
  const result = solve(spec);
  expect(result.errorEstimate).toBeLessThanOrEqual(1e-4);
  expect(Math.abs(result.times.at(-1) / exact - 1)).toBeLessThanOrEqual(result.errorEstimate);
  expect(result.until.time).toBe(result.times.at(-1));
  return result;
}

const until = (conditions, times = [TAU / 10, 100 * TAU]) => ({ type: "transient", times, until: conditions });

describe("until", () => {
  test.each([
    ["fem", 1e-3],
    ["fem", -1e-3],
    ["fd", 1e-3],
  ])("ends where a potential crosses, from either side (%s, %d A)", (method, current) => {
    const value = current * (OHMIC + 0.99 * TRANSFER);
    const spec = randles({ current }, { method, study: until({ "left.potential": value }) });
    const result = expectEnd(spec, TAU * Math.log(100));
    expect(result.times).toHaveLength(2);
    expect(result.electrodes.left.potential[1] / value).toBeCloseTo(1, 8);
  });

  test("takes an output's name, and the first of several conditions", () => {
    const outputs = { resistance: "left.potential/left.current", when: "until.time" };
    const study = until({ t: 5 * TAU, resistance: OHMIC + TRANSFER / 2 });
    const result = expectEnd(randles({ current: 1e-3 }, { outputs, study }), TAU * Math.LN2);
    expect(result.until.output).toBe("resistance");
    expect(result.outputs.when).toBe(result.until.time);
  });

  test("a jump across the value ends the run on its switch", () => {
    const current = {
      steps: [
        [0, 1e-3],
        [TAU, 1],
      ],
    };
    expect(solve(randles({ current }, { study: until({ "left.potential": 1 }) })).times).toEqual([TAU / 10, TAU]);
  });

  test("does not step over a peak that barely passes the value", () => {
    const current = "1 mA*sin(t/(1 s))";
    expectEnd(randles({ current }, { study: until({ "left.current": 0.999e-3 }, [30]) }), Math.asin(0.999));
  });

  test("an output that starts at the value must come back to it", () => {
    expectEnd(randles({ current: "1 mA*sin(t/(1 s))" }, { study: until({ "left.current": 0 }, [30]) }), Math.PI);
  });

  test.each([0.5, 1e-4])("Cottrell's current falls from infinity to the value at %d s", (time) => {
    const value = -FARADAY * AREA * BULK * Math.sqrt(DIFFUSIVITY / (Math.PI * time));
    expectEnd(plane({ potential: -1 }, { study: until({ "left.current": value }, [10]) }), time);
  });

  test.each(["fem", "fd"])("a cut-off potential just before Sand's time (%s)", (method) => {
    const [current, cutoff] = [-1e-4, -0.1];
    const sand = Math.PI * DIFFUSIVITY * ((FARADAY * AREA * BULK) / (2 * current)) ** 2;
    const exact = sand / (1 + Math.exp((cutoff * FARADAY) / (8.31446261815324 * 298.15))) ** 2;
    const study = until({ "left.potential": cutoff }, [sand / 4, 2 * sand]);
    const geometry = { layers: [{ name: "bath", thickness: 12 * Math.sqrt(DIFFUSIVITY * sand) }], area: AREA };
    expect(expectEnd(plane({ current }, { geometry, method, study }), exact).stopped).toBeUndefined();
  });

  test("says so if nothing crosses", () => {
    const result = solve(randles({ current: 1e-3 }, { study: until({ "left.potential": 1 }) }));
    expect([result.times.length, result.until]).toEqual([2, undefined]);
    expect(result.warnings.join()).toMatch(/before anything under "until" crossed/);
  });

  test.each([
    [{ "left.potential": "1 mA" }, /expected a potential/],
    [{ voltage: 1 }, /"voltage" names nothing/],
    [{ "2*pi": 1 }, /never changes/],
  ])("refuses %j", (conditions, message) => {
    expect(() => solve(randles({ current: 1e-3 }, { study: until(conditions) }))).toThrow(message);
  });
});

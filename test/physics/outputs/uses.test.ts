import { describe, expect, test } from "vitest";
import { fitMeasurements, readMeasurements } from "../../../api/fit/files.ts";
import { fit as fitData, solve } from "../../../api/index.ts";
import { summariseFit } from "../../../report/fit/summary.ts";
import { outputFigures, outputTables } from "../../../report/outputs.ts";
import { AREA, BULK, DIFFUSIVITY, expectOutputs, FARADAY, KAPPA, LENGTH, plane, RT, randles } from "./cells.ts";

describe("thickness", () => {
  const deposit = { molarMass: 0.06, density: 9000, electrons: 1 };
  const volume = deposit.molarMass / deposit.density;
  const outputs = { h: { mean: "thickness", over: "left" } };
  const plating = (rest) => ({
    ...randles({}, { outputs, ...rest }),
    electrodes: {
      left: { current: { before: -2e-3, steps: [[0, -1e-3]] }, kinetics: { law: "linear", resistance: RT, deposit } },
      right: { potential: 0 },
    },
  });

  test("follows the charge of a step that diffusion limits", () => {
    const times = [0, 1, 4];
    const spec = plane({ potential: -0.5 }, { outputs, study: { type: "transient", times }, tolerance: 1e-3 });
    spec.electrodes.left.kinetics.deposit = deposit;
    expectOutputs(spec, { h: times.map((t) => 2 * BULK * volume * Math.sqrt((DIFFUSIVITY * t) / Math.PI)) });
  });

  test("counts from t = 0 after a steady state, and can end a run", () => {
    const rate = (1e-3 * volume) / (AREA * FARADAY);
    const study = { type: "transient", times: [0, 10, 1e5], until: { h: "1 um" } };
    const { times } = expectOutputs(plating({ study }), { h: [0, 10 * rate, 1e-6] });
    expect(times[2] * rate).toBeCloseTo(1e-6, 10);
  });

  test("is refused where it cannot be followed", () => {
    expect(() => solve(plating({ study: { type: "transient", times: [1] }, method: "fd" }))).toThrow(
      /finite differences/,
    );
  });
});

test("outputs read a field at a probe, in its mean and in a region", () => {
  const held = { value: { u: 300 } };
  const spec = {
    ...randles({}),
    electrodes: { left: { potential: 1 }, right: { potential: 0 } },
    fields: { u: { unit: "K", diffusion: "0.6 W/(m K)", storage: "4 MJ/(m3 K)", source: "joule", initial: 300 } },
    boundaries: { left: held, right: held },
    outputs: { top: { max: "u - 300 K", over: "bath" }, at: "middle.u - 300 K", all: "fields.u.mean - 300 K" },
  };
  const rise = KAPPA / (8 * 0.6);
  expectOutputs(spec, { top: rise, at: rise, all: (2 * rise) / 3 });
});

describe("a charging electrode's power", () => {
  const spec = {
    ...randles({}),
    parameters: { rt: "2e-3 ohm m2" },
    electrodes: {
      left: { current: 0.01, kinetics: { law: "linear", resistance: "rt" }, capacitance: 0.2 },
      right: { potential: 0 },
    },
    outputs: { voltage: "left.potential", power: "voltage * left.current", late: "t > 1 ms" },
    study: { type: "transient", times: [1e-4, 1], until: { power: "1.3 mW" } },
  };
  const times = [1, 2, 3, 4, 6, 8].map((k) => k * 1e-4);
  const potential = times.map((t) => (0.01 * (LENGTH / KAPPA + RT * (1 - Math.exp(-t / (0.2 * RT))))) / AREA);
  const table = (heading) => `time (s),${heading}\n${times.map((t, k) => `${t},${10 * potential[k]}`).join("\n")}`;
  const fitTo = (heading, options) => {
    const data = readMeasurements([{ name: "a.csv", bytes: new TextEncoder().encode(table(heading)) }], options);
    return fitMeasurements(spec, data, { free: ["rt"], ...options });
  };

  test("is tabulated and plotted", () => {
    const result = solve(spec);
    expect(outputTables(result).join("\n")).toMatch(/power[\s\S]*1\.3 mW[\s\S]*when power crossed/);
    expect(outputFigures(result)).toHaveLength(3);
  });

  test("is shown after a fit to the potential, which `until` does not cut short", () => {
    const result = fitData(spec, { times, potential }, { free: ["rt"] });
    expect(result.parameters.rt.value / RT).toBeCloseTo(1, 4);
    expect(result.fitted.times[1] / (0.2 * RT)).toBeCloseTo(Math.log(10), 3);
    expect(summariseFit(result, spec)).toMatch(/the case gives:\s+time\s+voltage\s+power/);
  });

  test("is fitted to a table of it", () => {
    const { parameters, curve } = fitTo("power (mW)", { observe: "power" });
    expect(parameters.rt.value / RT).toBeCloseTo(1, 4);
    expect(curve.y).toEqual({ name: "power", unit: "W" });
  });

  test.each([
    ["power (mV)", { observe: "power" }, /column is in V, and the output "power" is in W/],
    ["power (°C)", { observe: "power" }, /not a clear unit/],
    ["P (mW)", { observe: "power" }, /no column "power"/],
    ["P (mW)", { observe: "powr", columns: { output: 2 } }, /Did you mean "power"/],
    ["P (mW)", { columns: { output: 2 } }, /Say which of the case's outputs/],
  ])("a column %s with %j is refused", (heading, options, message) => {
    expect(() => fitTo(heading, options)).toThrow(message);
  });
});

import { expect, test } from "vitest";
import { parseCase, sweep } from "../../api/index.ts";
import { SweepPlan } from "../../api/sweep/plan.ts";
import { sweepFigures } from "../../report/sweep/figures.ts";
import { listOutputs } from "../../report/sweep/outputs.ts";
import { summariseSweep, sweepCsv } from "../../report/sweep/table.ts";

/** The current is kappa × 1 cm² × E/gap. */
const slab = parseCase(`parameters: { gap: 1 cm, kappa: 10 S/m, E: 1 V, bare: 1, half: gap/2, lead: 0 ohm }
geometry:
  unit: cm
  depth: 1 cm
  regions:
    bath: { outline: [[0, 0], [gap, 0], { to: [gap, bare], name: __proto__ }, [0, bare], { to: [0, 0], name: "=we" }] }
materials: { bath: { conductivity: kappa } }
electrodes: { __proto__: { potential: 0 }, "=we": { potential: E, series: { resistance: lead } } }
`);

function swept(spec, options) {
  const { runs } = sweep(spec, options);
  return { ...new SweepPlan(spec, options), at: (index) => runs[index] };
}

const valuesOf = (name, given) => {
  const plan = new SweepPlan(slab, { vary: { [name]: given } });
  return Array.from({ length: plan.count }, (_, index) => plan.parametersFor(index)[name]);
};

test("runs every combination, the last parameter fastest, in SI units", () => {
  const { runs } = sweep(slab, {
    vary: { gap: ["2 mm", "1 mm"], kappa: { from: 1, to: "1 S/cm", count: 3, log: true } },
  });
  expect(runs.map(({ parameters }) => parameters)).toEqual(
    [2e-3, 1e-3].flatMap((gap) => [1, 10, 100].map((kappa) => ({ gap, kappa }))),
  );
  for (const { parameters, result } of runs) {
    expect((result.electrodes["=we"].current * parameters.gap) / parameters.kappa / 1e-4).toBeCloseTo(1, 9);
  }
});

test("ranges hit round values and zero, and mix with lists", () => {
  expect(valuesOf("E", [{ from: "-0.3 V", to: 0.1, count: 5 }, "2 mV"])).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.002]);
});

test("a unit given to a bare parameter is not taken again in the geometry's", () => {
  const { runs } = sweep(slab, { vary: { bare: { from: "1 cm", to: "2 cm", count: 2 } } });
  expect(runs.map(({ result }) => result.electrodes["=we"].area)).toEqual([
    expect.closeTo(1e-4, 12),
    expect.closeTo(2e-4, 12),
  ]);
});

test("a failed run leaves the others standing", () => {
  const { runs } = sweep(slab, { vary: { kappa: [-1, 1] } });
  expect(runs[0]).toEqual({ parameters: { kappa: -1 }, error: expect.stringMatching(/must be positive/) });
  expect(runs[1].result.electrodes["=we"].current).toBeCloseTo(0.01, 10);
});

test("sensitivities match the exact derivatives, also at the edge of what the case allows", () => {
  const { runs } = sweep(slab, { vary: { lead: [0, "1 ohm"] }, sensitivities: ["gap", "E", "lead"] });
  const slope = (name) => runs[0].sensitivities[name].electrodes["=we"].current;
  expect([slope("gap"), slope("E"), slope("lead")]).toEqual([-10, 0.1, -0.01].map((exact) => expect.closeTo(exact, 6)));
  const [alone] = sweep(slab, { sensitivities: true }).runs;
  expect(Object.keys(alone.sensitivities)).toEqual(Object.keys(slab.parameters));
  expect(alone.sensitivities.lead.electrodes["=we"].current).toBeCloseTo(-0.01, 6);
  expect(alone.result.warnings).toEqual([]);
});

test("the table and the plots keep names as text, and show failures", () => {
  const runs = swept(slab, { vary: { kappa: [1, -1, 2], E: [1, 2] }, sensitivities: ["gap"] });
  const [head, ...rows] = [...sweepCsv(runs)];
  expect(head).toMatch(
    /^run,kappa \(S\/m\),E \(V\),__proto__.potential \(V\),.*'=we.current \(A\).*d\(=we.current\)\/d\(gap\) \(A\/m\)/,
  );
  expect(rows.map((row) => /must be positive/.test(row))).toEqual([false, false, true, true, false, false]);
  expect(summariseSweep(runs)).toMatch(/^ *2 S\/m +2 V .* 40 mA/m);
  const figures = sweepFigures(runs);
  expect(figures.map(({ title }) => title)).toContain("=we.current against kappa");
  for (const { svg } of figures) expect(svg).not.toMatch(/NaN|undefined|Infinity/);
});

test("a spectrum has a row for each frequency, and a Nyquist plot", () => {
  const electrodes = { ...slab.electrodes, "=we": { potential: 0, capacitance: 0.5 } };
  const spec = { ...slab, electrodes, study: { type: "impedance", electrode: "=we", frequencies: [1e3, 1e2, 1e4] } };
  const runs = swept(spec, { vary: { kappa: [10, 20] }, sensitivities: ["kappa"] });
  expect([...sweepCsv(runs)]).toHaveLength(7);
  expect(runs.at(0).sensitivities.kappa.impedance.re).toEqual([-1, -1, -1].map((exact) => expect.closeTo(exact, 5)));
  expect(sweepFigures(runs)[0].title).toBe("Nyquist plot");
});

test.each([
  [{}, /nothing to sweep/],
  [{ vary: { gaps: [1] } }, /Did you mean "gap"/],
  [{ vary: { gap: [] } }, /list is empty/],
  [{ vary: { gap: ["1 V"] } }, /expected a length/],
  [{ vary: { gap: { from: 0, to: 1, count: 3, log: true } } }, /cannot reach or cross 0/],
  [{ vary: { gap: { from: 1, to: 2, count: 2.5 } } }, /whole number/],
  [
    { vary: { gap: { from: 1, to: 2, count: 1e4 }, E: { from: 1, to: 2, count: 1e4 } } },
    /100000000 runs, and the limit/,
  ],
  [{ vary: { gap: [1] }, set: { kappa: -1 } }, /must be positive/],
])("refuses %j before any run", (options, message) => {
  expect(() => sweep(slab, options)).toThrow(message);
});

test("a current is per area at a probe between plates, and a total at an electrode", () => {
  const outputs = listOutputs({ electrodes: { a: { current: 1 } }, probes: { b: { current: [1] } } });
  expect(outputs.map(({ unit }) => unit)).toEqual(["A", "A/m²"]);
});

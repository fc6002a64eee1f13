import { expect, test } from "vitest";
import { bandCurrent, earlyBandCurrent } from "../../../cases/benchmarks/microband/exact.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { cellFigures } from "../../../report/models/cell/figures.ts";
import { summarise } from "../../../report/summary.ts";
import { couple, D, during, off, redox, run, slab, stirred, working } from "./cells.ts";

const plane = { ...slab(1e-3), tolerance: 1e-3 };
const cycle = { cycle: { start: 0.3, vertices: [-0.3], rate: 0.1 } };
const SPEED = Math.sqrt((0.1 * D) / THERMAL_VOLTAGE);
const UNIT = -FARADAY * 1e-3 * SPEED;

test("the peaks of a quasi-reversible couple are Nicholson's 84 mV apart at ψ = 1", () => {
  const kinetics = redox({ k0: SPEED * Math.sqrt(Math.PI) });
  const result = run(plane, couple(), working({ potential: cycle, kinetics }), during(12, 121));
  const [cathodic, anodic, ...rest] = result.voltammograms.working.peaks;
  expect([cathodic.kind, anodic.kind, rest]).toEqual(["cathodic", "anodic", []]);
  expect(Math.abs(anodic.potential - cathodic.potential - 0.084)).toBeLessThan(0.002);
  expect(summarise(result)).toMatch(/working, anodic .* 8\d\.\d mV/);
  expect(cellFigures(result)[0].name).toBe("voltammogram");
});

test("a fast EC mechanism has one peak, of 0.4958", () => {
  const reactions = [{ reactants: ["R"], forward: 1e5 }];
  const potential = { cycle: { ...cycle.cycle, start: 0.45, vertices: [0] } };
  const { peaks } = run(plane, couple(), { reactions }, working({ potential }), during(9, 91)).voltammograms.working;
  expect(peaks).toHaveLength(1);
  expect(off(peaks[0].current, 0.4958 * UNIT)).toBeLessThan(1.5e-3);
});

test("a deposit on its own metal peaks at 0.6105 (Berzins and Delahay)", () => {
  const rest = THERMAL_VOLTAGE * Math.log(1e-3);
  const potential = {
    ramps: [
      [0, rest],
      [1, rest - 0.1],
    ],
  };
  const kinetics = { law: "redox", oxidized: "O" };
  const result = run(plane, { species: { O: couple().species.O } }, working({ potential, kinetics }), during(1, 41));
  expect(off(result.voltammograms.working.peaks[0].current, 0.6105 * UNIT)).toBeLessThan(1e-3);
});

test("the double layer adds C·v from the first moment, and a plateau has no peak", () => {
  const potential = {
    ramps: [
      [0, 0.5],
      [1000, -0.5],
    ],
  };
  const cell = { ...slab(1e-5), tolerance: 1e-3 };
  const result = run(cell, couple(), stirred(), working({ potential, capacitance: 0.2 }), during(1000, 51));
  for (const k of [0, 1]) expect(off(result.electrodes.working.current[k], -0.2 * 1e-3 * 1e-5)).toBeLessThan(0.01);
  expect(result.voltammograms.working.peaks).toEqual([]);
});

test("at a vertex only the charging current jumps", () => {
  const potential = { cycle: { start: 0.3, vertices: [-0.05], rate: 0.1 } };
  const study = { type: "transient", times: [3.4999, 3.5] };
  const { current } = run(plane, couple(), working({ potential, capacitance: 2 }), { study }).electrodes.working;
  expect(off(current[1] - current[0], 2 * 2 * 0.1 * 1e-3)).toBeLessThan(0.01);
});

test("under a potentiostat, the voltammogram is against the reference and shows the drop to it", () => {
  const potential = {
    ramps: [
      [0, 0.2],
      [4, -0.2],
    ],
  };
  const cell = { materials: { layer: { conductivity: 0.05 } }, probes: { tip: [5e-4, 5e-4] } };
  const electrodes = working({ potential, reference: "tip", counter: "far" }, { far: {} });
  const result = run(plane, couple(), cell, electrodes, during(4, 41));
  const { potential: applied, peaks } = result.voltammograms.working;
  const { current, concentration } = result.electrodes.working;
  const nernst = THERMAL_VOLTAGE * Math.log(concentration.O[22] / concentration.R[22]);
  expect(applied[22]).toBeCloseTo(nernst + 10 * current[22], 3);
  expect(peaks[0].potential).toBeLessThan(-0.045);
});

test.each([undefined, 0.2])(
  "behind a resistance, a Nernstian couple starts as its species allow (C = %s)",
  (capacitance) => {
    const start = (potential, reduced) =>
      run(plane, couple(reduced), working({ potential, capacitance, series: { resistance: 10 } }), during(1, 3));
    const { current } = start(0.3, 0).electrodes.working;
    expect(Math.abs(current[0])).toBeLessThan(1e-6 * Math.abs(current[1]));
    const stepped = start(-0.1, 0);
    expect(stepped.electrodes.working.current[0]).toBeNull();
    expect(stepped.warnings.join()).toMatch(/current at "working" is infinite/);
    expect(off(start(-0.1, 0.5).electrodes.working.current[0], (-0.1 - THERMAL_VOLTAGE * Math.LN2) / 10)).toBeLessThan(
      1e-3,
    );
  },
);

test("a thin layer passes the charge of all that it holds", () => {
  const potential = {
    ramps: [
      [0, 0.4],
      [80, -0.4],
    ],
  };
  const { electrodes } = run(slab(1e-5), couple(), working({ potential }), during(80, 161));
  const charge = 0.5 * electrodes.working.current.reduce((sum, each) => sum + each);
  expect(off(charge, -FARADAY * 1e-10)).toBeLessThan(1e-4);
});

test("the microband's reference has converged, and joins the early law", () => {
  for (const tau of [1, 10, 100]) {
    expect(off(bandCurrent(tau), bandCurrent(tau, 32, 7))).toBeLessThan(1e-7);
    expect(off(bandCurrent(tau), bandCurrent(tau, 24, 6))).toBeLessThan(2e-6);
  }
  expect(off(bandCurrent(0.5), earlyBandCurrent(0.5))).toBeLessThan(1e-3);
});

import { expect, test } from "vitest";
import { solve } from "../../../api/index.ts";

const SIDE = 1e-3;
const [CONDUCTIVITY, CAPACITANCE] = [0.5, 0.2];
/** Of the solution, for each square metre. */
const RESISTANCE = SIDE / CONDUCTIVITY;

function run(w, times, more = {}) {
  const outline = [[0, 0], { to: [SIDE, 0], name: "w" }, [SIDE, SIDE], { to: [0, SIDE], name: "c" }];
  return solve({
    geometry: { regions: { bath: { outline } } },
    materials: { bath: { conductivity: CONDUCTIVITY } },
    electrodes: { w, c: { potential: 0 } },
    study: { type: "transient", times },
    ...more,
  });
}

function expectPotential(result, exact, k = 0) {
  const { potential } = result.electrodes.w;
  expect(Math.abs(potential[k] - exact)).toBeLessThan(result.errorEstimate * Math.abs(exact));
}

test("2,000 ramps that nearly cancel leave their charge on a blocking electrode", () => {
  const ramps = Array.from({ length: 2002 }, (_, k) => [k * 1e-3, k % 2 ? 1 : -1]);
  const result = run({ currentDensity: { ramps }, capacitance: CAPACITANCE }, [2.00075]);
  expectPotential(result, 0.5 * RESISTANCE - (0.25 * 0.75e-3) / CAPACITANCE);
});

test("so do 100,000 square pulses", () => {
  const pulses = [
    [2 ** -10, 1],
    [2 ** -10, -1],
  ];
  const result = run({ currentDensity: { pulses }, capacitance: CAPACITANCE }, [100_000.5 * 2 ** -10]);
  expectPotential(result, RESISTANCE + 2 ** -11 / CAPACITANCE);
});

test("a drive that begins as a square root is followed from t = 0", () => {
  const result = run({ currentDensity: "(1 A/m2)*sqrt(t/(1 ms))", capacitance: CAPACITANCE }, [1e-3]);
  expectPotential(result, RESISTANCE + 2e-3 / (3 * CAPACITANCE));
  expect(result.electrodes.w.anodicCurrent[0] / SIDE).toBeCloseTo(1, 4);
});

test("a time too early for any step is refused for that", () => {
  const w = { currentDensity: "(1 A/m2)*cos(t/(1 ms))", capacitance: CAPACITANCE };
  expect(() => run(w, [1e-18, 1e-3])).toThrow(/rounding would swamp a time step/);
});

test("a pulse long before the times leaves no current behind on a sphere", () => {
  const [radius, far, center] = [7e-3, 0.17, [0, 0]];
  const outline = [
    [0, -radius],
    { to: [0, radius], center, name: "w" },
    [0, far],
    { to: [0, -far], center, open: true, clockwise: true },
  ];
  const steps = [
    [0, 0],
    [1e-5, 0.025],
    [1.02e-5, 0],
  ];
  const result = solve({
    tolerance: 1e-3,
    geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
    materials: { bath: { conductivity: 26 } },
    electrodes: { w: { current: { steps }, capacitance: 0.74 } },
    probes: { p: [0.6 * radius, -0.8 * radius] },
    study: { type: "transient", times: [4.4e-5, 2e-4] },
  });
  // The scale is a thousandth of the pulse at most.
  const scale = (1e-3 * 0.025) / (4 * Math.PI * radius ** 2);
  expect(Math.abs(result.probes.p.currentDensity[0])).toBeLessThan(result.errorEstimate * scale);
});

test("a mode that grows is not left out of a linear cell", () => {
  // A slab whose edge makes a species in proportion to it grows as cosh(qx) exp(Dq²t), where q tanh(q) = k/D.
  const q = 2;
  const outline = [[0, 0], [1, 0], { to: [1, 1], name: "edge" }, [0, 1]];
  const result = solve({
    geometry: { regions: { bath: { outline } } },
    species: { A: { diffusivity: 1, bulk: 1 } },
    boundaries: { edge: { flux: { A: `(${q * Math.tanh(q)} m/s)*A` } } },
    probes: { p: [0, 0.5] },
    study: { type: "transient", times: [2] },
  });
  const exact = (Math.exp(2 * q * q) * 4 * Math.sinh(q)) / (2 * q + Math.sinh(2 * q));
  expect(Math.abs(result.probes.p.concentration.A[0] / exact - 1)).toBeLessThan(Math.cosh(q) * result.errorEstimate);
});

const passivating = { law: "formula", i: "(100 A/m2)*exp(-((eta - 0.2 V)/(50 mV))^2) + eta/(1 ohm m2)" };
const scan = { cycle: { start: 0, vertices: [0.6], rate: 0.01 } };

test.each([[[50]], [[10, 39, 41, 100]]])("a fold is named at its own time, when the times are %j", (times) => {
  let fold = 0;
  for (let eta = 0.15; eta < 0.25; eta += 1e-5)
    fold = Math.max(fold, eta + RESISTANCE * (100 * Math.exp(-(((eta - 0.2) / 0.05) ** 2)) + eta));
  const attempt = () => run({ potential: scan, kinetics: passivating }, times);
  const message = expect.stringMatching(`At t = ${(fold / 0.01).toPrecision(4)} s .* fold.* capacitance`);
  expect(attempt).toThrow(expect.objectContaining({ name: "SolveError", message }));
});

test("a capacitance carries the scan across, so one potential has two currents", () => {
  const result = run({ potential: scan, kinetics: passivating, capacitance: 1e-3 }, [35, 85], { tolerance: 1e-3 });
  const [active, passive] = result.electrodes.w.current.map((current) => current / SIDE);
  for (const i of [active, passive]) {
    const eta = 0.35 - RESISTANCE * i;
    expect(100 * Math.exp(-(((eta - 0.2) / 0.05) ** 2)) + eta).toBeCloseTo(i, 1);
  }
  expect(active).toBeGreaterThan(100 * passive);
});

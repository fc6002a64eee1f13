import { expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { integrateInTime } from "../../../physics/detail/time-integral.ts";
import { engineeringTables } from "../../../report/engineering.ts";

const COPPER = { molarMass: 0.06355, density: 8960, electrons: 2 };
const FARADAY = 96485.33212;
const PER_CHARGE = 0.06355 / (8960 * 2 * FARADAY);
const outline = [[0, 0], { to: [1, 0], name: "cu" }, [1, 1], { to: [0, 1], name: "anode" }];
const geometry = { unit: "mm", regions: { bath: { outline } } };

function plated(cu, times) {
  const electrodes = { cu, anode: { potential: 0 } };
  const study = { type: "transient", times };
  return solve({ geometry, materials: { bath: { conductivity: 50 } }, electrodes, study }, { detail: true });
}

const thicknessOf = ({ detail }) => detail.engineering.surfaces.cu.thickness.mean;
const steps = [0, 0.021, 0.042].flatMap((t) => [
  [t, -250],
  [t + 0.02, 750],
]);

test.each([[[0.0629]], [[0, 0.01, 0.0205, 0.041, 0.0629]]])(
  "pulse-reverse plating deposits its net charge, at times %j",
  (times) => {
    const kinetics = { law: "butler-volmer", i0: 10, alphaA: 1.5, alphaC: 0.5, deposit: COPPER };
    const result = plated({ currentDensity: { steps }, capacitance: 0.3, kinetics }, times);
    // What the double layer holds at the end has not reached the metal.
    const stored = 0.3 * result.detail.frames.at(-1).profiles[0].drop[0];
    const exact = PER_CHARGE * (250 * 0.06 - 750 * 0.0029 + stored);
    expect(thicknessOf(result) / exact).toBeCloseTo(1, 4);
    expect(result.detail.frames.at(-1).profiles[0].thickness[0] / exact).toBeCloseTo(1, 4);
    const { heading, rows } = engineeringTables(result.detail)[1];
    expect([heading[0], ...rows.map(([name]) => name)]).toEqual(["net rate over the whole 62.9 ms", "cu, plating"]);
  },
);

test("a drive that swings about a mean deposits that mean", () => {
  const kinetics = { law: "linear", resistance: 1e-3, deposit: COPPER };
  const result = plated({ currentDensity: "-10 A/m2 + 100 A/m2*sin(2*pi*t/(1 s))", kinetics }, [7]);
  expect(thicknessOf(result) / (70 * PER_CHARGE)).toBeCloseTo(1, 3);
});

test("a step to the diffusion limit deposits Cottrell's charge", () => {
  const kinetics = { law: "redox", oxidized: "Cu", electrons: 2, deposit: COPPER };
  const species = { Cu: { diffusivity: 1e-9, bulk: 1 } };
  const study = { type: "transient", times: [4] };
  const result = solve(
    { geometry, species, electrodes: { cu: { potential: -0.5, kinetics } }, study },
    { detail: true },
  );
  expect(thicknessOf(result) / (PER_CHARGE * 4 * FARADAY * Math.sqrt(4e-9 / Math.PI))).toBeCloseTo(1, 3);
});

test("the quadrature resolves a fast relaxation after each switch, and gives up past its limit", () => {
  const relaxing = (times, show) => {
    for (const [k, t] of times.entries()) show(k, Float64Array.of(1e5 * Math.exp(-1e5 * (t % 1)), 1 / Math.sqrt(t)));
  };
  const run = { switches: [0, 1, 2], ends: [0, 0.5, 3], size: 2 };
  const integrals = integrateInTime(run, relaxing, { tolerance: 1e-4, mostTimes: 1e4 });
  const exact = [0, 0, 1, 2 * Math.sqrt(0.5), 3, 2 * Math.sqrt(3)];
  expect(integrals.flatMap((each) => [...each])).toEqual(exact.map((value) => expect.closeTo(value, 2)));
  expect(integrateInTime(run, relaxing, { tolerance: 1e-4, mostTimes: 60 })).toBeUndefined();
});

import { describe, expect, test } from "vitest";
import { diffusion, field, fixed, pointValue, solveProblem, weakForm } from "../../../api/fem.ts";
import { fit as fitData, parseCase, solve } from "../../../api/index.ts";
import { FARADAY } from "../../../cases/maths/constants.ts";
import { meshRegions } from "../../../mesh/index.ts";
import { summarise } from "../../../report/summary.ts";
import { listOutputs, outputsOf } from "../../../report/sweep/outputs.ts";
import { couple, D, LAYER, redox, run } from "./cells.ts";

const layer = (thickness: unknown = LAYER) => ({ geometry: { layers: [{ name: "layer", thickness }] } });
const periodic = (times?: number[], more = {}) => ({ study: { type: "periodic", times, ...more } });
const stirred = { boundaries: { right: { concentration: "bulk" } } };
const pulses = (...stages: number[][]) => ({ pulses: stages });

/** Expects numbers of a result to lie within its estimate of the exact ones. */
function expectWithin(result, path: string, exact: number | number[], slack = 0): void {
  const [found, scale] = [result, result.scales].map((tree) => path.split(".").reduce((node, key) => node[key], tree));
  for (const [k, value] of [exact].flat().entries())
    expect(Math.abs([found].flat()[k] - value), `${path}[${k}]`).toBeLessThan((result.errorEstimate + slack) * scale);
}

describe("a double layer behind 1 Ω", () => {
  const cell = (left: object) => ({
    ...layer(1),
    materials: { layer: { conductivity: 1 } },
    electrodes: { left: { capacitance: 0.1, ...left }, right: { potential: 0 } },
  });

  test("has the values just after each switch, and the same at both ends of the period", () => {
    const result = run(cell({ potential: pulses([0.1, 1], [0.1, 0]) }), periodic([0, 0.05, 0.1, 0.2]));
    const peak = 1 / (1 + Math.exp(-1));
    expectWithin(result, "electrodes.left.current", [peak, peak * Math.exp(-0.5), -peak, peak]);
    expectWithin(result, "mean.electrodes.left.current", 0);
    expectWithin(result, "mean.electrodes.left.anodicCurrent", (peak * (1 - Math.exp(-1))) / 2);
    expect(result).toMatchObject({
      study: "periodic",
      period: 0.2,
      mean: { electrodes: { left: { potential: 0.5 } } },
    });
    expect(summarise(result)).toContain("Means over the period of 200 ms");
    expect(listOutputs(outputsOf(result)).map(({ label }) => label)).toContain("mean.left.current");
  });

  test("that blocks starts each period with the charge that it has at rest", () => {
    const result = run(cell({ current: pulses([0.1, 0.03], [0.3, -0.01]) }), periodic([0.05, 0.25]));
    expectWithin(result, "electrodes.left.potential", [0.03 + 0.015, -0.01 + 0.015]);
    expectWithin(result, "mean.electrodes.left.potential", 0.015);
  });

  test("is fitted to one period of a measurement", () => {
    const spec = { ...cell({ potential: pulses([0.1, 1], [0.1, 0]), capacitance: "c" }), ...periodic() };
    const times = [0.02, 0.04, 0.06, 0.08];
    const current = times.map((t) => Math.exp(-t / 0.2) / (1 + Math.exp(-0.5)));
    const parsed = parseCase(JSON.stringify({ ...spec, tolerance: 1e-3, parameters: { c: "0.15 F/m2" } }));
    expect(fitData(parsed, { times, current }, { free: ["c"] }).parameters.c.value).toBeCloseTo(0.2, 2);
  });

  test("plates by its mean current", () => {
    const deposit = { molarMass: 0.06, density: 9000, electrons: 2 };
    const kinetics = { law: "butler-volmer", i0: 0.01, alphaA: 0.5, alphaC: 0.5, deposit };
    const spec = { ...cell({ current: pulses([0.3, -0.1], [0.1, 0.1]), kinetics }), ...periodic([0.1]) };
    const { detail } = solve(parseCase(JSON.stringify(spec)), { detail: true });
    const rate = (0.05 * 0.06) / (9000 * 2 * FARADAY);
    expect(detail.engineering.surfaces.left.growthRate.mean / rate).toBeCloseTo(1, 3);
  });
});

test("drives with different periods repeat together, and a wave enters an endless bath", () => {
  const flux = { O: "1e-5 mol/(m2 s)*sin(2*pi*t/(2 s))", R: pulses([1, 1e-5], [2, -5e-6]) };
  const result = run(
    layer("open"),
    couple(1),
    { boundaries: { left: { flux } }, probes: { p: [0] } },
    periodic([0.3, 4.4]),
  );
  expect(result.period).toBe(6);
  const wave = (t: number): number => 1 + (1e-5 * Math.sin(Math.PI * t - Math.PI / 4)) / Math.sqrt(Math.PI * D);
  expectWithin(result, "probes.p.concentration.O", [0.3, 4.4].map(wave));
  expectWithin(result, "mean.probes.p.concentration.R", 1);
});

test.each([
  [
    "a closed layer whose double layer shares its charge",
    {
      ...couple(1),
      electrodes: {
        left: { currentDensity: pulses([4, -0.5], [8, 0.25]), kinetics: redox({ k0: 1e-5 }), capacitance: 20 },
      },
    },
  ],
  [
    "a salt that migrates",
    {
      species: { M: { diffusivity: D, bulk: 1, charge: 1 }, X: { diffusivity: 2 * D, bulk: 1, charge: -1 } },
      ...stirred,
      electrodes: {
        left: { potential: pulses([4, -0.25], [8, -0.18]), kinetics: { law: "redox", oxidized: "M", k0: 1e-6 } },
        right: { potential: 0 },
      },
    },
  ],
  [
    "a couple whose product dimerises",
    {
      ...couple(),
      ...stirred,
      reactions: [{ reactants: ["R", "R"], forward: 1 }],
      electrodes: {
        left: { potential: { cycle: { start: 0.1, vertices: [-0.1], rate: 0.4 / 12, cycles: 8 } }, kinetics: redox() },
      },
    },
  ],
])("%s is where its transient ends", (_, cell) => {
  const times = [1, 3.9, 9];
  const result = run(layer(), cell, { tolerance: 1e-3 }, periodic(times));
  const late = run(layer(), cell, { tolerance: 1e-3, study: { type: "transient", times: times.map((t) => t + 84) } });
  const { concentration, potential, current } = late.electrodes.left;
  for (const [name, values] of Object.entries(concentration))
    expectWithin(result, `electrodes.left.concentration.${name}`, values, 2 * late.errorEstimate);
  for (const [key, values] of Object.entries({ potential, current }))
    expectWithin(result, `electrodes.left.${key}`, values, 2 * late.errorEstimate);
});

test("a wall that lets a species in for half of each period fills a closed layer", () => {
  const flux = { O: "(1e-4 m/s)*(2 mol/m3 - O)*(t/(4 s) - floor(t/(4 s)) > 0.5)" };
  const result = run(layer(), couple(), { boundaries: { left: { flux } }, probes: { p: [LAYER] } }, periodic([1]));
  expectWithin(result, "mean.probes.p.concentration.O", 2);
});

describe("a pulse near its transition time", () => {
  // Over 1 s in every 10 s, the cosine modes of the layer fall by this much for each A/m². The sum starts from its tail.
  const rates = Array.from({ length: 1e5 }, (_, n) => D * (((n + 0.5) * Math.PI) / LAYER) ** 2);
  const fall = rates.reduce(
    (sum, rate) => sum + (2 * Math.expm1(-rate)) / (Math.expm1(-10 * rate) * rate * LAYER * FARADAY),
    (2 * LAYER) / (D * Math.PI ** 2 * rates.length * FARADAY),
  );
  const pulsed = (share: number) => {
    const left = { currentDensity: pulses([1, -share / fall], [9, 0]), kinetics: redox({ k0: 1e-4 }) };
    return run(layer(), couple(1), stirred, { tolerance: 1e-3, electrodes: { left } }, periodic([1 - 1e-9]));
  };

  test("is found, although a first pulse from the mean state would use up the reactant", () => {
    expectWithin(pulsed(0.97), "electrodes.left.concentration.O", 0.03);
  });

  test("is refused beyond it", () => {
    expect(() => pulsed(1.05)).toThrow(/No periodic state was found: "left" has used up "O"/);
  });
});

test("any weak form has a periodic state", () => {
  const mesh = meshRegions([
    { name: "square", outline: [{ to: [1, 0] }, { to: [1, 1], name: "right" }, { to: [0, 1] }, { to: [0, 0] }] },
  ]);
  const u = field("u");
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    fixed({ field: u, on: "right", value: 0 }),
    weakForm({
      over: "everywhere",
      of: [u],
      timeOrder: 1,
      integrand: ({ value }, residual, jacobian) => {
        [residual[0], jacobian[0]] = [value[0], 1];
      },
    }),
    weakForm({
      over: "everywhere",
      of: [u],
      integrand: ({ x, t }, residual) => {
        residual[0] = -Math.cos((Math.PI * x) / 2) * (1 + Math.sin(100 * t));
      },
    }),
  ];
  const study = { type: "periodic", period: Math.PI / 50, times: [0.01] } as const;
  const { values, mean, errorEstimate } = solveProblem(
    { mesh, terms },
    { outputs: { u: pointValue(u, [0, 0.5]) }, study },
  );
  const rate = Math.PI ** 2 / 4;
  const ripple = (rate * Math.sin(1) - 100 * Math.cos(1)) / (rate ** 2 + 1e4);
  expect(Math.abs(mean.u * rate - 1)).toBeLessThan(1.1 * errorEstimate);
  expect(Math.abs(values.u[0] / (1 / rate + ripple) - 1)).toBeLessThan(errorEstimate);
});

const TRAIN = pulses([1, -0.1], [1, 0]);
test.each([
  [{ currentDensity: -0.1 }, [], /No drive repeats/],
  [{ currentDensity: { ...TRAIN, count: 3 } }, [], /This train ends/],
  [{ currentDensity: { ...TRAIN, before: 0 } }, [], /forgotten its start/],
  [{ currentDensity: { steps: [[0, -0.1]] } }, [], /Give the study a "period"/],
  [{ potential: "0.1*sin(t/(1 s))*(t < 1e4 s)" }, [], /does not repeat in time/],
  [{ potential: "0.1*(sin(t/(1 s)) + sin(sqrt(2)*t/(1 s)))" }, [], /no common period/],
  [{ currentDensity: TRAIN }, [periodic([1], { period: 3 })], /is no multiple/],
  [{ currentDensity: TRAIN }, [periodic([2.5])], /beyond the period of 2 s/],
  [{ currentDensity: pulses([1, -3], [1, 0]) }, [], /no periodic state.*limiting current/],
  [{ currentDensity: TRAIN, kinetics: undefined, capacitance: 0.2 }, [], /no periodic state.*blocks/],
  [{ potential: pulses([1, -0.1], [1, 0]) }, [layer("open"), { boundaries: {} }], /grows for ever/],
  [{ potential: 0 }, [{ boundaries: { right: { flux: { O: pulses([1, 1e-6], [1, 0]) } } } }], /no periodic state/],
])("%j with %j is refused", (left, others, message) => {
  const electrodes = { left: { kinetics: redox(), ...left } };
  expect(() => run(layer(), couple(1), stirred, { electrodes }, periodic([0.5]), ...others)).toThrow(message);
});

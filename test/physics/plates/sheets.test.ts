import { expect, test } from "vitest";
import { parseCase, solve } from "../../../api/index.ts";
import { edited } from "../../../cases/benchmarks/benchmark.ts";
import source from "../../../cases/benchmarks/plates-sheet/case.yaml";
import { Element } from "../../../physics/plates/element.ts";
import { continuousLadder } from "./ladder.ts";

const run = (edits, tolerance = 1e-4) => solve(parseCase(edited(source, edits)), { tolerance });

test("the element's law is inverted however steep it is", () => {
  const law = (charge, current) => 0.3 + charge + 1e-3 * Math.exp(100 * Math.abs(current));
  const element = new Element(law, 1, 1);
  for (const current of [0, 1e-9, -0.01, 0.1, 0.5, -2]) {
    element.solve(law(2, current) * current, 2);
    expect(element.current).toBeCloseTo(current, 11);
  }
});

test("a discharge is the limit of ever finer grids", () => {
  const times = [0, 1000, 3000];
  const element = (q, i) => 3.2e-4 * (1 + q / 1e5 + 1e-3 * Math.exp(q / 2e4 + i / 100));
  const rib = (q) => 3.27e-3 * (1 + q / 1e5);
  const common = { model: "plates", current: 1, study: { type: "transient", times } };
  const sheets = solve({
    ...parseCase(edited(source, {})),
    ...common,
    negative: { tab: "bottom", sheet: { x: 13e-3, y: rib } },
    element: { resistance: element },
  });
  const [coarse, middle, fine] = [32, 64, 128].map((rows) => {
    const area = 0.02 / rows;
    return solve({
      ...common,
      tolerance: 1e-6,
      grid: { columns: 1, rows },
      positive: { tab: [[0, 0]], ribs: (2 * 5.375e-3) / rows },
      negative: { tab: [[0, rows - 1]], ribs: (q) => (2 * rib(q / area)) / rows },
      element: { resistance: (q, i) => element(q / area, i / area) / area },
    }).loss;
  });
  times.forEach((_, k) => {
    const limit = (8 * fine[k] - 6 * middle[k] + coarse[k]) / 3;
    expect(Math.abs(sheets.loss[k] - limit) / sheets.loss[2]).toBeLessThan(sheets.errorEstimate);
  });
});

test("a lug of full width adds its resistance, and carries no element", () => {
  const lug = { outline: [[0, 20], [10, 20], [10, 25], { to: [0, 25], name: "end" }] };
  const positive = { tab: "end", sheet: 5e-3, lugs: { lug: 4e-3 } };
  const result = run({ "geometry.regions.lug": lug, positive, map: { columns: 2, rows: 250 } }, 1e-7);
  const exact = continuousLadder(1e-2, 2 * 3.27e-3, 0.016, false);
  expect(result.loss[0] / (exact.resistance + 2e-3)).toBeCloseTo(1, 7);
  expect(result.area).toBeCloseTo(0.02, 12);
  expect(result.current[0][49]).toEqual([null, null]);
  expect(result.current[0][150][1] * 0.02).toBeCloseTo(exact.share((0.2 - result.y[150]) / 0.2), 5);
  const heat = result.heat[0].flat().reduce((sum, value) => sum + value, 0) * (0.025 / 500);
  expect(heat / exact.resistance).toBeCloseTo(1, 4);
});

test("a ring fed from its hole matches the radial solution", () => {
  const outline = [[2, 0], { to: [-2, 0], center: [0, 0] }, { to: [2, 0], center: [0, 0] }];
  const plate = { tab: "post", sheet: 1e-3 };
  const regions = { plate: { outline, holes: [{ circle: [0, 0], radius: 1, name: "post" }] } };
  const element = { resistance: 1e-2 };
  const { loss } = run(
    { "geometry.regions": regions, positive: plate, negative: plate, element, probes: undefined },
    1e-8,
  );
  // The current is even to 1e-5, so the sheets add the heat of a uniform source.
  const sheet = (1e-3 * (16 * Math.LN2 - 12 + 15 / 4)) / (2 * Math.PI * 9);
  expect((loss[0] - 1e-2 / (3e-4 * Math.PI)) / (2 * sheet)).toBeCloseTo(1, 3);
});

test("until ends the run, and a failing law stops it with its place", () => {
  const fading = (formula) => ({
    "element.resistance": { formula, unit: "ohm cm2", with: { Q: "C/cm2" } },
    "study.times": [100, 1e5],
  });
  const ended = run({ ...fading("3.2 + Q"), "study.until": { loss: 0.05 } }, 1e-3);
  expect(ended.loss).toEqual([expect.any(Number), expect.closeTo(0.05, 7)]);
  const stopped = run(fading("3.2 + sqrt(4 - Q)"), 1e-2);
  expect(stopped.times).toEqual([100]);
  expect(stopped.stopped.at[1]).toBeGreaterThan(0.19);
  expect(stopped.warnings[0]).toMatch(/has no value at \(/);
});

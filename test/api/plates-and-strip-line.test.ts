import { expect, test } from "vitest";
import { describeError, InputError, inspect, parseCase, solve } from "../../api/index.ts";
import { edited } from "../../cases/benchmarks/benchmark.ts";
import grid from "../../cases/benchmarks/plates/case.yaml";
import sheets from "../../cases/benchmarks/plates-sheet/case.yaml";
import line from "../../cases/benchmarks/strip-line/finite.yaml";
import { summarise } from "../../report/summary.ts";

const island = { outline: [[20, 0], [21, 0], { to: [21, 1], name: "shore" }] };

test.each([
  [grid, { "positive.tab": [[10, 0]] }, /positive.tab\[0\].*off the grid.*0 to 9.*0 to 19/],
  [grid, { "negative.tab": [[0.5, -1]] }, /negative.tab\[0\].*off the grid/],
  [grid, { "negative.tab": { from: [0, 0], to: [0, 20] } }, /tab.to.*off the grid/],
  [grid, { "negative.tab": [] }, /has no tab/],
  [grid, { "negative.tab": undefined }, /"tab" is missing/],
  [grid, { "negative.tab": [0, 0] }, /\[\[0, 0\]\]/],
  [grid, { "positive.ribs": undefined }, /"ribs" is missing/],
  [grid, { "positive.ribs.x": 0 }, /ribs.x.*must be positive/],
  [grid, { "positive.sheet": 1 }, /"sheet" belongs to plates with a "geometry"/],
  [grid, { "element.resistance": "1 ohm * I / (1 A)" }, /element.resistance.*fresh plate/],
  [grid, { "element.resistance": "1 V" }, /expected a resistance/],
  [grid, { "grid.rows": 0 }, /whole number/],
  [grid, { grid: { columns: 1e5, rows: 1e5 } }, /limit/],
  [grid, { "study.times": { from: 0, to: 1, count: 1e5 } }, /limit/],
  [grid, { "study.until": { loss: 0 } }, /until.loss/],
  [grid, { current: { value: 1, before: 1 } }, /start at rest/],
  [sheets, { "positive.tab": "tpo" }, /no edge "tpo".*top/],
  [sheets, { "positive.tab": [[0, 0]] }, /a tab is an edge/],
  [sheets, { "positive.lugs": { plate: 1 } }, /Every region is a lug/],
  [sheets, { "geometry.regions.island": island }, /reaches no tab/],
  [
    sheets,
    { "geometry.regions.island": island, "negative.lugs": { island: 1 }, "positive.tab": "shore" },
    /does not lie on the positive/,
  ],
  [sheets, { "probes.top": [5, 21] }, /probes.top.*not on the plates' active area/],
  [sheets, { "element.resistance": "1 ohm" }, /resistance times an area/],
  [line, { gap: 0 }, /gap.*must be positive/],
  [line, { end: "shorted" }, /not a kind of end/],
  [line, { end: "short", length: undefined }, /no far end/],
  [line, { current: undefined }, /needs a current/],
  [line, { "metal.skin": "resistive" }, /Use skin: causal/],
  [line, { interface: { capacitance: 0 } }, /no current could pass/],
  [line, { study: { type: "impedance", frequencies: [0] } }, /frequencies/],
  [line, { "electrolyte.permittivity": 0, "study.times": [0] }, /infinite just after the jump/],
])("bad input %# names its place and its cause", (source, edits, message) => {
  let thrown: unknown;
  try {
    solve(parseCase(edited(source, edits), { file: "case.yaml" }));
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(InputError);
  expect(describeError(thrown)).toMatch(/^case.yaml:\d+:\d+: /);
  expect(describeError(thrown)).toMatch(message);
});

test("each model says what it holds", () => {
  expect([grid, sheets, line].map((source) => inspect(parseCase(source)))).toMatchObject([
    { kind: "plates", grid: { columns: 10, rows: 20 } },
    { kind: "plates", area: expect.closeTo(0.02, 12) },
    { kind: "strip-line", length: 0.2 },
  ]);
});

test("a run that stops before its first time still has a summary", () => {
  const result = solve(
    parseCase(edited(grid, { grid: { columns: 2, rows: 2 }, current: 0.04, "study.times": ["10 h"] })),
  );
  expect(result).toMatchObject({ times: [], stopped: { reason: expect.stringContaining("exhausted") } });
  expect(summarise(result)).toContain("stopped before the first output time");
});

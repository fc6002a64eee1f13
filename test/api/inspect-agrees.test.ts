import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError, inspect, parseCase, solve, sweep } from "../../api/index.ts";
import { box } from "../physics/species/cells.ts";

const load = (path) => parseCase(readFileSync(new URL(path, import.meta.url)));
const geometry = box();
const linear = { law: "linear", resistance: 1e-3 };
const cell = (floor, more = {}) => ({
  geometry,
  materials: { bath: { conductivity: 1 } },
  electrodes: { floor: { potential: 0.1, ...floor }, top: { potential: 0 } },
  ...more,
});
const film = (X, held = 1) => ({ geometry, species: { X }, boundaries: { top: { concentration: { X: held } } } });
const starved = (currentDensity) => ({
  geometry,
  parameters: { j: currentDensity },
  species: { O: { diffusivity: 1e-9, bulk: 1 } },
  boundaries: { top: { concentration: { O: 1 } } },
  electrodes: { floor: { currentDensity: "j", kinetics: { law: "redox", oxidized: "O" } } },
});
const study = { type: "transient", times: [0, 2] };
const line = { ...load("../release/stored/strip-line.yaml"), study, current: 1 };
const slanted = { regions: { bath: { outline: geometry.regions.bath.outline.with(0, [5e-4, 0]) } } };
/** Negative in the last twentieth of the cell's width. */
const FALLS = "(1 - x/(0.95 mm))";

function refusal(action) {
  try {
    action();
  } catch (error) {
    return error instanceof InputError ? error.message : error;
  }
}

test("inspect and a solve both take a diffusivity that reads its species", () => {
  const spec = load("inspect-passes.yaml");
  expect(refusal(() => inspect(spec))).toBeUndefined();
  // By Kirchhoff's transform, the wall's concentration is the root of 1e-5 (3/2 − c − c²/2) = 1e3 c².
  const wall = (Math.sqrt(1 + 6 * (1e8 + 0.5)) - 1) / (2 * (1e8 + 0.5));
  expect(solve(spec).boundaries.b.flux.H / (1e-4 * 1e3 * wall ** 2)).toBeCloseTo(1, 4);
});

test.each([
  ["a flow through a solid", load("obstacle.yaml"), /runs through a solid/],
  ["a conductivity", cell({}, { materials: { bath: { conductivity: `1 S/m*${FALLS}` } } }), /positive/],
  ["a conductivity of 0 on an edge", cell({}, { materials: { bath: { conductivity: "1 S/m*x/(1 mm)" } } }), /positive/],
  ["a rate law", cell({ kinetics: { ...linear, resistance: `1 ohm cm2*${FALLS}` } }), /positive/],
  ["a capacitance", cell({ capacitance: `1 F/m2*${FALLS}` }, { study }), /positive/],
  ["a diffusivity", film({ diffusivity: `1e-9 m2/s*${FALLS}` }), /positive/],
  ["a held concentration", film({ diffusivity: 1e-9 }, `1 mM*${FALLS}`), /positive|negative/],
  ["a drive", cell({ potential: "1 V*sqrt(1 - t/(1 s))" }, { study }), /not finite/],
  ["a slanted edge on a grid", cell({}, { geometry: slanted, method: "fd" }), /slanted/],
  ["a current above its limit", starved("-1 A/m2"), /limiting current/],
  [
    "a time on a line's jump",
    { ...line, electrolyte: { resistivity: 0.01 }, interface: { resistance: 0.006 } },
    /loss is infinite/,
  ],
  [
    "a steady current through a blocking line",
    { ...line, interface: { capacitance: 0.5 }, current: { value: 0, before: 1 } },
    /No steady current/,
  ],
  ["a probe on a lug", { ...load("../../cases/templates/plate-sheets.yaml"), probes: { p: [20, 130] } }, /active area/],
])("inspect refuses what a solve refuses: %s", (_, spec, cause) => {
  const message = refusal(() => inspect(spec));
  expect(message).toMatch(cause);
  expect(refusal(() => solve(spec))).toBe(message);
});

test.each([
  ["a current below its limit", starved("-0.09 A/m2")],
  ["a line with a permittivity", line],
])("inspect takes %s", (_, spec) => expect(refusal(() => inspect(spec))).toBeUndefined());

test("a sweep goes on although its own value and both its ends are above the limit", () => {
  const { runs } = sweep(starved("-1 A/m2"), { vary: { j: [-1, -0.05, -2] } });
  expect(runs.map(({ result }) => result !== undefined)).toEqual([false, true, false]);
});

test("an obstacle is named as one, also on a wall, and an outlet on it is no cure", () => {
  const spec = load("obstacle.yaml");
  const { outline, holes } = spec.geometry.regions.d;
  const shaped = (d) => ({ ...spec, geometry: { unit: "mm", regions: { d } } });
  const baffled = shaped({ outline: outline.toSpliced(5, 0, [5, 2], [5, 1], [4.9, 1], [4.9, 2]) });
  for (const each of [spec, baffled])
    expect(refusal(() => inspect(each))).toMatch(/^The flow runs through a solid(?!.*outlet)/);
  const named = shaped({ outline, holes: [{ ...holes[0], name: "rod" }] });
  expect(inspect({ ...named, boundaries: { ...spec.boundaries, rod: { outlet: true } } }).warnings).toEqual([
    expect.stringMatching(/runs through a solid, and comes out of "rod"/),
  ]);
  expect(inspect(shaped({ outline })).warnings).toEqual([]);
  const unfed = { ...shaped({ outline }), boundaries: { out: { outlet: true } } };
  expect(refusal(() => inspect(unfed))).toMatch(/comes in through a wall at \(-2 mm/);
});

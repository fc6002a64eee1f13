import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCase, solve } from "../../../api/index.ts";
import { errorOf, fileOf, HARD_CELLS } from "../../reference/hard-cells.ts";

const read = (name) => parseCase(readFileSync(fileOf(name), "utf8"));
/** The two channels are dear at their own tolerance, at which `npm run bench -- hard` checks them. */
const optionsFor = (name) => (/buffer-flow|salt-channel/.test(name) ? { tolerance: 3e-3 } : {});

test.each(Object.keys(HARD_CELLS))("%s is right within its estimate", (name) => {
  const result = solve(read(name), optionsFor(name));
  // The moment at which a run stops is held to the tolerance, and is no output.
  expect(errorOf(name, result)).toBeLessThanOrEqual(result.stopped ? 1e-4 : result.errorEstimate);
});

test("a buffer costs as many unknowns in a square, turned or not, as in one dimension", () => {
  const square = read("buffer");
  const [cos, sin] = [100 * Math.cos(0.7), 100 * Math.sin(0.7)];
  const outline = [[0, 0], { to: [cos, sin], name: "cu" }, [cos - sin, sin + cos], { to: [-sin, cos], name: "bulk" }];
  const turned = {
    ...square,
    geometry: { unit: "um", regions: { l: { outline } } },
    probes: { s: [cos / 2, sin / 2] },
  };
  const { cu: left, bulk: right } = square.boundaries;
  const geometry = { layers: [{ name: "l", thickness: "100 um" }] };
  const [line, ...drawn] = [
    { ...square, geometry, boundaries: { left, right }, probes: { s: [0] } },
    square,
    turned,
  ].map((each) => solve(each));
  for (const result of drawn) {
    expect(result.unknowns).toBeLessThan(1.3 * line.unknowns);
    expect(errorOf("buffer", result)).toBeLessThanOrEqual(result.errorEstimate);
  }
});

test("species that a membrane seals off from a flow stay at their bulk", () => {
  const spec = read("flow-battery");
  const result = solve({ ...spec, tolerance: 1e-2, probes: { membrane: [3.09, 50] } });
  expect(result.probes.membrane.concentration.V2).toBeCloseTo(800, 6);
});

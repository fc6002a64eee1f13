import { describe, expect, test } from "vitest";
import { inspect, solve } from "../../api/index.ts";
import { Corners, isRegular } from "../../fem/corners.ts";
import { Layout } from "../../fem/layout.ts";
import { diffusion, field, fixed } from "../../forms/terms.ts";
import { meshRegions } from "../../mesh/index.ts";

const { PI, sinh } = Math;

const cellOf = (region, geometry = {}) => ({
  geometry: { ...geometry, regions: { bath: region } },
  materials: { bath: { conductivity: 1 } },
  electrodes: { near: { potential: 1 }, far: { potential: 0 } },
});

const confocal = (u, s, name) => ({ curve: [`cosh(${u})*cos(s)`, `sinh(${u})*sin(s)`], s, name });
const ellipses = cellOf({
  outline: [confocal(1.5, [0, "2*pi"], "far")],
  holes: [[confocal(0.5, [0, "2*pi"], "near")]],
});
const spheroids = cellOf(
  { outline: [confocal(1, [0, "pi/2"], "near"), confocal(2.4, ["pi/2", 0], "far")] },
  { coordinates: "axisymmetric" },
);
const SPHEROIDS = (2 * PI) / (Math.atan(sinh(2.4)) - Math.atan(sinh(1)));

/** The image of a unit square under w + i·(steepness/k)·exp(ikw), which keeps its conductance of 1. */
function waves(count, steepness) {
  const k = 2 * PI * count;
  const level = (v, s, name) => {
    const height = (steepness / k) * Math.exp(-k * v);
    return { curve: [`s - ${height}*sin(${k}*s)`, `${v} + ${height}*cos(${k}*s)`], s, name };
  };
  return cellOf({ outline: [level(0, [0, 1], "near"), level(1, [1, 0], "far")] });
}

describe("a tolerance of 1e-10 is met, and the estimate is above the error", () => {
  test.each([
    ["confocal ellipses", ellipses, 2 * PI],
    ["confocal spheroids", spheroids, SPHEROIDS],
    ["fifty waves", waves(50, 0.1), 1],
    ["a faint wave", waves(1, 1e-3), 1],
    ["a cycloid, which has cusps", waves(1, 1), 1],
  ])("for %s", (_, spec, exact) => {
    const { electrodes, errorEstimate } = solve({ ...spec, tolerance: 1e-10 });
    expect(errorEstimate).toBeLessThan(1e-10);
    expect(Math.abs(electrodes.near.current / exact - 1)).toBeLessThan(errorEstimate);
  });
});

test("a faint bump counts in full, although the field hardly shows it", () => {
  // To first order in its height, a bump raises the conductance of a unit square by its area.
  const outline = [
    { curve: ["s", "1e-7/(1 + (8*s - 3)^2)"], s: [0, 1], name: "near" },
    [1, 1],
    { to: [0, 1], name: "far" },
  ];
  const { electrodes, errorEstimate } = solve({ ...cellOf({ outline }), tolerance: 1e-3 });
  const area = (1e-7 * (Math.atan(5) + Math.atan(3))) / 8;
  expect(Math.abs(electrodes.near.current - 1 - area)).toBeLessThan(errorEstimate);
  expect(errorEstimate).toBeLessThan(1e-12);
});

test.each([1, 2, 3, 4])("elements of order %i give a resistance at twice that rate", (order) => {
  const [coarse, fine] = [3, 4].map((halvings) => {
    const { electrodes } = solve({ ...spheroids, mesh: { size: 10, order, halvings } });
    return electrodes.near.current / SPHEROIDS - 1;
  });
  expect(Math.abs(Math.log2(coarse / fine) - 2 * order)).toBeLessThan(0.3);
});

test("a smooth curve has no corner to refine", () => {
  const curve = (s) => [(1 + 0.3 * Math.cos(5 * s)) * Math.cos(s), (1 + 0.3 * Math.cos(5 * s)) * Math.sin(s)] as const;
  const mesh = meshRegions([{ name: "bath", outline: [{ curve, s: [0.1, 0.1 + 2 * PI], name: "rim" }] }]);
  const u = field("u");
  const terms = [diffusion({ field: u, coefficient: 1 }), fixed({ field: u, on: "rim", value: 0 })];
  const corners = new Corners(new Layout({ mesh, terms }));
  const found = [...corners.vertices()].map((vertex) => corners.at(vertex));
  expect(found.length).toBeGreaterThan(30);
  expect(found.filter((corner) => !corner || !isRegular(corner))).toEqual([]);
});

test("a probe on a curve reads the current density there", () => {
  const { probes } = solve({ ...ellipses, tolerance: 1e-7, probes: { on: ["cosh(0.5)*cos(1)", "sinh(0.5)*sin(1)"] } });
  expect(probes.on.currentDensity * Math.hypot(sinh(0.5), Math.sin(1))).toBeCloseTo(1, 6);
});

test("a profile along a curve is spaced by arc length", () => {
  const outline = [{ curve: ["s", "cosh(s)"], s: [0, 2], name: "near" }, [2, 5], { to: [0, 5], name: "far" }];
  const { shapes } = solve({
    ...cellOf({ outline }),
    electrodes: { near: { potential: 0, capacitance: 1 }, far: { potential: 0 } },
    study: { type: "modes", electrode: "near", count: 1 },
  });
  const { distance, x } = shapes[0].profile;
  const fromStart = x[0] < x[1] ? distance : distance.toReversed();
  expect(Math.max(...x.map((each, k) => Math.abs(sinh(each) - fromStart[k])))).toBeLessThan(1e-12);
});

test("an inspection has the bounds of the curve itself", () => {
  const outline = [{ curve: ["cos(s) + 0.3*sin(s)", "sin(s)"], s: [0.2, "0.2 + 2*pi"], name: "near" }];
  const { bounds } = inspect({ ...cellOf({ outline }), electrodes: { near: { potential: 1 } } });
  const width = Math.hypot(1, 0.3);
  for (const [k, value] of [-width, -1, width, 1].entries()) expect(bounds.flat()[k]).toBeCloseTo(value, 13);
});

test("a grid refuses a curve by name, unless it is straight", () => {
  expect(() => solve({ ...spheroids, method: "fd" })).toThrow(/the edge "near" from .* is curved/);
  const outline = [{ curve: ["s^2", 0], s: [0, 1], name: "near" }, [1, 1], { to: [0, 1], name: "far" }];
  expect(solve({ ...cellOf({ outline }), method: "fd" }).electrodes.near.current).toBeCloseTo(1, 10);
});

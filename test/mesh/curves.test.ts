import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { checkMesh, measureMesh, meshRegions } from "../../mesh/index.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { arrival, segmentAt } from "../../mesh/refined/curve.ts";
import { locate } from "../../mesh/refined/locate.ts";
import { MAPPED_SIZE, mapPoint } from "../../mesh/refined/shape.ts";
import { seeded } from "./random.ts";
import { curvedScribble, cycloids, movedCurves, ovalInPolygon, wavyBricks, wavyRings } from "./random-curves.ts";
import { extremes } from "./shapes.ts";

const { PI, sin, cos, sqrt, exp, abs } = Math;

function checked(regions, options = {}) {
  const mesh = meshRegions(regions, options);
  checkMesh(mesh);
  return { mesh, ...measureMesh(mesh) };
}

const closed = (curve) => [{ name: "bath", outline: [{ curve, s: [0, 2 * PI] as const, name: "rim" }] }];
const above = (height, more = {}) => [
  {
    name: "bath",
    outline: [{ curve: (s) => [s, height(s)], s: [0, 1], name: "floor", ...more }, { to: [1, 2] }, { to: [0, 2] }],
  },
];

describe.each([
  ["a wave", (x) => 0.1 * sin(20 * x)],
  ["a faint bump", (x) => 1e-6 / (1 + 400 * (x - 0.4) ** 2)],
  ["a parabola of infinite speed", (x) => sqrt(x)],
  ["a steep step", (x) => 0.2 * Math.tanh(30 * (x - 0.5))],
])("%s", (_, height) => {
  const { mesh } = checked(above(height), { maxEdge: 0.4 });
  const floor = mesh.segments.filter(({ names }) => names.includes("floor"));

  test("is held by its segments to rounding", () => {
    for (const { at, tangent } of floor.flatMap((each) => [0.02, 0.3, 0.5, 0.9].map((s) => segmentAt(mesh, each, s)))) {
      expect((abs(at[1] - height(at[0])) * tangent[0]) / Math.hypot(...tangent)).toBeLessThan(2e-14);
    }
  });

  test("has no corner between them", () => {
    const joints = floor.flatMap((first) => floor.filter(({ from }) => from === first.to).map((next) => [first, next]));
    expect(joints).toHaveLength(floor.length - 1);
    for (const [first, next] of joints) {
      const [[ax, ay], [bx, by]] = [first, next].map((segment) => arrival(mesh, segment, first.to));
      expect(abs(ax * by - ay * bx)).toBeLessThan(1e-9);
    }
  });
});

test.each([
  ["an astroid", (s) => [cos(s + 0.3) ** 3, sin(s + 0.3) ** 3], (3 * PI) / 8, 6],
  ["a cardioid", (s) => [(1 - cos(s)) * cos(s), (1 - cos(s)) * sin(s)], 1.5 * PI, 8],
  ["an ellipse", (s) => [2 * cos(s), sin(s)], 2 * PI, 9.688448220547675],
])("%s has its area and its length", (_, curve, area, length) => {
  const found = checked(closed(curve));
  expect(found.area).toBeCloseTo(area, 13);
  expect(found.edgeLengths.get("rim")).toBeCloseTo(length, 11);
});

test("a kink that is not announced gets a vertex, and no more triangles than one that is", () => {
  const height = (x) => 0.3 * abs(x - 0.3137) + 0.1 * x * x;
  const [found, given] = [{}, { breaks: [0.3137] }].map((more) => checked(above(height, more)).mesh);
  expect(found.points.some((value) => abs(value - 0.3137) < 1e-14)).toBe(true);
  expect(found.region.length).toBe(given.region.length);
});

test("a narrow feature is found from one value of s within it", () => {
  const regions = above((x) => 0.01 * exp(-(((x - 0.3137) / 1e-5) ** 2)), { details: [0.31371] });
  expect((2 - checked(regions).area) / (1e-7 * sqrt(PI))).toBeCloseTo(1, 6);
});

test("a curve that is a circle fills a round hole", () => {
  const rim = (radius) => [{ to: [radius, 0], arc: { center: [0, 0], clockwise: false } }];
  const { area, edgeLengths } = checked([
    { name: "around", outline: rim(2), holes: [rim(1)] },
    ...closed((s) => [cos(1 - s), sin(1 - s)]),
  ]);
  expect(area).toBeCloseTo(4 * PI, 12);
  expect(edgeLengths.get("rim")).toBeCloseTo(2 * PI, 12);
});

test("a box selects a closed curve only if it holds all of it", () => {
  const select = (top) => [
    {
      name: "chosen",
      box: [
        [-2, -1],
        [2, top],
      ],
    },
  ];
  const ellipse = closed((s) => [2 * cos(s), sin(s)]);
  expect(checked(ellipse, { select: select(1) }).edgeLengths.get("chosen")).toBeCloseTo(9.688448220547675, 12);
  expect(() => meshRegions(ellipse, { select: select(0.999) })).toThrow("No boundary edge lies wholly inside");
});

test.each([
  { draw: wavyRings, options: {}, numRuns: 6 },
  { draw: wavyBricks, options: {}, numRuns: 6 },
  { draw: ovalInPolygon, options: {}, numRuns: 20 },
  { draw: cycloids, options: {}, numRuns: 8 },
  { draw: cycloids, options: { minAngle: 25 }, numRuns: 3 },
])("random $draw.name with $options keep their areas", ({ draw, options, numRuns }) => {
  const property = fc.property(fc.integer(), fc.integer({ min: -9, max: 2 }), fc.nat(6), (seed, power, angle) => {
    const { regions, areas } = draw(seeded(seed));
    const scale = 10 ** power;
    const { mesh, regionAreas } = checked(movedCurves(regions, scale, angle, angle * scale), options);
    for (const [k, area] of areas.entries()) expect(regionAreas[k] / scale ** 2).toBeCloseTo(area, 11);
    expect(extremes(mesh).greatest).toBeLessThan(140.001);
  });
  fc.assert(property, { seed: 1, numRuns });
});

test("points are found deep in the cusps between an oval and its tangents", () => {
  const mapped = new Float64Array(MAPPED_SIZE);
  for (let seed = 0; seed < 5; seed++) {
    const coarse = coarseMeshOf(meshRegions(ovalInPolygon(seeded(seed)).regions));
    for (let corner = 0; corner < 3 * coarse.count; corner++) {
      const [a, b, c] = [0, 1, 2].map((k) => [0.98, 0.015, 0.005][(k + corner) % 3]);
      mapPoint(coarse.shapeOf(Math.floor(corner / 3)), a, b, c, mapped);
      expect(locate(coarse, [mapped[0], mapped[1]])?.triangle).toBe(Math.floor(corner / 3));
    }
  }
});

test("a scribble of curves is meshed or refused, and alike however it is turned", () => {
  const areaOf = (regions) => {
    try {
      return checked(regions).area;
    } catch (error) {
      if (error instanceof InputError) return -1;
      throw error;
    }
  };
  let meshed = 0;
  const property = fc.property(fc.integer(), (seed) => {
    const regions = curvedScribble(seeded(seed));
    const area = areaOf(regions);
    if (area > 0) meshed++;
    expect(areaOf(movedCurves(regions, 1, 0.3, 10))).toBeCloseTo(area, 10);
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
  expect(meshed).toBeGreaterThan(8);
});

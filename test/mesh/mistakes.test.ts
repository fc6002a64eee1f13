import { expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { checkMesh, meshRegions } from "../../mesh/index.ts";
import { arc, circle, polar, polygon, quarterDisk, rectangle, region } from "./shapes.ts";

const square = rectangle(0, 0, 4, 4);
const opened = (loop) => loop.map((edge) => ({ ...edge, open: true }));

/** Names the regions a, b, … and gives everything a path: the region, then the loop, then the edge. */
function withPaths(regions) {
  return regions.map(({ outline, holes }, k) => {
    const name = "abc"[k];
    const loops = [outline, ...holes].map((loop, j) => loop.map((edge, i) => ({ ...edge, path: [name, j, i] })));
    return { name, path: [name], outline: loops[0], holes: loops.slice(1) };
  });
}

test.each([
  ["a bow tie", [region(polygon([0, 0], [2, 2], [2, 0], [0, 2]))], /"a" crosses itself at \(1 m, 1 m\)/, ["a", 0, 3]],
  [
    "a bow tie through a corner",
    [region(polygon([0, 0], [1, 1], [3, 3], [3, -1], [1, 1], [0, 2]))],
    /crosses itself at a corner/,
    ["a", 0],
  ],
  [
    "an arc that turns the wrong way",
    [region([...polygon([0, 0], [4, 0], [4, 1]), arc([0, 1], [2, 1], true)])],
    /which way each arc turns/,
    ["a", 0],
  ],
  ["a fin of no width", [region(polygon([0, 0], [2, 0], [3, 0], [2, 0], [0, 2]))], /runs over itself/, ["a", 0, 3]],
  ["regions that cross", [region(square), region(rectangle(3, 3, 5, 5))], /"a" and "b" overlap at/, ["b", 0]],
  ["a region within another", [region(square), region(circle(2, 2, 1))], /"a" and "b" overlap near.*holes/, ["b"]],
  ["the same region twice", [region(square), region(square)], /"a" and "b" overlap/, ["b"]],
  ["a hole outside", [region(square, circle(9, 9, 1))], /Hole 1 of region "a" lies outside/, ["a", 1]],
  ["a hole across the outline", [region(square, circle(4, 2, 1))], /Hole 1 .* crosses the outline/, ["a", 1]],
  ["a hole in a hole", [region(square, circle(2, 2, 1), circle(2, 2, 0.5))], /Hole 2 .* overlaps hole 1/, ["a", 2]],
  ["a hole that leaves nothing", [region(square, square)], /no area left/, ["a"]],
  ["points on a line", [region(polygon([0, 0], [1, 1], [3, 3]))], /has no area/, ["a"]],
  ["two points", [region(polygon([0, 0], [1, 1], [0, 0]))], /too few points/, ["a"]],
  ["an arc as a case file has it", [region([{ to: [1, 0], center: [0, 0] }])], /write an arc as/, ["a"]],
  ["no points", [region([])], /too few points/, ["a"]],
  ["no regions", [], /no regions/, ["geometry"]],
  ["a point that is no number", [region(polygon([0, 0], [1, Number.NaN], [0, 1]))], /not a number/, ["a", 0, 1]],
  [
    "unequal radii",
    [region([...polygon([0, 0], [1, 0]), arc([0, 1.002], [0, 0])])],
    /starts 1 m and ends 1.002 m/,
    ["a", 0, 2],
  ],
  ["a circle of no radius", [region(square, circle(1, 1, 0))], /no radius/, ["a", 1, 0]],
  ["a straight open edge", [region(opened(square))], /open edge .* is straight/, ["a", 0, 0]],
  ["an open hole", [region(square, opened(circle(2, 2, 1)))], /open edge .* inside the cell/, ["a", 1, 0]],
  [
    "an open interface",
    [region(square, circle(2, 2, 1)), region(opened(circle(2, 2, 1)))],
    /inside the cell/,
    ["b", 0, 0],
  ],
  ["too many points", [region(polar(100_001, () => 1))], /limit is 100000/, ["geometry"]],
])("%s is refused with its place", (_, regions, message, path) => {
  const error = refusal(withPaths(regions));
  expect(error.message).toMatch(message);
  expect(error.path.slice(0, path.length)).toEqual(path);
});

function refusal(regions, options = {}) {
  try {
    meshRegions(regions, options);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("The regions were meshed.");
}

test("a box that holds only part of an edge is refused", () => {
  const error = refusal([region(square)], {
    maxEdge: 0.5,
    select: [
      {
        name: "left",
        box: [
          [0, 0],
          [0, 3],
        ],
        path: ["left"],
      },
    ],
  });
  expect(error.message).toMatch(/No boundary edge lies wholly inside the box of "left"/);
  expect(error.path).toEqual(["left"]);
});

test.each([
  [{ maxEdge: 1e-5 }, /limit is 8000000/],
  [{ maxEdge: 0 }, /positive/],
  [{ minAngle: 45 }, /0 to 33/],
])("the options %o are refused", (options, message) => {
  expect(refusal([region(square)], options).message).toMatch(message);
});

test("checkMesh finds what is broken", () => {
  const mesh = meshRegions([quarterDisk]);
  const caved = mesh.segments.map((segment) => ({ ...segment, bulge: segment.bulge?.map((c) => -9 * c) ?? null }));
  expect(() => checkMesh({ ...mesh, segments: caved })).toThrow(/folds over/);
  expect(() => checkMesh({ ...mesh, segments: mesh.segments.slice(1) })).toThrow(/no segment/);
  expect(() => checkMesh({ ...mesh, triangles: mesh.triangles.toReversed() })).toThrow(/clockwise/);
  expect(() => checkMesh({ ...mesh, points: Float64Array.of(...mesh.points, 9, 9) })).toThrow(/unused/);
});

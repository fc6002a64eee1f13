import { expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { checkMesh, measureMesh, meshFromElements } from "../../mesh/index.ts";

/** A 3 × 3 grid over [0, 2]², row by row, and one stray node. */
const GRID = [...Array.from({ length: 9 }, (_, k) => [k % 3, Math.floor(k / 3)]), [7, 7]];

const face = (kind, nodes, ...names) => ({ kind, nodes: Int32Array.from(nodes), names });
const line = (nodes, ...names) => ({ nodesPerLine: 2, nodes: Int32Array.from(nodes), names });

function read(points, faces, lines = [], select = []) {
  const mesh = meshFromElements({ points: Float64Array.from(points.flat()), faces, lines }, { select });
  checkMesh(mesh);
  return { mesh, ...measureMesh(mesh) };
}

test("faces of either turn and of mixed kinds make regions, without the unused nodes", () => {
  const { mesh, regionAreas, edgeLengths } = read(
    GRID,
    [face("quad4", [0, 1, 4, 3], "a"), face("triangle3", [1, 5, 2, 1, 5, 4], "b")],
    [line([0, 1, 2, 1], "floor"), line([1, 2], "floor", "right"), line([5, 1], "inner"), line([8, 9], "floor")],
  );
  expect(mesh.points).toHaveLength(12);
  expect(mesh.regionNames).toEqual([["a"], ["b"]]);
  expect(regionAreas).toEqual([1, 1]);
  expect(Object.fromEntries(edgeLengths)).toEqual({ floor: 2, right: 1, inner: Math.SQRT2 });
});

test("a face listed once for each group bears all their names", () => {
  const { mesh, regionAreas } = read(GRID, [
    face("quad4", [0, 1, 4, 3, 1, 2, 5, 4], "all"),
    face("quad4", [4, 5, 2, 1], "right"),
  ]);
  expect(mesh.regionNames).toEqual([["all"], ["all", "right"]]);
  expect(regionAreas).toEqual([1, 1]);
});

test("a dented quadrilateral, and one with a repeated corner, are cut correctly", () => {
  for (const nodes of [
    [0, 1, 2, 3],
    [1, 2, 3, 0],
  ]) {
    expect(
      read(
        [
          [0, 0],
          [4, 0],
          [1, 1],
          [0, 4],
        ],
        [face("quad4", nodes)],
      ).area,
    ).toBe(4);
  }
  expect(read(GRID, [face("quad4", [0, 1, 3, 3])]).area).toBe(0.5);
});

test.each([
  ["triangle6", [0, 2, 6, 1, 4, 3], 2],
  ["triangle6", [0, 6, 2, 3, 4, 1], 2],
  ["quad8", [0, 2, 8, 6, 1, 5, 7, 3], 4],
  ["quad9", [0, 6, 8, 2, 3, 7, 5, 1, 4], 4],
])("a %s %j gains the area under its parabola", (kind, nodes, straightArea) => {
  const { mesh, area } = read(GRID.with(1, [1, -0.3]), [face(kind, nodes)]);
  expect(area).toBeCloseTo(straightArea + (2 / 3) * 2 * 0.3, 14);
  expect(mesh.segments.filter(({ bulge }) => bulge)).toHaveLength(1);
});

test("a thin curved quadrilateral gets a curved diagonal", () => {
  const points = GRID.map(([x, y]) => [x, 0.005 * y + (x === 1 ? 0.3 : 0)]);
  expect(read(points, [face("quad8", [0, 2, 8, 6, 1, 5, 7, 3])]).area).toBeCloseTo(0.02, 14);
});

test("select judges each boundary edge of the mesh, with its bulge", () => {
  const select = [
    {
      name: "low",
      box: [
        [0, 0],
        [2, 1],
      ],
    },
  ];
  expect(read(GRID, [face("quad4", [0, 1, 4, 3, 3, 4, 7, 6])], [], select).edgeLengths.get("low")).toBe(3);
  expect(() => read(GRID.with(1, [1, -0.3]), [face("triangle6", [0, 2, 6, 1, 4, 3])], [], select)).toThrow(
    /No boundary edge/,
  );
});

test.each([
  ["no faces", GRID, [], [], /no triangles/],
  ["a flat triangle", GRID, [face("triangle3", [0, 1, 2])], [], /\(2 m, 0\) has no area/],
  ["a twisted quadrilateral", GRID, [face("quad4", [0, 2, 3, 4])], [], /inverted/],
  ["a side that bulges through", GRID.with(1, [1, 1.5]), [face("triangle6", [0, 2, 6, 1, 4, 3])], [], /inverted/],
  ["a triangle folded over its neighbour", GRID, [face("triangle3", [0, 1, 3, 1, 0, 4])], [], /overlap/],
  ["three triangles on an edge", GRID, [face("triangle3", [3, 4, 0, 3, 4, 6, 3, 4, 7])], [], /more than two/],
  ["a missing node", GRID, [face("triangle3", [0, 1, 99])], [], /missing/],
  ["a line across a face", GRID, [face("triangle3", [0, 2, 6])], [line([0, 4], "wire")], /"wire" .* not an edge/],
])("%s is refused", (_, points, faces, lines, message) => {
  const attempt = () => read(points, faces, lines);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspect } from "../../api/index.ts";
import { importElements } from "../../mesh/from-elements.ts";

/** A surface with nodes of its own: the image of a grid over the unit square. `names` are for its four sides, from the foot. */
function patch(name, map, [columns, rows], { order = 1, names = [] } = {}) {
  return { name, map, columns, rows, order, names };
}
const box = (x, y, width, height) => (u, v) => [x + u * width, y + v * height];
const band = (inner, outer) => (u, v) =>
  [Math.cos(1.5 * u), Math.sin(1.5 * u)].map((c) => c * (outer + v * (inner - outer)));

/** `shared` makes one node of those at one place. */
function read(patches, [scale, angle], shared = false) {
  const [points, faces, lines, known] = [[], [], [], new Map()];
  for (const { name, map, columns, rows, order, names } of patches) {
    const node = ([i, j]) => {
      const [x, y] = map(i / columns, j / rows);
      const key = [shared || name, x.toFixed(12), y.toFixed(12)].join();
      const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
      if (!known.has(key)) known.set(key, points.push(x * cos - y * sin, x * sin + y * cos) / 2 - 1);
      return known.get(key);
    };
    const steps = [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0, 1, 0.5, 0.5, 1, 0, 0.5];
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) {
        const nodes = Int32Array.from({ length: 4 * order }, (_, k) => node([i + steps[2 * k], j + steps[2 * k + 1]]));
        faces.push({ kind: `quad${4 * order}`, nodes, names: [name] });
        for (const [k, outer] of [j === 0, i === columns - 1, j === rows - 1, i === 0].entries()) {
          const ends = Int32Array.of(nodes[k], nodes[(k + 1) % 4]);
          if (outer && names[k]) lines.push({ nodesPerLine: 2, nodes: ends, names: [names[k]] });
        }
      }
    }
  }
  return importElements({ points: Float64Array.from(points), faces, lines }, []).warnings;
}

const A = patch("a", box(0, 0, 4, 4), [4, 4]);
const WALLS = { names: Array(4).fill("wall") };
const [SEAM, OVERLAP, EITHER] = [/touch at .* without sharing nodes/, /overlap at/, /without sharing nodes/];

describe.each([
  [1, 0],
  [1e-8, 0.7],
  [1e3, 4],
])("at a scale of %s, turned by %s", (...view) => {
  test.each(
    [
      ["duplicate nodes", [A, patch("b", box(0, 4, 4, 1), [4, 1])], SEAM],
      ["nodes that do not match", [A, patch("b", box(0.3, 4, 3, 1), [7, 1])], SEAM],
      ["a short seam", [A, patch("b", box(3.9, 4, 3, 1), [1, 1])], SEAM],
      ["a seam within rounding", [A, patch("b", box(0, 4 + 1e-7, 4, 1), [3, 1])], SEAM],
      ["one name on all sides", [{ ...A, ...WALLS }, patch("b", box(0, 4, 4, 1), [4, 1], WALLS)], SEAM],
      ["hanging nodes", [A, patch("b", box(0, 4, 4, 1), [8, 1])], SEAM, true],
      ["a surface inside another", [A, patch("b", box(1.2, 1.3, 0.5, 0.5), [1, 1])], OVERLAP],
      ["a surface twice", [A, { ...A, name: "b" }], OVERLAP],
      ["grids that cross at nodes", [A, patch("b", box(2, 2, 4, 4), [4, 4])], OVERLAP],
      ["a corner that pokes in", [A, patch("b", box(3.99, 3.99, 4, 4), [1, 1])], OVERLAP],
      ["thin bars that cross", [patch("a", box(0, 1, 9, 0.1), [1, 1]), patch("b", box(1, 0, 0.1, 9), [1, 1])], OVERLAP],
      ...[1, 2].flatMap((order) =>
        [3, 6, 7, 12].map((count) => [
          `a curved seam of order ${order}, with 6 and ${count} edges`,
          [patch("a", band(2, 3), [6, 1], { order }), patch("b", band(1, 2), [count, 1], { order })],
          EITHER,
        ]),
      ),
    ].map(([name, patches, message, shared]) => ({ name, patches, message, shared })),
  )("$name: refused, with the cure", ({ patches, message, shared }) => {
    expect(() => read(patches, view, shared)).toThrow(message);
    expect(() => read(patches, view, shared)).toThrow(/surfaces "[ab]" and "[ab]".*BooleanFragments.*Coherence/);
  });

  test("shared nodes, thin layers, gaps and corners that touch are no seams", () => {
    const curved = (name, inner, outer) => patch(name, band(inner, outer), [6, 1], { order: 2 });
    expect(read([A, patch("b", box(0, 4, 4, 1e-6), [4, 1])], view, true)).toEqual([]);
    expect(read([curved("a", 2, 3), curved("b", 1, 2)], view, true)).toEqual([]);
    expect(read([curved("a", 2, 2.001), curved("b", 1, 1.99)], view)).toEqual([]);
    expect(read([patch("a", box(0, 0, 4, 1e-7), [4, 1])], view)).toEqual([]);
    for (const shared of [false, true])
      expect(read([A, patch("b", box(4, 4, 1, 1), [2, 2])], view, shared)).toEqual([]);
  });

  test("a cut whose sides have names of their own is kept with a warning, and so is a hairline gap", () => {
    const cut = [{ ...A, names: [0, 0, "under"] }, patch("b", box(0, 4, 4, 1), [3, 1], { names: ["over"] })];
    expect(read(cut, view)).toEqual([expect.stringMatching(/cut along "(under|over)"/)]);
    expect(read([A, patch("b", box(0, 4.0001, 4, 1), [3, 1])], view)).toEqual([expect.stringMatching(/only .* apart/)]);
  });
});

test("a named slit in one piece is kept, as Gmsh's Crack plugin makes it", () => {
  const points = Float64Array.of(0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 1, 0);
  const faces = [{ kind: "triangle3", nodes: Int32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5), names: [] }];
  const lines = [{ nodesPerLine: 2, nodes: Int32Array.of(0, 1, 0, 5), names: ["baffle"] }];
  expect(importElements({ points, faces, lines }, []).warnings).toEqual([expect.stringMatching(/cut along "baffle"/)]);
  expect(() => importElements({ points, faces, lines: [] }, [])).toThrow(SEAM);
});

test.each([
  ["msh-side.msh", /"a" and "b" touch at \(.*, 1 m\)/],
  ["msh-overlap.msh", /"foam" and "bath" overlap/],
])("%s, which Gmsh wrote, is refused", (file, message) => {
  expect(() => inspect(readFileSync(`test/io/faults/${file}`), { file })).toThrow(message);
});

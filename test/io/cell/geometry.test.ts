import { expect, test } from "vitest";
import { checkCase, resolveCell } from "../../../io/index.ts";
import { measureMesh } from "../../../mesh/index.ts";
import { refusal } from "../case/refusal.ts";
import { SLAB } from "./slab.ts";

const resolve = (geometry, options = {}, rest = {}) => resolveCell(checkCase({ ...SLAB, geometry, ...rest }), options);
const ONLY_LEFT = { electrodes: { left: { potential: 1 } } };
const outlined = (outline, more = {}) => resolve({ regions: { bath: { outline } }, ...more }, {}, ONLY_LEFT);
const LEFT = { to: [0, 0], name: "left" };

const SQUARE = new TextEncoder().encode(
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n2\n1 2 2 0 1 1 2 3\n2 2 2 0 1 1 3 4\n$EndElements\n`,
);
const IMPORTED = {
  file: "square.MSH",
  unit: "cm",
  select: {
    left: {
      box: [
        [0, 0],
        [0, 2],
      ],
    },
    far: {
      box: [
        [1, 0],
        [1, 1],
      ],
    },
  },
};
const IMPORTED_REST = { ...ONLY_LEFT, materials: { "*": { conductivity: 1 } } };

test("bare coordinates and parameters are in the geometry's unit, and a set length is SI", () => {
  const area = (rest, set) => measureMesh(resolve(SLAB.geometry, { set }, rest).mesh).area;
  expect(area({}, {})).toBeCloseTo(2e-6, 18);
  expect(area({ parameters: { L: 3 } }, {})).toBeCloseTo(3e-6, 18);
  expect(area({}, { L: 0.004 })).toBeCloseTo(4e-6, 18);
});

test("the mesh is the same object until the geometry changes", () => {
  const { mesh } = resolve(SLAB.geometry);
  expect(resolve(SLAB.geometry, { set: { L: "0.2 cm" } }, { materials: { bath: { conductivity: 5 } } }).mesh).toBe(
    mesh,
  );
  expect(resolve(SLAB.geometry, { set: { L: "3 mm" } }).mesh).not.toBe(mesh);
});

test("a file is meshed again only when its bytes change, even in place", () => {
  const bytes = Buffer.from(SQUARE);
  const read = () =>
    resolve(IMPORTED, { readFile: () => bytes }, { ...IMPORTED_REST, boundaries: { far: { open: true } } }).mesh;
  const mesh = read();
  expect(measureMesh(mesh).area).toBeCloseTo(1e-4, 16);
  expect(mesh.segments.filter(({ open }) => open).map(({ names }) => names)).toEqual([["far"]]);
  expect(read()).toBe(mesh);
  bytes.write("2", bytes.indexOf("4 0 1 0") + 4);
  expect(measureMesh(read()).area).toBeCloseTo(1.5e-4, 16);
});

test("a period repeats, with its names and arcs", () => {
  const path = [[0, 0], [1, 0], { to: [3, 0], center: [2, 0], name: "groove" }, [4, 0]];
  const { mesh } = outlined([{ repeat: "L/(0.4 mm)", by: [4, 0], path }, [20, 2], [0, 2], LEFT]);
  const { area, edgeLengths } = measureMesh(mesh);
  expect(area).toBeCloseTo(40 + 2.5 * Math.PI, 10);
  expect(edgeLengths.get("groove")).toBeCloseTo(5 * Math.PI, 10);
});

test("circles serve as outlines and holes", () => {
  const bath = { outline: { circle: [0, 0], radius: 2 }, holes: [{ circle: [0.5, 0], radius: 1, name: "left" }] };
  expect(measureMesh(resolve({ regions: { bath } }, {}, ONLY_LEFT).mesh).area).toBeCloseTo(3 * Math.PI, 10);
});

const AXIAL = { coordinates: "axisymmetric" };
const TRIANGLE = [[0, 0], [1, 0], [0, 1], LEFT];
test.each([
  [[[0, 0], [1, 0], [-1, 1], LEFT], AXIAL, /negative radius/, "regions.bath.outline.2"],
  [
    [[0, 0], [1, 1], [0, 2], { ...LEFT, center: [0, 1] }],
    AXIAL,
    /negative radius.*clockwise/,
    "regions.bath.outline.3",
  ],
  [[[0, 0], [1, 0], LEFT], {}, /no area/, "regions.bath.outline"],
  [
    [
      [0, 0],
      ["L + 1", 0],
      [0, 1],
    ],
    { unit: "mm" },
    /bare number/,
    "regions.bath.outline.1.0",
  ],
  [
    [
      [0, 0],
      ["1 V", 0],
      [0, 1],
    ],
    {},
    /expected a length/,
    "regions.bath.outline.1.0",
  ],
  [{ circle: [0, 0], radius: -1 }, {}, /positive/, "regions.bath.outline.radius"],
  [
    [
      {
        repeat: 1e5,
        by: [1, 0],
        path: [
          [0, 0],
          [0.5, 1],
        ],
      },
    ],
    {},
    /limit/,
    "regions.bath.outline.0.repeat",
  ],
  [TRIANGLE, { unit: "V" }, /unit of a length/, "unit"],
  [TRIANGLE, { file: "a.msh" }, /exclude each other/, "file"],
  [TRIANGLE, { ...AXIAL, depth: 1 }, /whole revolution/, "depth"],
  [TRIANGLE, { farField: [1, 0] }, /needs an open boundary/, "farField"],
])("refusal %#", (outline, more, message, path) => {
  const error = refusal(() => outlined(outline, more));
  expect([error.message, error.path.join(".")]).toEqual([expect.stringMatching(message), `geometry.${path}`]);
});

test("a file that cannot be had is the case's fault", () => {
  const missing = () => {
    throw new Error("no such file");
  };
  expect(refusal(() => resolve(IMPORTED, { readFile: missing })).message).toMatch(
    /Cannot read "square.MSH": no such file/,
  );
  expect(refusal(() => resolve(IMPORTED)).message).toMatch(/readFile/);
  expect(refusal(() => resolve({ file: "a.step" })).message).toMatch(/\.msh/);
});

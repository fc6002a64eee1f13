import fc from "fast-check";
import { expect, test } from "vitest";
import { withLayers } from "../../../fem/adaptive/layers.ts";
import { FRAME_SIZE, framesOf } from "../../../fem/element/geometry.ts";
import { triangleRule } from "../../../fem/element/quadrature.ts";
import { meshRegions } from "../../../mesh/index.ts";
import { bisect, GRADING, grade, needleBase } from "../../../mesh/refined/divide.ts";
import { Leaves } from "../../../mesh/refined/leaves.ts";
import { locate, locateLeaf } from "../../../mesh/refined/locate.ts";
import { rootsOf } from "../../../mesh/refined/roots.ts";

function quadrant(open) {
  const arc = { center: [0, 0], clockwise: false };
  return meshRegions([
    {
      name: "bath",
      outline: [{ to: [1, 0], name: "disk" }, { to: [2, 0] }, { to: [0, 2], arc, open }, { to: [0, 0] }],
    },
  ]);
}

function integral(leaves, f, chosen = () => true) {
  const { at, weights } = triangleRule(14);
  let total = 0;
  for (let leaf = 0; leaf < leaves.count; leaf++) {
    const frames = framesOf(leaves, leaf, at);
    for (let q = 0, k = 0; q < weights.length && chosen(leaf); q++, k += FRAME_SIZE)
      total += weights[q] * frames[k + 6] * f(frames[k], frames[k + 1]);
  }
  return total;
}

/** Conforming: a side with no twin lies on the outline. */
function expectWhole(leaves) {
  const loose = [...leaves.topology.twin.keys()].filter((side) => leaves.topology.twin[side] < 0);
  expect(loose.filter((side) => leaves.segmentOf(side) < 0)).toEqual([]);
  expect(integral(leaves, () => 1)).toBeCloseTo(Math.PI, 11);
}

const roots = rootsOf(quadrant(false));

test("any bisections keep the mesh conforming and its curved area exact, and points are found in it", () => {
  const unit = fc.double({ min: 0, max: 1.4, noNaN: true });
  const property = fc.property(fc.array(fc.nat(), { maxLength: 12 }), unit, unit, (picks, x, y) => {
    const leaves = picks.reduce((old, pick) => bisect(old, [pick % (3 * old.count)]).leaves, Leaves.of(roots));
    expectWhole(leaves);
    const { leaf, local } = locateLeaf(leaves, locate(roots, [x, y]));
    const [foundX, foundY] = framesOf(leaves, leaf, local);
    expect(Math.hypot(foundX - x, foundY - y)).toBeLessThan(1e-8);
    expect(Math.min(...local)).toBeGreaterThan(-1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test("layers along a line or an arc stay conforming however they are bisected", () => {
  const walls = fc.constantFrom(
    "disk",
    () => true,
    ({ bulge }) => Boolean(bulge),
  );
  const property = fc.property(walls, fc.boolean(), fc.array(fc.nat(), { maxLength: 8 }), (edges, singular, picks) => {
    const layered = withLayers(Leaves.of(roots), [{ edges, thickness: 1e-3 }], () => singular);
    expect(layered.root.some((_, leaf) => needleBase(layered, leaf) >= 0)).toBe(true);
    expectWhole(picks.reduce((old, pick) => bisect(old, [pick % (3 * old.count)], true).leaves, layered));
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("rings keep their size far below the rounding of the coordinates", () => {
  const rim = locate(roots, [1, 0]).vertex;
  const { leaves, ring } = grade(Leaves.of(roots), new Int32Array(roots.vertexCount).with(rim, 60));
  expectWhole(leaves);
  const [outer, inner] = [30, 59].map((k) =>
    integral(
      leaves,
      () => 1,
      (leaf) => ring[leaf] === k,
    ),
  );
  expect(inner / outer / GRADING ** 58).toBeCloseTo(1, 10);
});

test("outer triangles cover the plane beyond the arc", () => {
  const leaves = Leaves.of(rootsOf(quadrant(true)));
  expect(
    integral(
      leaves,
      (x, y) => Math.hypot(x, y) ** -4,
      (leaf) => leaves.isOuter(leaf),
    ),
  ).toBeCloseTo(Math.PI / 16, 10);
});

test("a point outside is not found, and an arc that faces inward cannot be open", () => {
  expect(locate(roots, [1.5, 1.5])).toBeNull();
  const outline = [
    { to: [3, 0] },
    { to: [3, 1] },
    { to: [1, 3], arc: { center: [3, 3], clockwise: true }, open: true },
    { to: [0, 3] },
    { to: [0, 0] },
  ];
  expect(() => rootsOf(meshRegions([{ name: "bath", outline }]))).toThrow(/open boundary/);
});

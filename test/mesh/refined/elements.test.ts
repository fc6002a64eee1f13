import fc from "fast-check";
import { expect, test } from "vitest";
import { withLayers } from "../../../fem/adaptive/layers.ts";
import { FRAME_SIZE, framesOf } from "../../../fem/element/geometry.ts";
import { triangleRule } from "../../../fem/element/quadrature.ts";
import { meshRegions } from "../../../mesh/index.ts";
import { bisect } from "../../../mesh/refined/bisect.ts";
import { needleBase } from "../../../mesh/refined/closure.ts";
import { coarseMeshOf } from "../../../mesh/refined/coarse-mesh.ts";
import { GRADING, grade } from "../../../mesh/refined/divide.ts";
import { Elements } from "../../../mesh/refined/elements.ts";
import { locate, locateElement } from "../../../mesh/refined/locate.ts";

function quadrant(open) {
  const arc = { center: [0, 0], clockwise: false };
  return meshRegions([
    {
      name: "bath",
      outline: [{ to: [1, 0], name: "disk" }, { to: [2, 0] }, { to: [0, 2], arc, open }, { to: [0, 0] }],
    },
  ]);
}

function integral(elements, f, chosen = () => true) {
  const { at, weights } = triangleRule(14);
  let total = 0;
  for (let element = 0; element < elements.count; element++) {
    const frames = framesOf(elements, element, at);
    for (let q = 0, k = 0; q < weights.length && chosen(element); q++, k += FRAME_SIZE)
      total += weights[q] * frames[k + 6] * f(frames[k], frames[k + 1]);
  }
  return total;
}

/** Conforming: a side with no twin lies on the outline. */
function expectWhole(elements) {
  const loose = [...elements.topology.twin.keys()].filter((side) => elements.topology.twin[side] < 0);
  expect(loose.filter((side) => elements.segmentOf(side) < 0)).toEqual([]);
  expect(integral(elements, () => 1)).toBeCloseTo(Math.PI, 11);
}

const coarse = coarseMeshOf(quadrant(false));

test("any bisections keep the mesh conforming and its curved area exact, and points are found in it", () => {
  const unit = fc.double({ min: 0, max: 1.4, noNaN: true });
  const property = fc.property(fc.array(fc.nat(), { maxLength: 12 }), unit, unit, (picks, x, y) => {
    const elements = picks.reduce((old, pick) => bisect(old, [pick % (3 * old.count)]).elements, Elements.of(coarse));
    expectWhole(elements);
    const { element, local } = locateElement(elements, locate(coarse, [x, y]));
    const [foundX, foundY] = framesOf(elements, element, local);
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
    const layered = withLayers(Elements.of(coarse), [{ edges, thickness: 1e-3 }], () => singular);
    expect(layered.coarseTriangle.some((_, element) => needleBase(layered, element) >= 0)).toBe(true);
    expectWhole(picks.reduce((old, pick) => bisect(old, [pick % (3 * old.count)], true).elements, layered));
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("any cuts in one direction, among any bisections, keep the mesh conforming and its area exact", () => {
  const round = fc.record({ level: fc.array(fc.nat(3), { minLength: 1 }), every: fc.nat(5), pick: fc.nat() });
  let pairs = 0;
  const property = fc.property(fc.boolean(), fc.array(round, { maxLength: 3 }), (layered, rounds) => {
    let elements = withLayers(Elements.of(coarse), layered ? [{ edges: "disk", thickness: 1e-3 }] : [], () => false);
    for (const { level: choices, every, pick } of rounds) {
      const level = elements.coarseTriangle.map((_, k) =>
        choices[k % choices.length] < 3 ? 3 * k + choices[k % choices.length] : -1,
      );
      const chosen = [...level.keys()].filter((k) => level[k] >= 0 && k % (every + 1) === 0);
      const division = bisect(elements, [pick % (3 * elements.count)], layered, { elements: chosen, level });
      pairs += division.partner.filter((other) => other >= 0).length;
      elements = division.elements;
    }
    expectWhole(elements);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
  expect(pairs).toBeGreaterThan(0);
});

test("rings keep their size far below the rounding of the coordinates", () => {
  const rim = locate(coarse, [1, 0]).vertex;
  const { elements, ring } = grade(Elements.of(coarse), new Int32Array(coarse.vertexCount).with(rim, 60));
  expectWhole(elements);
  const [outer, inner] = [30, 59].map((k) =>
    integral(
      elements,
      () => 1,
      (element) => ring[element] === k,
    ),
  );
  expect(inner / outer / GRADING ** 58).toBeCloseTo(1, 10);
});

test("outer triangles cover the plane beyond the arc", () => {
  const elements = Elements.of(coarseMeshOf(quadrant(true)));
  expect(
    integral(
      elements,
      (x, y) => Math.hypot(x, y) ** -4,
      (element) => elements.isOuter(element),
    ),
  ).toBeCloseTo(Math.PI / 16, 10);
});

test("a point outside is not found, and an arc that faces inward cannot be open", () => {
  expect(locate(coarse, [1.5, 1.5])).toBeNull();
  const outline = [
    { to: [3, 0] },
    { to: [3, 1] },
    { to: [1, 3], arc: { center: [3, 3], clockwise: true }, open: true },
    { to: [0, 3] },
    { to: [0, 0] },
  ];
  expect(() => coarseMeshOf(meshRegions([{ name: "bath", outline }]))).toThrow(/open boundary/);
});

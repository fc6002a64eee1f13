import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { checkMesh, measureMesh, meshRegions } from "../../mesh/index.ts";
import { bricks, nestedStars, reversed, scribble, seeded, shells } from "./random.ts";
import {
  arc,
  circle,
  extremes,
  moved,
  named,
  polar,
  polygon,
  quarterDisk,
  rectangle,
  region,
  SHAPES,
} from "./shapes.ts";

function checked(regions, options = {}) {
  const mesh = meshRegions(regions, options);
  checkMesh(mesh);
  return { mesh, count: mesh.region.length, ...measureMesh(mesh) };
}

describe.each(Object.entries(SHAPES))("%s", (_, { regions, area, most }) => {
  test.each([
    { scale: 1, angle: 0, shift: 0 },
    { scale: 100, angle: 0.7, shift: -300 },
  ])("is coarse and exact at scale $scale, turned by $angle", ({ scale, angle, shift }) => {
    const result = checked(moved(regions, scale, angle, shift));
    expect(result.area / scale ** 2 / area).toBeCloseTo(1, 10);
    expect(result.count).toBeLessThanOrEqual(most);
    expect(extremes(result.mesh).greatest).toBeLessThan(140.001);
  });
});

test("the same shape at 10 nm and at 100 m has the same triangles", () => {
  const regions = [region(quarterDisk.outline, circle(0.7, 0.6, 0.1))];
  const [small, large] = [1e-8, 100].map((scale) => meshRegions(moved(regions, scale)));
  expect(small.triangles).toEqual(large.triangles);
});

test("arcs lie on their circle to rounding and keep their labels", () => {
  const { mesh, edgeLengths } = checked([quarterDisk]);
  const open = mesh.segments.filter((segment) => segment.open);
  expect(open).toHaveLength(2);
  for (const { from, to, bulge } of open) {
    for (const s of [0.03, 0.3, 0.5, 0.8]) {
      const [x, y] = [0, 1].map((axis) => {
        const sum = bulge.filter((_, k) => k % 2 === axis).reduce((total, c, k) => total + c * (2 * s - 1) ** k, 0);
        return (1 - s) * mesh.points[2 * from + axis] + s * mesh.points[2 * to + axis] + s * (1 - s) * sum;
      });
      expect(Math.abs(Math.hypot(x, y) - 2)).toBeLessThan(2e-15);
    }
  }
  expect([...edgeLengths]).toEqual([["disk", 1]]);
  expect(mesh.regionNames).toEqual([["bath"]]);
});

test("direction and repeated points make no difference", () => {
  const [first, ...rest] = quarterDisk.outline;
  for (const outline of [reversed(quarterDisk.outline), [first, first, ...rest, first]]) {
    const { area, edgeLengths } = checked([region(outline)]);
    expect(area).toBeCloseTo(Math.PI, 14);
    expect(edgeLengths.get("disk")).toBe(1);
  }
  expect(checked([region([{ to: [1, 0] }, { to: [1, 0] }, ...circle(0, 0, 1)])], { maxEdge: 0.5 }).area).toBeCloseTo(
    Math.PI,
    13,
  );
});

test("an edge that two regions share in part bears both names there", () => {
  const { mesh, edgeLengths } = checked([
    region(named(rectangle(0, 0, 2, 1), "a")),
    region(named(rectangle(1.5, 1, 3, 2), "b")),
  ]);
  expect(edgeLengths).toEqual(
    new Map([
      ["a", 6],
      ["b", 5],
    ]),
  );
  const shared = { ...mesh, segments: mesh.segments.filter(({ names }) => names.length === 2) };
  expect(measureMesh(shared).edgeLengths.get("a")).toBe(0.5);
});

test("a hole may lie along the outline or along another hole", () => {
  expect(checked([region(rectangle(0, 0, 4, 4), rectangle(1, 0, 2, 1), rectangle(2, 0.5, 3, 2))]).area).toBeCloseTo(
    13.5,
    13,
  );
});

describe("rounded coordinates", () => {
  test("give an arc through the points as written", () => {
    const { area } = checked([region([{ to: [0, 0] }, { to: [1, 0] }, arc([0.5, 0.866], [0, 0])])]);
    expect(area).toBeCloseTo(Math.PI / 6, 4);
  });

  test("still let sectors fill a round hole", () => {
    const rim = [
      [1, 0],
      [-0.5, 0.866],
      [-0.643, -0.766],
    ];
    const sectors = rim.map((to, k) => region([{ to: [0, 0] }, { to: rim.at(k - 1) }, arc(to, [0, 0])]));
    expect(checked([region(rectangle(-2, -2, 2, 2), circle(0, 0, 1, 1)), ...sectors]).area).toBeCloseTo(16, 12);
  });

  test.each([0.1995, 0.1999, 0.20001, 0.2005])("still give a cusp, for a height of %f", (height) => {
    const { area } = checked([region([{ to: [0, 0] }, arc([0.6, height], [0, 1]), { to: [0.6, 0] }])]);
    expect(area).toBeCloseTo(0.36 - Math.asin(0.6) / 2, 3);
  });
});

test("select names the boundary edges wholly inside its box", () => {
  const select = [
    {
      name: "floor",
      box: [
        [2, 0],
        [0, 1e-12],
      ],
    },
    {
      name: "most",
      box: [
        [0, 0],
        [2, 1.9],
      ],
    },
    {
      name: "wire",
      box: [
        [0.4, 0.4],
        [0.6, 0.6],
      ],
    },
  ];
  const { edgeLengths } = checked([region(quarterDisk.outline, circle(0.5, 0.5, 0.1))], { select, maxEdge: 0.3 });
  expect(edgeLengths.get("floor")).toBeCloseTo(2, 14);
  expect(edgeLengths.get("disk")).toBeCloseTo(1, 14);
  expect(edgeLengths.get("wire")).toBeCloseTo(0.2 * Math.PI, 14);
  expect(edgeLengths.get("most")).toBeCloseTo(2 + 0.2 * Math.PI, 14);
});

describe("with maxEdge and minAngle", () => {
  test.each([20, 30, 33])("no angle is below %i° and no side too long", (minAngle) => {
    const { mesh, area } = checked([region(quarterDisk.outline, circle(0.7, 0.6, 1e-3))], { maxEdge: 0.1, minAngle });
    expect(extremes(mesh).least).toBeGreaterThanOrEqual(minAngle);
    expect(extremes(mesh).longest).toBeLessThan(0.1 + 1e-9);
    expect(area).toBeCloseTo(Math.PI * (1 - 1e-6), 12);
  });

  test.each(["corner of 1°", "corner of 0.01°", "cusps on lines", "crescent", "touching holes"])("%s ends", (name) => {
    const { mesh, area, count } = checked(SHAPES[name].regions, { maxEdge: 0.2, minAngle: 30 });
    expect(area / SHAPES[name].area).toBeCloseTo(1, 10);
    expect(extremes(mesh).longest).toBeLessThan(0.2 + 1e-9);
    expect(count).toBeLessThan(4000);
  });

  test("a narrow throat is filled with good triangles", () => {
    const { mesh } = checked(SHAPES["hole 1e-7 from a wall"].regions, { minAngle: 25 });
    expect(extremes(mesh).least).toBeGreaterThanOrEqual(25);
  });

  test("neighbours have close numbers", () => {
    const { points, triangles } = meshRegions([quarterDisk], { maxEdge: 0.03 });
    const gaps = triangles.map((vertex, k) => Math.abs(vertex - triangles[k - (k % 3) + ((k + 1) % 3)])).sort();
    expect(points.length / 2).toBeGreaterThan(5000);
    expect(gaps[gaps.length >> 1]).toBeLessThan(10);
  });
});

test("many points need only a few triangles each", () => {
  const { count, area } = checked([region(polar(5000, () => 1))]);
  expect(area).toBeCloseTo(2500 * Math.sin(Math.PI / 2500), 11);
  expect(count).toBeLessThan(15_000);
});

test("a fan of sharp regions around one point ends", () => {
  const rim = polar(90, (angle) => 1 + 0.3 * Math.sin(5 * angle)).map(({ to }) => to);
  const { area, count } = checked(rim.map((to, k) => region(polygon([0, 0], rim.at(k - 1), to))));
  expect(area).toBeCloseTo(checked([region(polygon(...rim))]).area, 12);
  expect(count).toBeLessThan(3000);
});

test.each([
  { draw: nestedStars, options: {}, numRuns: 100 },
  { draw: nestedStars, options: { minAngle: 28 }, numRuns: 30 },
  { draw: bricks, options: {}, numRuns: 40 },
  { draw: shells, options: {}, numRuns: 20 },
])("random $draw.name with $options keep their areas and lengths", ({ draw, options, numRuns }) => {
  const property = fc.property(fc.integer(), fc.integer({ min: -8, max: 2 }), fc.nat(6), (seed, power, angle) => {
    const { regions, areas, length } = draw(seeded(seed));
    const scale = 10 ** power;
    const { mesh, regionAreas, edgeLengths } = checked(moved(regions, scale, angle, angle * scale), options);
    for (const [k, area] of areas.entries()) expect(regionAreas[k] / scale ** 2 / area).toBeCloseTo(1, 9);
    expect((edgeLengths.get("rim") ?? 0) / scale).toBeCloseTo(length, 11);
    expect(extremes(mesh).greatest).toBeLessThan(140.001);
  });
  fc.assert(property, { seed: 1, numRuns });
});

test("a scribble is meshed or refused, and alike however it is turned", () => {
  const areaOf = (regions) => {
    try {
      return checked(regions).area;
    } catch (error) {
      if (error instanceof InputError) return -1;
      throw error;
    }
  };
  const property = fc.property(fc.integer(), (seed) => {
    const regions = scribble(seeded(seed));
    expect(areaOf(moved(regions, 1, 0.3, 10))).toBeCloseTo(areaOf(regions), 10);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

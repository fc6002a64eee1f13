import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box, circle, dxf, entity, line, measure } from "./shapes.ts";

const { PI } = Math;
const chain = (corners, layer) => corners.slice(1).map((to, i) => line(corners[i], to, layer));
const naming = (...names) => ({ isRegion: (name) => names.includes(name) });
const areas = (entities, options) => Object.fromEntries(measure(dxf(entities), options).areas);

describe("joining", () => {
  test("segments come in any order and direction, repeated, with tiny gaps, at any scale", () => {
    const side = fc.record({
      radius: fc.integer({ min: 5, max: 10 }),
      order: fc.nat(),
      flip: fc.boolean(),
      twice: fc.boolean(),
      miss: fc.constantFrom(0, 1e-7, 1e-4),
    });
    const property = fc.property(
      fc.array(side, { minLength: 3, maxLength: 12 }),
      fc.constantFrom(1e-9, 1, 100),
      (sides, unit) => {
        const step = (2 * PI) / sides.length;
        const corner = (i, miss = 0) =>
          [Math.cos, Math.sin].map((f) => sides[i % sides.length].radius * f(i * step) + miss);
        const drawn = sides.map((own, i) => ({ ...own, ends: [corner(i), corner(i + 1, own.miss)] }));
        const entities = drawn
          .sort((a, b) => a.order - b.order)
          .flatMap(({ ends, flip, twice }) => [
            line(...(flip ? ends.toReversed() : ends)),
            ...(twice ? [line(...ends)] : []),
          ]);
        const exact = sides.reduce(
          (sum, { radius }, i) => sum + (radius * sides.at(i - 1).radius * Math.sin(step)) / 2,
          0,
        );
        const { area, regions, warnings } = measure(dxf(entities), { unit });
        expect(regions.map(({ outline }) => outline.length)).toEqual([sides.length]);
        expect(area / unit ** 2 / exact).toBeCloseTo(1, 3);
        expect(/Closed \d+ gap/.test(warnings.join())).toBe(sides.some(({ miss }) => miss > 0));
      },
    );
    fc.assert(property, { seed: 3 });
  });

  test("a gap at a corner is closed without tilting either side", () => {
    const { area, warnings } = measure(
      dxf(
        chain([
          [0.002, 0],
          [10, 0],
          [10, 5],
          [0, 5],
          [0, 0.001],
        ]),
      ),
    );
    expect([area, warnings]).toEqual([50, [expect.stringMatching(/Closed 1 gap.*2.236 mm at \(0, 0\)/)]]);
  });

  test("a real gap is refused with its ends, though the holes are closed, unless the case allows it", () => {
    const text = dxf([
      ...chain(
        [
          [1, 0],
          [10, 0],
          [10, 5],
          [0, 5],
          [0, 0],
          [0.5, 0],
        ],
        "wall",
      ),
      circle(5, 2, 1),
    ]);
    expect(() => measure(text)).toThrow(/gap of 500 mm between \(1 m, 0\) on "wall" and \(500 mm, 0\)/);
    expect(measure(text, { gap: 0.6 }).area).toBeCloseTo(50 - PI, 12);
  });

  test("a stray line is left out with a warning, unless the case needs it", () => {
    const text = dxf([box(0, 0, 4, 4), line([2, -1], [2, 5], "axis")]);
    expect(measure(text)).toMatchObject({ area: 16, warnings: [expect.stringMatching(/bounds no area/)] });
    expect(measure(text, { ignore: ["axis"] }).warnings).toEqual([]);
    expect(() => measure(text, { ignore: ["axes"] })).toThrow(/Did you mean "axis"/);
    expect(() => measure(text, { isBoundary: (name) => name === "axis" })).toThrow(/meets nothing/);
  });

  test.each([0, 1e-4])("a stroke on top of an outline names that part, also %d off it", (off) => {
    const marks = [line([1, off], [2.5, off], "anode"), entity("ARC", `8 tip 10 2 20 2 40 ${1 + off} 50 -30 51 60`)];
    const { lengths, regions } = measure(dxf([box(0, 0, 4, 4, "bath"), circle(2, 2, 1, "pin"), ...marks]));
    const expected = { bath: 14.5, anode: 1.5, pin: 1.5 * PI, tip: PI / 2 };
    for (const [name, length] of Object.entries(expected)) expect(lengths.get(name)).toBeCloseTo(length, 10);
    expect(regions.map(({ name }) => name)).toEqual(["bath"]);
  });

  test("a thin film is not taken for a gap", () => {
    expect(areas([box(0, 0, 1, 1, "bath"), box(0, -1e-5, 1, 0, "film")]).film / 1e-5).toBeCloseTo(1, 9);
  });
});

describe("nesting", () => {
  const rings = [box(-5, -5, 5, 5, "bath"), circle(0, 0, 2, "coat"), circle(0, 0, 1, "core")];

  test("a loop inside another is a hole unless it has a material", () => {
    const bath = expect.closeTo(100 - 4 * PI, 12);
    expect(areas(rings, naming("coat"))).toEqual({ bath, coat: expect.closeTo(3 * PI, 12) });
    expect(areas(rings)).toEqual({ bath, core: expect.closeTo(PI, 12) });
    expect(Object.keys(areas(rings, naming("coat", "core")))).toEqual(["bath", "coat", "core"]);
  });

  test("a hole on the region's own layer stays a hole, also when drawn twice", () => {
    expect(areas([box(0, 0, 4, 4, "bath"), box(1, 1, 2, 2, "bath"), box(2, 2, 1, 1, "bath")], naming("bath"))).toEqual({
      bath: 15,
    });
  });

  test("a hole between an arc and its chord is found", () => {
    expect(measure(dxf([circle(0, 0, 5), circle(0, 3, 1), circle(2, 0, 1), circle(4.5, 4.5, 0.5)])).area).toBeCloseTo(
      23.25 * PI,
      12,
    );
  });

  test("regions share edges, in whole or in part, and a line may divide one", () => {
    expect(areas([box(0, 0, 2, 2, "a"), box(2, 0, 3, 1, "b")])).toEqual({ a: 4, b: 1 });
    expect(measure(dxf([box(0, 0, 2, 2), line([1, 0.001], [1, 2])])).regions).toHaveLength(2);
  });

  test("a loop that touches the outline from inside is a notch, or a region if named", () => {
    const entities = [
      box(0, 0, 4, 4, "bath"),
      ...chain(
        [
          [1, 0],
          [2, 0],
          [2, 1],
          [1, 1],
          [1, 0],
        ],
        "stud",
      ),
    ];
    expect(areas(entities)).toEqual({ bath: 15 });
    expect(areas(entities, naming("stud"))).toEqual({ bath: 15, stud: 1 });
    expect(measure(dxf([circle(0, 0, 2, "a"), circle(1, 0, 1, "b")])).area).toBeCloseTo(3 * PI, 12);
  });

  test("the slit to a keyhole is no wall", () => {
    const { regions, area } = measure(dxf([box(0, 0, 4, 4), box(1, 1, 2, 2), line([0, 0], [1, 1])]));
    expect([area, regions[0].holes.length]).toEqual([15, 1]);
  });

  test("loops that overlap in part are refused", () => {
    expect(() => areas([box(0, 0, 3, 1), box(2, 0, 4, 1)])).toThrow(/overlap near/);
  });
});

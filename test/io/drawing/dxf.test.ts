import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/errors.ts";
import { box, circle, dxf, entity, line, measure } from "./shapes.ts";

const { PI, SQRT1_2 } = Math;
const SAMPLES = "../shared/samples/cad";
const groups = (code, values) => values.map((value) => `${code} ${value}`).join(" ");
const points = (code, list) => list.map(([x, y]) => `${code} ${x} ${code + 10} ${y}`).join(" ");

describe("DXF entities", () => {
  test.each([
    ["bulges", [entity("LWPOLYLINE", "70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2 42 -1")], 8],
    [
      "a bulge past a half turn",
      [entity("LWPOLYLINE", `70 1 10 1 20 0 10 0 20 0 10 0 20 1 42 ${1 + Math.SQRT2}`)],
      0.75 * PI,
    ],
    [
      "an old polyline",
      [
        entity("POLYLINE", "70 1"),
        entity("VERTEX", "10 1 20 0 42 1"),
        entity("VERTEX", "10 -1 20 0"),
        entity("SEQEND"),
      ],
      PI / 2,
    ],
    ["an arc through 0°", [entity("ARC", "40 2 50 270 51 90"), line([0, 2], [0, -2])], 2 * PI],
    [
      "a mirrored arc",
      [entity("ARC", "10 1 40 1 50 0 51 90 230 -1"), line([-2, 0], [-1, 0]), line([-1, 0], [-1, 1])],
      PI / 4,
    ],
    [
      "a rational spline",
      [
        entity(
          "SPLINE",
          `71 2 ${groups(40, [0, 0, 0, 1, 1, 1])} ${groups(41, [1, SQRT1_2, 1])} ${points(10, [
            [1, 0],
            [1, 1],
            [0, 1],
          ])}`,
        ),
        line([0, 1], [0, 0]),
        line([0, 0], [1, 0]),
      ],
      PI / 4,
    ],
  ])("exact area of %s", (_, entities, area) => {
    expect(measure(dxf(entities))).toMatchObject({ area: expect.closeTo(area, 12), warnings: [] });
  });

  test("arcs follow an ellipse closely", () => {
    const { area, lengths } = measure(dxf([entity("ELLIPSE", "10 5 20 5 11 1.2 21 1.6 40 0.5 41 0 42 6.283185")]));
    expect(Math.abs(area / (2 * PI) - 1)).toBeLessThan(2e-7);
    expect(Math.abs(lengths.get("0") / 9.688448220547675 - 1)).toBeLessThan(2e-7);
  });

  test("half an ellipse seen from below lies on the other side", () => {
    const half = (z) => measure(dxf([entity("ELLIPSE", `11 2 40 0.5 41 0 42 ${PI} 230 ${z}`), line([-2, 0], [2, 0])]));
    expect([half(1).box[3], half(-1).box[1]]).toEqual([1, -1]);
  });

  test("a periodic quadratic spline on a square holds five sixths of it", () => {
    const controls = points(10, [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0, 0],
      [1, 0],
    ]);
    const spline = entity("SPLINE", `70 3 71 2 ${groups(40, [0, 1, 2, 3, 4, 5, 6, 7, 8])} ${controls}`);
    expect(measure(dxf([spline])).area).toBeCloseTo(5 / 6, 7);
  });

  test("a spline through points on a circle converges to it at fourth order", () => {
    const [coarse, fine] = [12, 24].map((n) => {
      const ring = Array.from({ length: n }, (_, i) => [Math.cos((2 * PI * i) / n), Math.sin((2 * PI * i) / n)]);
      return Math.abs(measure(dxf([entity("SPLINE", `70 1 71 3 ${points(11, ring)}`)])).area - PI);
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
  });

  test("blocks nest, repeat, turn, stretch and take their layer from the insert", () => {
    const BLOCKS = [
      ...[entity("BLOCK", "2 Pin 10 1 20 1"), circle(1, 1, 1), entity("ENDBLK")],
      ...[entity("BLOCK", "2 Row"), entity("INSERT", "2 PIN 41 2 42 -1 70 3 44 5"), entity("ENDBLK")],
    ];
    const insert = entity("INSERT", "8 wire 2 Row 10 3 20 3 50 90");
    const { area, regions, lengths } = measure(dxf([box(0, 0, 6, 16), insert], { BLOCKS }));
    expect(area).toBeCloseTo(96 - 6 * PI, 6);
    expect([regions.length, regions[0].holes.length, [...lengths.keys()]]).toEqual([1, 3, ["0", "wire"]]);
  });

  test("text, dimensions, centre lines, paper space and hidden layers are passed over", () => {
    const TABLES = [entity("LAYER", "2 off 62 -7"), entity("LAYER", "2 axes 6 CENTER2")];
    const others = [entity("TEXT", "1 x"), entity("DIMENSION"), circle(0, 0, 9, "OFF"), line([1, 0], [1, 9], "axes")];
    const drawing = measure(dxf([box(0, 0, 2, 2), ...others, `${circle(0, 0, 5)} 67 1`], { TABLES }));
    expect([drawing.area, drawing.warnings, drawing.skipped.length]).toEqual([4, [], 5]);
  });

  test("the file's unit comes before the case's, and fileUnit before both", () => {
    const inches = dxf([box(0, 0, 1, 1)], { HEADER: ["9 $INSUNITS 70 1"] });
    expect(measure(inches, { unit: undefined })).toMatchObject({ unit: 0.0254, warnings: [] });
    expect(measure(inches, { unit: 1e-3 })).toMatchObject({
      unit: 0.0254,
      warnings: [expect.stringMatching(/25.4 mm/)],
    });
    expect(measure(inches, { fileUnit: 1e-3 })).toMatchObject({ area: 1e-6, warnings: [] });
    expect(measure(dxf([box(0, 0, 1, 1)]), { unit: undefined }).warnings[0]).toMatch(/no unit/);
  });

  test("encodings, line endings and decimal commas change nothing", () => {
    const text = dxf([box(0, 0, 1.5, 1, "électrode")]);
    const forms = [
      text.replaceAll("\n", "\r\n"),
      text.replace("é", "\\U+00E9"),
      text.replaceAll(".", ","),
      `\ufeff\n${text}`,
    ];
    for (const form of [...forms, Buffer.from(text, "latin1"), Buffer.from(text, "utf16le")]) {
      expect(measure(form).regions).toEqual(measure(text).regions);
    }
  });

  test.each([
    [dxf([circle(0, 0, "abc")]), /found "abc"/],
    [dxf([`${circle(0, 0, 1)} 210 1 230 0`]), /x–y plane/],
    [dxf([entity("INSERT", "2 a")]), /"a" is not in the file/],
    [dxf([entity("INSERT", "2 a")], { BLOCKS: [entity("BLOCK", "2 a"), entity("INSERT", "2 a")] }), /holds itself/],
    [
      dxf([entity("INSERT", "2 a 70 9999 71 9999")], { BLOCKS: [entity("BLOCK", "2 a"), box(0, 0, 1, 1)] }),
      /limit of 1000000 copied/,
    ],
    [dxf([entity("SPLINE", "71 3 10 0 20 0")]), /make no curve/],
    [dxf([entity("TEXT")]), /no closed outline \(passed over: 1 TEXT\)/],
    ["AutoCAD Binary DXF\r\n", /binary DXF/],
  ])("bad file %#", (text, message) => {
    expect(() => measure(text)).toThrow(message);
  });

  test("a file cut off anywhere is refused", () => {
    const text = dxf([box(0, 0, 3, 3), circle(1, 1, 0.25)]);
    for (let end = 0; end < text.indexOf("ENDSEC") + 6; end++)
      expect(() => measure(text.slice(0, end))).toThrow(InputError);
  });
});

describe.skipIf(!existsSync(SAMPLES))("sample drawings (skipped without the shared samples)", () => {
  const open = (name) => measure(readFileSync(`${SAMPLES}/${name}`));

  test.each([
    ["LM2.dxf", 39],
    ["issue42.dxf", 14],
  ])("%s is one plate with holes", (name, holes) => {
    expect(open(name).regions.map((region) => region.holes.length)).toEqual([holes]);
  });

  test("overlapping ends are healed", () => {
    expect(open("broken_loop.dxf")).toMatchObject({
      area: 8,
      warnings: [expect.stringMatching(/overlapping.*1\.05 m/)],
    });
  });

  test("polygon.svg has its area", () => {
    expect(open("polygon.svg").area * 1e6).toBeCloseTo(11398.4, 1);
  });
});

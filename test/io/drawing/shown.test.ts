import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { inspect } from "../../../api/index.ts";
import { box, circle, dxf, entity, line, measure, svg } from "./shapes.ts";

const inspected = (file) => inspect(readFileSync(`test/io/faults/${file}`), { file });

test.each([
  ["svg-hidden-by-class.svg", 600],
  ["svg-switch.svg", 600],
  ["svg-invisible-page-rect.svg", 600],
  ["dxf-insert-on-off-layer.dxf", 400],
  ["dxf-solid.dxf", 400],
  ["dxf-xclip.dxf", 600],
])("%s has %i mm²", (file, area) => {
  expect(inspected(file)).toMatchObject({ area: expect.closeTo(area * 1e-6, 12), warnings: [] });
});

describe("in SVG", () => {
  const BATH = '<rect x="1" y="1" width="10" height="10" style="fill:blue"/>';
  const hole = (attributes = "") => `<rect id="h" x="2" y="2" width="1" height="1" ${attributes}/>`;
  const styled = (css, attributes = "") =>
    `<style>${css}</style><g class="k l"><desc/>${hole(`class="a b" ${attributes}`)}</g>`;
  const read = (body) => measure(svg(BATH + body, 'viewBox="0 0 20 20"'));
  const clip = (shape, attributes = "") => `<clipPath id="C" ${attributes}>${shape}</clipPath>`;

  test.each([
    ...[".b", "#h", "g rect", ".k > .a.b", "desc + *", "desc ~ rect", "x, [x='2']", "g :not(.c):last-child"].map(
      (selector) => styled(`${selector} { display: none }`),
    ),
    styled("<![CDATA[ /* } */ @font-face { src: url(a;b) } g > .a { DISPLAY : none; } ]]>"),
    styled("g &gt; .a { opacity: 0 }"),
    styled("@media screen { .l { visibility: hidden } }"),
    styled("#h { display: none } .a.b { display: inline }"),
    styled(".b { display: inline } .a { display: none }", 'display="inline"'),
    styled(".a { display: none !important }", 'style="display: inline"'),
    styled(".k { fill: none }"),
    hole('fill="rgba(1, 2, 3, 0)"'),
    hole('fill-opacity="0" stroke="red" stroke-opacity="0"'),
    hole('systemLanguage="fr"'),
    `<switch><title/><g systemLanguage="de, en-GB"/>${hole()}</switch>`,
    `<defs>${hole()}</defs><use href="#h" fill="none"/>`,
    `${clip('<circle cx="15" cy="15" r="2" opacity="0"/>')}${hole('clip-path="url(#C)"')}`,
    `<svg width="1" height="1">${hole()}</svg>`,
    '<circle cx="-5" r="1"/>',
    '<path d="M0 0H20V20H0z" fill="#FFF"/>',
  ])("%s is not drawn", (body) => {
    expect(read(body).area).toBeCloseTo(100, 10);
  });

  test.each([
    ...[".c", ".A", "svg > .a", ".a:hover", ".a:first-child", ":not(.l) > .a"].map((selector) =>
      styled(`${selector} { display: none }`),
    ),
    styled("/* .a { display: none } */ @media print { .a { display: none } }"),
    styled("#h { display: none }", 'style="display: inline"'),
    styled(".k { visibility: hidden } .a { visibility: visible }"),
    styled(".k { fill: none; stroke: #000; stroke-width: 0 }"),
    hole('fill="rgb(255, 0, 0)"'),
    `<switch><foreignObject requiredExtensions="&ns_ai;"/>${hole()}</switch>`,
    `${clip('<rect x="2" y="2" width="1" height="1" fill="none"/>')}${hole('clip-path="url(#C)"')}`,
    `${clip('<rect width="1" height="1"/>', 'clipPathUnits="objectBoundingBox"')}${hole('clip-path="url(#C)"')}`,
    `<svg width="1" height="1" overflow="visible">${hole()}</svg>`,
  ])("%s is drawn", (body) => {
    expect(read(body)).toMatchObject({ area: expect.closeTo(99, 10), warnings: [] });
  });

  test.each([
    [styled("@media (min-width: 9px) { .a { display: none } }"), /"@media \(min-width: 9px\)" was not applied/],
    [styled(".a:nth-child(2n) { display: none }"), /nth-child/],
    [styled('@import "a.css";'), /@import/],
    [hole('mask="url(#m)"'), /"mask"/],
    [hole('fill="none"'), /no fill and no stroke, such as "h"/],
    [`${clip('<rect x="2.2" width=".1" height="9"/>')}${hole('clip-path="url(#C)"')}`, /clipped in part/],
    [`${clip('<circle cx="2.5" cy="2.5" r=".1"/>')}${hole('clip-path="url(#C)"')}`, /clipped in part/],
    ['<circle cx="-5" r="1"/>', /off the page on line 3/],
    ['<rect width="20" height="20" fill="white"/>', /white background/],
  ])("%s gives a warning", (body, message) => {
    expect(read(body).warnings).toEqual([expect.stringMatching(message)]);
  });

  test("a clip that is used too often to check gives a warning, and no refusal", () => {
    const uses = '<g clip-path="url(#C)"/>'.repeat(700);
    expect(read(clip('<ellipse rx="30" ry="20"/>') + uses).warnings).toEqual([expect.stringMatching(/not applied/)]);
  });

  test("a drawing that runs off its page, or that is all off it or all white, is whole", () => {
    const area = (body) => measure(svg(body, 'viewBox="0 0 5 5"')).area;
    expect(area(`${BATH}<rect x="8" y="8" width="1" height="1"/>`)).toBe(99);
    expect(area('<rect x="8" width="1" height="2"/>')).toBe(2);
    expect(area('<rect width="5" height="5" fill="white"/>')).toBe(25);
  });

  test.each([
    ['transform-origin="20 15"', [15, 12.5, 25, 17.5]],
    ['style="transform-origin: center"', [15, 12.5, 25, 17.5]],
    ['transform-origin="bottom left"', [5, 5, 15, 10]],
    ['transform-origin="100%"', [25, 12.5, 35, 17.5]],
    ['style="transform-box: fill-box; transform-origin: right top"', [20, 15, 30, 20]],
    ['style="transform-box: fill-box"', [10, 15, 20, 20]],
  ])("a transform with %s has that origin", (origin, bounds) => {
    const body = `<rect x="10" y="10" width="20" height="10" transform="scale(0.5)" ${origin}/>`;
    expect(measure(svg(body, 'viewBox="0 0 40 30"')).box).toEqual(bounds);
  });

  test("the box of a group holds its curves exactly", () => {
    const disk = '<circle cx="5" cy="5" r="2" transform="rotate(30 5 5)"/>';
    const { points } = measure(svg(`<g style="transform: scale(2); transform-box: fill-box">${disk}</g>`));
    for (const [x, y] of points) expect(Math.hypot(x - 7, y + 7)).toBeCloseTo(4, 10);
  });

  test("a compressed file is read, and refused if any of it is damaged", () => {
    const plain = readFileSync("test/io/faults/svg-transform-origin.svg");
    const packed = gzipSync(plain, { level: 0 });
    const found = inspect(packed, { file: "a.svgz" });
    expect(found).toEqual(inspect(plain, { file: "a.svg" }));
    expect(found.bounds.map(([x]) => x)).toEqual([expect.closeTo(0.015, 12), expect.closeTo(0.025, 12)]);
    expect(() => inspect(packed.subarray(0, 99), { file: "a.svgz" })).toThrow(/cut off/);
    packed[packed.indexOf("0.5") + 2]++;
    expect(() => inspect(packed, { file: "a.svgz" })).toThrow(/damaged/);
  });
});

describe("in DXF", () => {
  const BATH = box(0, 0, 10, 10, "bath");

  test.each([
    ["ANSI_1251", "\xe0\xed\xee\xe4", "анод"],
    ["ansi_1250", "\xe8l\xe1nek", "článek"],
    ["ANSI_1252", "\x8a\xe9", "Šé"],
    ["ANSI_932", "\x97\x7a\x8b\xc9", "陽極"],
    ["ANSI_936", "\xd1\xf4\xbc\xab", "阳极"],
    ["ANSI_1252", "\\M+5D1F4\\U+6781", "阳极"],
    ["ANSI_1251", Buffer.from("анод").toString("latin1"), "анод"],
  ])("a layer's name in %s is %j, or %s", (page, written, name) => {
    const text = dxf([box(0, 0, 1, 1, written)], { HEADER: [`9 $DWGCODEPAGE 3 ${page}`] });
    expect([...measure(Buffer.from(text, "latin1")).areas.keys()]).toEqual([name]);
  });

  test.each([
    ["on", "62 7", 95],
    ["off", "62 -7", 96],
    ["frozen", "70 1", 100],
  ])("a block on a layer that is %s shows what CAD shows", (_, state, area) => {
    const BLOCKS = [entity("BLOCK", "2 b"), box(1, 1, 2, 2), box(3, 3, 5, 5, "wall"), entity("ENDBLK")];
    const TABLES = [entity("LAYER", `2 parts ${state}`)];
    expect(measure(dxf([BATH, entity("INSERT", "8 parts 2 b")], { TABLES, BLOCKS })).area).toBe(area);
  });

  test("a SOLID or TRACE is read, also when mirrored; an arrowhead or a lone fill gives a warning", () => {
    const corners = "10 -1 20 1 11 -3 21 1 12 -1 22 2";
    const read = (type, groups) => measure(dxf([BATH, entity(type, groups)]));
    expect(read("TRACE", `${corners} 13 -3 23 2 230 -1`)).toMatchObject({ area: 98, warnings: [] });
    expect(read("SOLID", `${corners} 13 -1 23 2`).warnings).toEqual([expect.stringMatching(/triangular SOLID/)]);
    expect(read("HATCH", "70 1 71 0").warnings).toEqual([expect.stringMatching(/solid HATCH/)]);
    expect(read("HATCH", "70 1 71 1").warnings).toEqual([]);
  });

  test("XCLIP's boundary moves with its block, and one that cuts a shape gives a warning", () => {
    const matrices = [0.5, 0, 0, -50, 0, 0.5, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
    const read = (right, shown = 1) => {
      const filter = `5 C 70 2 10 99 20 -1 10 ${right} 20 21 71 ${shown} ${matrices.map((m) => `40 ${m}`).join(" ")}`;
      const OBJECTS = [
        "0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C 0 SPATIAL_FILTER",
        filter,
      ];
      const BLOCKS = [entity("BLOCK", "2 b"), BATH, box(20, 0, 21, 1), entity("ENDBLK")];
      return measure(dxf([entity("INSERT", "360 A 2 b 10 7 50 90")], { BLOCKS, OBJECTS }));
    };
    expect(read(120)).toMatchObject({ area: 100, skipped: [{ kind: "clipped", count: 1 }], warnings: [] });
    expect(read(120, 0).area).toBe(101);
    expect(read(110)).toMatchObject({ area: 100, warnings: [expect.stringMatching(/clipped in part/)] });
  });

  test.each([
    ["a whole LINE", [line([0, 0], [0, 2], "anode")], 2],
    ["two whole LINEs", [entity("LWPOLYLINE", "8 anode 10 0 20 2 10 0 20 0 10 3 20 0")], 5],
    ["a LINE, and a pin", [line([0, 2], [0, 0], "anode"), circle(1, 1, 0.5 / Math.PI, "anode")], 3],
  ])("a layer drawn over %s is listed, in either order", (_, marks, length) => {
    const corners = [
      [0, 0],
      [3, 0],
      [3, 2],
      [0, 2],
    ];
    const outline = corners.map((from, k) => line(from, corners[(k + 1) % 4], "bath"));
    for (const entities of [
      [...outline, ...marks],
      [...marks, ...outline],
    ]) {
      const { edges, regions } = inspect(Buffer.from(dxf(entities)), { file: "a.dxf" });
      expect([Object.keys(regions), edges.anode?.length]).toEqual([["bath"], expect.closeTo(length, 10)]);
    }
  });
});

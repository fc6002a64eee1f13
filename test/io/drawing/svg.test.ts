import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distanceTo } from "../../../io/formats/drawing/arcs.ts";
import { followCurve } from "../../../io/formats/drawing/biarcs.ts";
import { measure, svg } from "./shapes.ts";

const { PI } = Math;

describe("SVG", () => {
  test.each([
    ['<path d="m1 1 2 0v3H1z"/>', 6],
    ['<path d="M0,,0, h002 v003z"/>', 3],
    ['<path d="M0 0a-1 -1 0 002 0z"/>', Math.PI / 2],
    ['<path d="M0 0l.5-.5.5.5z"/>', 0.25],
    ['<path d="M0 0a1 1 0 012 0z"/>', PI / 2],
    ['<path d="M0 0A.1 .1 0 0 0 2 0z"/>', PI / 2],
    ['<path d="M0 0H1A1 1 0 1 1 0-1z"/>', 0.75 * PI],
    ['<path d="M0 0V2A2 1 90 0 0 1 0z"/>', PI / 2],
    ['<path d="M0 0Q1 2 2 0z"/>', 4 / 3],
    ['<path d="M0 0q1 2 2 0t2 0v-5H0z"/>', 20],
    ['<path d="M0 0c0 1 1 1 1 0s1-1 1 0v-5H0z"/>', 10],
    ['<path d="M0 0C0 0 1 0 1 0C1 0 1 1 1 1z"/>', 0.5],
    ['<path d="M0 0h4v4h-4zm1 1h1v1h-1z"/>', 15],
    ['<rect width="6" height="4" rx="1"/>', 20 + PI],
    ['<rect width="6" height="4" rx="9"/>', 6 * PI],
    ['<ellipse rx="2" ry="1" transform="rotate(30 1 1) skewX(20)"/>', 2 * PI],
    ['<g transform="scale(2,-3)"><circle r="1" transform="matrix(1 0 0 2 5 5)"/></g>', 12 * PI],
    ['<polyline points="0,0 2,0 2,2"/><line x1="2" y1="2"/><polygon points="5 5 6 5 6 6"/>', 2.5],
    ['<defs><circle id="c" r="1"/></defs><use href="#c"/><use xlink:href="#c" x="3"/>', 2 * PI],
    ['<symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol><use href="#s" width="3" height="5"/>', 9],
    [
      '<!-- <a> --><circle r="1"/><text>a</text><g style="display: none"><circle r="2"/></g><circle visibility="hidden" r="3"/>',
      PI,
    ],
  ])("area of %s", (body, area) => {
    const drawing = measure(svg(body));
    expect(Math.abs(drawing.area / area - 1)).toBeLessThan(2e-7);
    expect(drawing.warnings).toEqual([]);
  });

  test.each([
    ['width="10cm" height="5cm" viewBox="0 0 1000 500"', 1e-4],
    ['width="2in" viewBox="0 0 2 1"', 0.0254],
    ['width="20mm" height="10mm" viewBox="0 0 10 10"', 1e-3],
    ['width="20mm" height="10mm"', 0.0254 / 96],
    ['width="100%" viewBox="0 0 10 10"', 0.0254 / 96],
  ])("unit of a page with %s", (page, unit) => {
    expect(measure(svg('<rect width="1" height="1"/>', page), { unit: undefined }).area / unit ** 2).toBeCloseTo(1, 10);
  });

  test("y is measured up from the foot of the page", () => {
    expect(measure(svg('<rect x="1" y="1" width="2" height="3"/>', 'viewBox="0 0 10 10"')).box).toEqual([1, 6, 3, 9]);
  });

  test("an edge takes its id, or the label or group that the case uses", () => {
    const text = svg(
      '<rect id="a &amp; b" width="9" height="9"/><g id="pins"><circle id="c1" inkscape:label="tip" cx="4" cy="4" r="1"/></g>',
    );
    const names = (used) => [...measure(text, { isBoundary: (name) => name === used }).lengths.keys()];
    expect([names(""), names("tip")[1], names("pins")[1]]).toEqual([["a & b", "c1"], "tip", "pins"]);
  });

  test.each([
    ['<path d="M0 0L1"/>', /Expected a number.*the end/],
    ['<path d="M0 0h1v1z 3"/>', /Expected a command/],
    ['<circle r="-1"/>', /negative r/],
    ['<circle r="1e999"/>', /out of range/],
    ['<circle r="2em"/>', /not a length/],
    ['<circle r="1" transform="spin(3)"/>', /not an SVG transform/],
    ['<g id="g"><use href="#g"/></g>', /holds itself/],
    ['<use href="other.svg#a"/>', /no original/],
    ['<circle r="1', /cut off/],
  ])("%s is refused at its line", (body, message) => {
    expect(() => measure(svg(body))).toThrow(message);
    expect(() => measure(svg(body))).toThrow(expect.objectContaining({ place: { file: undefined, line: 3 } }));
  });
});

test("arcs stay within the stated distance of any cubic, cusps and loops included", () => {
  const coordinate = fc.integer({ min: -5, max: 5 });
  const property = fc.property(
    fc.array(fc.tuple(coordinate, coordinate), { minLength: 4, maxLength: 4 }),
    (controls) => {
      const arcs = [];
      followCurve(
        controls.map((point) => [...point, 1]),
        1e-6,
        (arc) => arcs.push(arc),
      );
      const size = Math.max(...controls.map(([x, y]) => Math.hypot(x - controls[0][0], y - controls[0][1])));
      for (let t = 0.013; t < 1 && size > 0; t += 0.037) {
        const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
        const point = [0, 1].map((k) => weights.reduce((sum, weight, i) => sum + weight * controls[i][k], 0));
        expect(arcs.some((arc) => distanceTo(arc, point) <= 1e-6 * size)).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { axisOf } from "../../report/figures/axes.ts";
import { chartFigure } from "../../report/figures/chart.ts";
import { Canvas } from "../../report/figures/contours.ts";
import { currentLines } from "../../report/figures/current-lines.ts";
import { stageOf } from "../../report/figures/geometry.ts";
import { figuresOf } from "../../report/figures/index.ts";
import { withFileNames } from "../../report/names.ts";
import { detailed, disk, slab, template, worst } from "./cells.ts";

const texts = ({ svg }) => [...svg.matchAll(/<text x="([^"]+)" y="([^"]+)"[^>]*>([^<]*)/g)];

describe("a map of the ideal disk", () => {
  const result = detailed(disk({ current: 8 }));
  const { drawing, mesh, frames } = result.detail;
  const { panel } = stageOf(drawing, 8);
  const canvas = new Canvas(mesh, panel.pixels(mesh.points), panel.box);
  /** The distances to the near and the far rim. */
  const rims = (line) =>
    line.flatMap((x, k) => {
      const at = k % 2 === 0 && panel.valuesAt(x, line[k + 1]);
      return at && at[0] > 0.01 && at[1] > 0.01 ? [[-1, 1].map((side) => Math.hypot(at[0] + side, at[1]))] : [];
    });

  test("has ellipses for contours", () => {
    const [loops] = canvas.loopsAbove(frames[0].fields[0].values, [0.5]);
    expect(loops).toHaveLength(1);
    const sums = rims(loops[0]).map(([near, far]) => near + far);
    expect(sums.length).toBeGreaterThan(20);
    expect(worst(sums, () => 2 * Math.SQRT2)).toBeLessThan(5e-3);
  });

  test("has hyperbolas for current lines, with equal currents between them", () => {
    const lines = currentLines(canvas, frames[0].fields[0], [1, -1], true);
    const shares = lines.map((line) => rims(line).map(([near, far]) => 1 - Math.sqrt(1 - ((far - near) / 2) ** 2)));
    shares.sort((a, b) => a[0] - b[0]);
    expect(shares).toHaveLength(16);
    shares.forEach((line, k) => {
      expect(worst(line, () => (k + 0.5) / 16)).toBeLessThan(0.02);
    });
  });

  test("gives the value under the pointer", () => {
    const [map] = figuresOf(result);
    const [, millivolts] = /^(\S+) mV, .* at \(1 m, 750 mm\)$/.exec(map.valueAt(panel.x(1), panel.y(0.75)));
    expect(Number(millivolts)).toBeCloseTo((2000 / Math.PI) * Math.asin(2 / (0.75 + Math.hypot(2, 0.75))), 0);
    expect(map.valueAt(panel.x(1.9), panel.y(1.9))).toBeNull();
  });
});

test.each([
  ["hull-cell", ["potential", "current-density-panel", "plating-rate-panel", "geometry"]],
  ["galvanic-couple", ["corrosion-rate-zinc"]],
  ["impedance", ["nyquist", "bode-modulus", "bode-phase"]],
  ["interruption", ["potential", "current", "potential-0-s", "current-density-disk"]],
  ["plates", ["current-map", "loss"]],
  ["strip-line", ["nyquist", "penetration"]],
  ["strip-line-pulse", ["loss"]],
  ["image", ["current-map"]],
])("the %s template has its figures, with finite coordinates and values to point at", (name, expected) => {
  const figures = figuresOf(detailed(template(name), { tolerance: 1e-2 }));
  expect(figures.map((figure) => figure.name)).toEqual(expect.arrayContaining(expected));
  for (const { svg, valueAt, width, height } of figures) {
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    expect([0.2, 0.3, 0.4].some((share) => valueAt(share * width, 0.4 * height))).toBe(true);
    expect(valueAt(0, 0)).toBeNull();
  }
});

test("a Nyquist plot has the same scale on both axes", () => {
  const labels = texts(figuresOf(detailed(template("impedance"), { tolerance: 1e-2 }))[0]);
  const ticks = (anchor) => labels.filter(([tag, , , label]) => tag.includes(anchor) && /^\d+$/.test(label));
  const scale = (list, axis) => Math.abs((list.at(-1)[axis] - list[0][axis]) / (list.at(-1)[3] - list[0][3]));
  expect(scale(ticks("middle"), 1) / scale(ticks("end"), 2)).toBeCloseTo(1, 2);
});

test("a cell in which nothing happens is drawn flat, with no current lines", () => {
  const [map] = figuresOf(detailed(slab({ potential: 1 }, { potential: 1 })));
  expect(map.title).toBe("Potential");
  expect(map.svg).not.toMatch(/NaN/);
});

test("an axis has distinct labels within its range, at any size", () => {
  const range = fc.tuple(
    fc.integer({ min: -25, max: 20 }),
    fc.integer({ min: -900, max: 900 }),
    fc.integer({ min: 1, max: 999 }),
  );
  const labelled = ([power, start, span]) => {
    const axis = axisOf({ label: "x", unit: "V" }, [start * 10 ** power, (start + span / 10) * 10 ** power], 5);
    expect(new Set(axis.ticks.map(({ label }) => label)).size).toBe(axis.ticks.length);
    expect(axis.ticks.length).toBeGreaterThan(2);
    expect(axis.ticks.every(({ value }) => Math.abs(axis.share(value) - 0.5) < 0.5001)).toBe(true);
  };
  fc.assert(fc.property(range, labelled), { seed: 3 });
});

test("a chart takes one point, no points, zeros on a logarithmic axis, and a million points", () => {
  const many = Float64Array.from({ length: 1e6 }, (_, k) => k);
  for (const values of [[1], [], [0, 0], [Number.NaN, 2], many]) {
    for (const log of values === many ? [false] : [false, true]) {
      const axis = { label: "x", unit: "m", log };
      const { svg } = chartFigure({ name: "a", title: "a", x: axis, y: axis, series: [{ x: values, y: values }] });
      expect(svg).not.toMatch(/NaN|Infinity/);
      expect(svg.length).toBeLessThan(1e4);
    }
  }
});

test("any names become distinct, plain file names", () => {
  const distinct = (names) => {
    const made = withFileNames([...names, ...names].map((name) => ({ name }))).map(({ name }) => name);
    expect(new Set(made).size).toBe(made.length);
    for (const name of made) expect(name).toMatch(/^[a-z\d][a-z\d.-]{0,70}$/);
  };
  fc.assert(fc.property(fc.array(fc.string({ unit: "binary" })), distinct), { seed: 5 });
  distinct(["../up", "A", "a", "a-2", ""]);
});

test("a map closes in on a disk that is lost in a large cell", () => {
  const outline = [[0, 0], { to: [1, 0], name: "disk" }, [1000, 0], { to: [0, 1000], center: [0, 0], open: true }];
  const geometry = { coordinates: "axisymmetric", regions: { bath: { outline } } };
  const [map] = figuresOf(detailed(disk({ current: 8 }, { geometry, tolerance: 1e-3 })));
  expect(map.title).toMatch(/in part of the cell/);
  const pixels = [...map.svg.matchAll(/ d="(M[^a-z"]+)"/g)].flatMap(([, path]) => path.match(/-?[\d.]+/g).map(Number));
  expect(pixels.every((value) => value >= 0 && value <= map.width)).toBe(true);
  const [, r, z] = /\((\S+) m, (\S+) m\)/.exec(map.valueAt(map.width / 2, map.height / 2));
  expect(Math.hypot(r, z)).toBeLessThan(30);
});

import { describe, expect, test } from "vitest";
import { inspect } from "../../api/index.ts";
import { chartFigure } from "../../report/figures/chart.ts";
import { geometryFigure } from "../../report/figures/geometry.ts";
import { figuresOf } from "../../report/figures/index.ts";
import { verificationFiles } from "../../report/files/verification.ts";
import { detailed, slab, template } from "./cells.ts";

/** The segments of the lines that are drawn at least this wide, each as x, y, x, y. */
function segmentsIn({ svg }, width) {
  const paths = [...svg.matchAll(/<path d="(M[^"a-z]*)" fill="none" stroke="[^"]*" stroke-width="([\d.]+)"/g)];
  const runs = paths.flatMap(([, path, own]) => (Number(own) >= width ? path.split("M").slice(1) : []));
  return runs.flatMap((run) => {
    const numbers = run.trim().split(" ").map(Number);
    return numbers.flatMap((_, k) => (k % 2 === 0 && k > 0 ? [numbers.slice(k - 2, k + 2)] : []));
  });
}

const named = (result, name) => figuresOf(result).find((figure) => figure.name === name);

describe("a step", () => {
  const run = (current, times) =>
    detailed(slab({ current }, { potential: 0 }, { study: { type: "transient", times } }));
  const slopes = (figure) => segmentsIn(figure, 1.5).filter(([x0, y0, x1, y1]) => x0 !== x1 && y0 !== y1);

  test("is drawn upright at its own time, whether or not that is reported", () => {
    const result = run(
      {
        steps: [
          [0, 1],
          [1.5, 3],
          [3, 2],
        ],
      },
      [1, 2, 3, 4],
    );
    expect(result.jumps).toEqual([1.5, 3]);
    for (const name of ["current", "potential"]) expect(slopes(named(result, name))).toEqual([]);
  });

  test("is found in an expression, and in a ramp far shorter than the wait between two times", () => {
    expect(run("1 A * (1 + step(t - 1.5 s))", [1, 2]).jumps).toEqual([expect.closeTo(1.5, 9)]);
    const pulse = detailed(template("strip-line-pulse"));
    expect(pulse.jumps).toEqual([expect.closeTo(20.1e-6, 12)]);
    const plates = detailed({
      ...template("plates"),
      current: {
        steps: [
          [0, 1],
          [15, 2],
        ],
      },
      study: { type: "transient", times: [10, 20] },
    });
    expect(slopes(named(plates, "cell-current"))).toEqual([]);
  });

  test("is not made of a bend, nor of pulses that fall between two times", () => {
    const bent = run(
      {
        ramps: [
          [0, 0],
          [1.5, 3],
          [3, 0],
        ],
      },
      [0.5, 2, 2.5],
    );
    expect(bent).not.toHaveProperty("jumps");
    expect(slopes(named(bent, "current")).length).toBeGreaterThan(0);
    expect(
      run(
        {
          pulses: [
            [0.1, 1],
            [0.1, 2],
          ],
        },
        [0.05, 1.15],
      ),
    ).not.toHaveProperty("jumps");
  });
});

test("a concentration with a spike at an edge is scaled to its body", () => {
  const result = detailed(template("channel"), { tolerance: 1e-3 });
  for (const name of ["surface-o-band", "surface-r-band"]) {
    const figure = named(result, name);
    const middle = segmentsIn(figure, 1.5).filter(([x]) => x > 72 && x < 490);
    const heights = middle.flatMap(([, y0, , y1]) => [y0, y1]);
    expect(Math.max(...heights) - Math.min(...heights), name).toBeGreaterThan(100);
    expect(figure.title).toContain("off the plot");
  }
});

describe("labels", () => {
  /** The words that a line passes through. A letter is at least 0.45 of the font's size wide. */
  function crossed(figure, width, words) {
    const segments = segmentsIn(figure, width);
    const texts = [...figure.svg.matchAll(/<text x="([^"]+)" y="([^"]+)"([^>]*)>([^<]*)/g)].filter((each) =>
      words.includes(each[4]),
    );
    expect(new Set(texts.map((each) => each[4]))).toEqual(new Set(words));
    return texts.flatMap(([, x, y, attributes, content]) => {
      const halves = [2.5 * content.length, 4];
      const [halfX, halfY] = attributes.includes("rotate") ? halves.toReversed() : halves;
      const within = ([x0, y0, x1, y1], s) =>
        Math.abs(x0 + s * (x1 - x0) - x) < halfX && Math.abs(y0 + s * (y1 - y0) - (y - 4.5)) < halfY;
      const shares = Array.from({ length: 401 }, (_, k) => k / 400);
      return segments.some((segment) => shares.some((s) => within(segment, s))) ? content : [];
    });
  }

  test.each(["galvanic-couple", "micropore", "resistive-foil", "three-electrode", "hull-cell"])(
    "lie off the lines of %s",
    (name) => {
      const { drawing } = inspect(template(name), { detail: true });
      const words = [
        ...drawing.electrodes,
        ...drawing.probes.map((probe) => probe.name),
        ...drawing.regions.flatMap(({ names }) => names),
      ];
      expect(crossed(geometryFigure(drawing), 1, words)).toEqual([]);
    },
  );

  test("lie off a curve, wherever on it their points are", () => {
    const turns = Array.from({ length: 97 }, (_, k) => (k * Math.PI) / 48);
    const [x, y] = [Math.cos, Math.sin].map((part) => turns.map(part));
    const marks = turns.slice(1).flatMap((_, k) => (k % 8 === 0 ? { x: x[k], y: y[k], label: `mark ${k}` } : []));
    const axis = { label: "x", unit: "" };
    const figure = chartFigure({ name: "ring", title: "Ring", x: axis, y: axis, series: [{ x, y }], marks });
    expect(
      crossed(
        figure,
        1.5,
        marks.map(({ label }) => label),
      ),
    ).toEqual([]);
  });
});

test("verification.html has contents that lead to each benchmark, and explains its errors", () => {
  const check = { quantity: "R", computed: 1, expected: 1, error: 0, tolerance: 1e-6 };
  const checks = [
    { ...check, case: "a", passed: true },
    { ...check, case: "b", passed: false },
  ];
  const benchmarks = [
    { name: "a", title: "First" },
    { name: "b", title: "Second" },
  ];
  const empty = { title: "No figures", about: "None", figures: [], warnings: [] };
  const [page] = verificationFiles({ format: 1, passed: false, checks, claims: [], warnings: [] }, benchmarks, [empty]);
  const html = [...page.pieces()].join("");
  const links = [...html.matchAll(/<a href="#([^"]+)">([^<]*)/g)];
  expect(links.map(([, , title]) => title)).toEqual(["How to read the errors", "a: First", "b: Second (FAILED)"]);
  for (const [, id, title] of links) expect(html).toContain(`id="${id}"><section>\n<h2>${title}</h2>`);
  expect(html).toMatch(/Checked by galvafem \d\S+: 1 passed, 1 failed/);
  expect(html).toContain("relative to the scale of its kind");
});

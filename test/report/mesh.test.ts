import { expect, test } from "vitest";
import { solve } from "../../api/index.ts";
import { figuresOf } from "../../report/figures/index.ts";

const box = {
  regions: { bath: { outline: [[2, 0], { to: [2, 1], name: "right" }, [0, 1], { to: [0, 0], name: "left" }] } },
};
const quarter = {
  regions: {
    bath: { outline: [[0, 0], { to: [1, 0], name: "left" }, [2, 0], { to: [0, 2], center: [0, 0], name: "right" }] },
  },
};
const conducting = {
  materials: { bath: { conductivity: 1 } },
  electrodes: { left: { potential: 1 }, right: { potential: 0 } },
};
const reacting = {
  species: { A: { diffusivity: 1, bulk: 0 } },
  reactions: [{ reactants: ["A"], products: [], forward: 1e4 }],
  boundaries: { left: { concentration: { A: 1 } } },
};

function drawn(spec) {
  const result = solve(spec, { detail: true });
  return { elements: result.detail.elements, figure: figuresOf(result).find(({ name }) => name === "mesh") };
}

function areaOf({ points, start }) {
  let area = 0;
  for (let element = 0; element + 1 < start.length; element++) {
    let twice = 0;
    for (let k = start[element]; k < start[element + 1]; k++) {
      const next = k + 1 < start[element + 1] ? k + 1 : start[element];
      twice += points[2 * k] * points[2 * next + 1] - points[2 * next] * points[2 * k + 1];
    }
    area += Math.abs(twice) / 2;
  }
  return area;
}

test.each([
  ["adaptive triangles", { ...conducting, geometry: quarter }, Math.PI, /^order \d+, /],
  ["a fixed mesh", { ...conducting, geometry: quarter, mesh: { order: 1 } }, Math.PI, /^order 1, /],
  ["rectangles", { ...reacting, geometry: box }, 2, /^order \d+, .* by 1 m$/],
  ["a grid", { ...conducting, geometry: box, method: "fd", mesh: { size: 0.25 } }, 2, /^250 mm by 250 mm$/],
])("the figure of %s covers the cell, and tells each order", (_, spec, area, readout) => {
  const { elements, figure } = drawn(spec);
  expect(areaOf(elements) / area).toBeCloseTo(1, 2);
  expect(figure.title).toContain(`of ${elements.start.length - 1} `);
  expect(figure.svg).not.toMatch(/NaN|undefined/);
  expect(figure.valueAt(0.4 * figure.width, 0.6 * figure.height)).toMatch(readout);
});

test("every element of layers is seen, however thin", () => {
  const { elements, figure } = drawn({ ...reacting, geometry: { layers: [{ name: "bath", thickness: 1000 }] } });
  const seen = new Set(Array.from({ length: figure.width }, (_, x) => figure.valueAt(x, 260)).filter(Boolean));
  expect(seen.size).toBe(elements.start.length - 1);
});

test("a mesh too fine to draw has no figure", () => {
  expect(drawn({ ...conducting, geometry: box, mesh: { size: 0.02, order: 1 } }).figure).toBeUndefined();
});

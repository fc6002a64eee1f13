import { expect, test } from "vitest";
import { erfc } from "../../io/quantity/erf.ts";
import { figuresOf } from "../../report/figures/index.ts";
import { reportFiles } from "../../report/files/index.ts";
import { detailed, worst } from "./cells.ts";

const FILM = {
  geometry: {
    layers: [
      { name: "film", thickness: 1e-6 },
      { name: "bath", thickness: 1e-3 },
    ],
  },
  materials: { film: { conductivity: 1e-3 }, bath: { conductivity: 1 } },
  electrodes: { left: { currentDensity: 100 }, right: { potential: 0 } },
};

function tableOf(result, name) {
  const file = reportFiles(result).find((each) => each.name === name);
  const [heading, ...rows] = [...file.pieces()].join("").trim().split("\n");
  return { heading: heading.split(","), rows: rows.map((row) => row.split(",")) };
}

test.each(["fem", "fd"])("a thin film gets a close-up, and the table has the exact potential, by %s", (method) => {
  const result = detailed({ ...FILM, method });
  const names = figuresOf(result).map(({ name }) => name);
  expect(names).toEqual(["profile-potential", "profile-potential-in-film", "mesh", "geometry"]);
  const { heading, rows } = tableOf(result, "profiles.csv");
  expect(heading).toEqual(["x (m)", "layer", "potential (V)", "current density (A/m²)"]);
  const x = rows.map(([at]) => Number(at));
  expect(x).toEqual(x.toSorted((a, b) => a - b));
  expect(rows.filter(([at]) => Number(at) === 1e-6).map(([, layer]) => layer)).toEqual(["film", "bath"]);
  const exact = (k) => 100 * (1e3 * Math.max(0, 1e-6 - x[k]) + Math.min(1e-3, 1.001e-3 - x[k]));
  expect(
    worst(
      rows.map((row) => row[2]),
      exact,
    ),
  ).toBeLessThan(1e-9);
  expect(
    worst(
      rows.map((row) => row[3]),
      () => 100,
    ),
  ).toBeLessThan(1e-5);
  expect(tableOf(result, "surface-left.csv").rows.map((row) => row.map(Number))).toEqual([[0, expect.closeTo(100, 6)]]);
  expect(reportFiles(result).filter(({ name }) => name.endsWith(".vtu"))).toEqual([]);
});

test("the profiles of an open layer take in the whole of the diffusion layer at each time", () => {
  const times = [0.1, 1];
  const result = detailed({
    geometry: { layers: [{ name: "bath", thickness: "open" }] },
    species: { A: { diffusivity: 1e-9 } },
    boundaries: { left: { concentration: { A: 1 } } },
    study: { type: "transient", times },
  });
  const { heading, rows } = tableOf(result, "profiles.csv");
  expect(heading.slice(0, 4)).toEqual(["time (s)", "x (m)", "layer", "concentration of A (mol/m³)"]);
  expect([...new Set(rows.map(([time]) => Number(time)))]).toEqual(times);
  const exact = (k) => erfc(rows[k][1] / Math.sqrt(4e-9 * rows[k][0]));
  expect(
    worst(
      rows.map((row) => row[3]),
      exact,
    ),
  ).toBeLessThan(5e-3);
  expect(exact(rows.length - 1)).toBeLessThan(1e-9);
  const figure = figuresOf(result).find(({ name }) => name === "profile-concentration-a");
  expect(figure.valueAt(figure.width / 2, figure.height / 2)).toMatch(/^1 s, bath, x \d\d(\.\d+)? µm/);
});

test("protons are also plotted as the pH", () => {
  const result = detailed({
    geometry: { layers: [{ name: "bath", thickness: 1e-4 }] },
    species: { H: { diffusivity: 1e-8 } },
    boundaries: { left: { concentration: { H: "1e-3 M" } }, right: { concentration: { H: "1e-5 M" } } },
  });
  const figure = figuresOf(result).find(({ name }) => name === "profile-ph");
  const [, x, pH] = /x ([\d.]+) µm, pH ([\d.]+)/.exec(figure.valueAt(figure.width / 2, figure.height / 2));
  expect(Number(pH)).toBeCloseTo(-Math.log10(1e-3 - (99e-5 * x) / 100), 2);
});

import { expect, test } from "vitest";
import { solvePixels } from "../../../api/fdm.ts";
import { type ImageCase, solve } from "../../../api/index.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";
import { summarise } from "../../../report/summary.ts";
import { seeded } from "../../solvers/dense/random.ts";
import { draw, grains } from "./pictures.ts";

const PIXEL = 1e-6;

function image(picture: string, solid: number, direction: "x" | "y" = "x"): ImageCase {
  return {
    model: "image",
    geometry: { picture, pixel: PIXEL, phases: { pore: ".", solid: "#" } },
    materials: { pore: { conductivity: 2 }, solid: { conductivity: solid } },
    study: { type: "effective", direction },
  };
}

function cell(picture: string, solid: number, electrodes: CellCase["electrodes"]): CellCase<"steady"> {
  const { geometry, materials } = image(picture, solid);
  return { geometry, materials, electrodes };
}

const covered = grains(36, 3, 0.25);
const GRAINS = draw(36, 36, (i, j) => ".#"[covered[i + 36 * j]]);

test.each([9, 900])("%i random layers are exact in series and in parallel", (count) => {
  const random = seeded(count);
  const layers = Array.from({ length: count }, () => (random() < 0.5 ? "#" : "."));
  const picture = draw(count, 5, (i) => layers[i]);
  const share = layers.filter((layer) => layer === "#").length / count;
  const [series, parallel] = [solve(image(picture, 2e6)), solve(image(picture, 2e6, "y"))];
  expect(series.effectiveConductivity * (share / 2e6 + (1 - share) / 2)).toBeCloseTo(1, 9);
  expect(parallel.effectiveConductivity / (share * 2e6 + (1 - share) * 2)).toBeCloseTo(1, 10);
  expect(parallel.tortuosityFactor).toBeCloseTo(1, 10);
  expect(series.phases.solid.currentShare).toBeCloseTo(share, 4);
  expect(series.warnings).toEqual([]);
});

test.each([
  { squares: 2, ratio: 10, tolerance: 1e-4 },
  { squares: 2, ratio: 100, tolerance: 2e-2 },
  { squares: 22, ratio: 4, tolerance: 4e-2 },
])("a checkerboard of $squares squares and contrast $ratio gives √(κ1κ2)", ({ squares, ratio, tolerance }) => {
  const picture = draw(2 * squares, 2 * squares, (i, j) => ".#"[((i >> 1) + (j >> 1)) % 2]);
  const { effectiveConductivity, errorEstimate, bounds } = solve(image(picture, 2 * ratio), { tolerance });
  const exact = 2 * Math.sqrt(ratio);
  expect(Math.abs(effectiveConductivity / exact - 1)).toBeLessThan(errorEstimate);
  expect(bounds[0]).toBeLessThan(exact);
  expect(bounds[1]).toBeGreaterThan(exact);
});

test("swapping the phases and the direction obeys Keller's reciprocity", () => {
  const swapped = GRAINS.replace(/[.#]/g, (pixel) => (pixel === "." ? "#" : "."));
  const [one, other] = [image(GRAINS, 10), image(swapped, 10, "y")].map((each) => solve(each, { tolerance: 2e-3 }));
  const product = one.effectiveConductivity * other.effectiveConductivity;
  expect(Math.abs(product / 20 - 1)).toBeLessThan(one.errorEstimate + other.errorEstimate);
});

const POCKETS = ["......", "######", "#.##..", "##.###", "######"].join("\n");

test("closed and dead-end pores are counted, and carry nothing", () => {
  const { result, potential, currentMagnitude } = solvePixels(image(POCKETS, 0));
  expect(result).toMatchObject({ closedPores: 2, connectedPorosity: 6 / 30, porosity: 10 / 30 });
  expect(result.phases.pore).toMatchObject({ pieces: 4, connects: { x: true, y: false }, currentShare: 1 });
  expect(result.effectiveConductivity).toBeCloseTo(2 / 5, 12);
  expect(result.tortuosityFactor).toBeCloseTo(10 / 6, 12);
  expect(result.wettedPerimeter / PIXEL).toBeCloseTo(19, 12);
  expect(result.currentMap.values.map((row) => row[2])).toEqual([5, 0, 0, 0, 0]);
  expect(result.warnings).toEqual([expect.stringMatching(/^40 % of the conducting area/)]);
  expect(potential.get(0, 4)).toBeCloseTo(11 / 12, 12);
  expect(potential.get(1, 2)).toBeNaN();
  expect(currentMagnitude.get(3, 4) * PIXEL).toBeCloseTo(2 / 6, 12);
});

test("with no path, the conductivity is zero and a warning says why", () => {
  const result = solve(image(POCKETS, 0, "y"));
  expect(result).toMatchObject({ effectiveConductivity: 0, tortuosityFactor: null });
  expect(result.warnings[0]).toMatch(/No conducting path joins the bottom to the top/);
  expect(summarise(result)).not.toMatch(/NaN|undefined/);
  const plates = { left: { potential: 1 }, right: { potential: 0 } };
  expect(() => solve(cell(".#.", 0, plates))).toThrow(/No conducting path joins "left"/);
  expect(() => solve(cell(POCKETS, 0, { left: { potential: 1 }, soild: {} }))).toThrow(
    /no wetted edge "soild".*"solid"/,
  );
});

test("the smoothed perimeter of a disc is its circumference", () => {
  const disc = draw(100, 100, (i, j) => (Math.hypot(i - 49.5, j - 49.5) < 40 ? "#" : "."));
  const { smoothedPerimeter, wettedPerimeter } = solve(image(disc, 0), { tolerance: 0.1 });
  expect(smoothedPerimeter / (80 * Math.PI * PIXEL)).toBeCloseTo(1, 2);
  expect(wettedPerimeter / PIXEL).toBeCloseTo(320, 9);
});

test("electrodes on the sides give the effective conductivity again", () => {
  const effective = solve(image(GRAINS, 0), { tolerance: 1e-3 });
  const { electrodes, errorEstimate } = solve(cell(GRAINS, 0, { left: { potential: 1 }, right: { potential: 0 } }));
  expect(Math.abs(electrodes.left.current / effective.effectiveConductivity - 1)).toBeLessThan(errorEstimate + 1e-3);
});

test("a phase boundary is an electrode, by either method, less its closed pores", () => {
  const kinetics = { law: "tafel", i0: 1e3, alphaA: 0.5 } as const;
  const picture = ["##########", "...##..#.#", ".......###"].join("\n");
  const porous = cell(picture, 0, { left: { potential: 0 }, "solid/pore": { potential: 0.2, kinetics } });
  const [grid, elements] = [
    solve(porous, { tolerance: 1e-3 }),
    solve({ ...porous, method: "fem" }, { tolerance: 1e-6 }),
  ];
  expect(Math.abs(grid.electrodes.left.current / elements.electrodes.left.current - 1)).toBeLessThan(
    grid.errorEstimate,
  );
  expect(grid.electrodes["solid/pore"].area / PIXEL).toBeCloseTo(11, 9);
  expect(grid.image?.closedPores).toBe(1);
  expect(grid.warnings[0]).toMatch(/1 conducting piece/);
});

test("good conductors that meet at corners keep the bounds useful", () => {
  const picture = draw(60, 60, (i, j) =>
    j >= 20 && j < 30 && i - j === 5 ? "#" : ".#"[Number(i % 3 === 0 && j % 2 === 0 && j > 40)],
  );
  const { bounds, unknowns } = solve(image(picture, 2e6), { tolerance: 0.1 });
  expect(unknowns).toBe(3600);
  expect(bounds[1] / bounds[0]).toBeLessThan(1.1);
});

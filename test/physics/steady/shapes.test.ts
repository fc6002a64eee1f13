import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SolveError, solve } from "../../../api/index.ts";
import { box, butlerVolmer, cellOf, disk, ENDS, expectNear, expectRefusal, linear, slab, solved } from "./cells.ts";

const DRIVEN = { left: { potential: 1 }, right: { potential: 0 } };
const AXISYMMETRIC = { coordinates: "axisymmetric" };
const currentOf = (cell) => solved(cell).electrodes.left.current;

describe("open boundaries", () => {
  test.each([-1.5, 0.8])("the disk's resistance does not depend on an arc centred at height %d", (height) => {
    const radius = Math.hypot(3, height);
    const outline = [
      [0, 0],
      { to: [1, 0], name: "disk" },
      [3, 0],
      { to: [0, height + radius], center: [0, height], open: true },
    ];
    const { electrodes, openBoundary } = solved(cellOf(outline, { disk: { current: 1 } }, {}, AXISYMMETRIC));
    expectNear(electrodes.disk.potential, 0.25);
    expectNear(openBoundary.current, -1, 1e-12);
  });

  test("an interface goes on beyond the arc", () => {
    const half = (sign) => ({
      outline: [
        [0, 0],
        { to: [1, 0], name: "disk" },
        [2, 0],
        { to: [0, 2 * sign], center: [0, 0], open: true, clockwise: sign < 0 },
      ],
    });
    const materials = { above: { conductivity: 1 }, below: { conductivity: 9 } };
    const geometry = { ...AXISYMMETRIC, regions: { above: half(1), below: half(-1) } };
    expectNear(solved(cellOf([], { disk: { current: 1 } }, { materials }, geometry)).electrodes.disk.potential, 0.025);
  });

  test("two strips in an open plane", () => {
    const outline = [
      [-3, 0],
      [-2, 0],
      { to: [-1, 0], name: "left" },
      [1, 0],
      { to: [2, 0], name: "right" },
      [5, 0],
      { to: [-3, 0], center: [1, 0], open: true },
    ];
    // K(k′)/2K(k) for k = 1/2.
    expectNear(currentOf(cellOf(outline, DRIVEN)), 2.156515647499643 / (2 * 1.685750354812596));
  });

  test("an insulating sphere in a far field", () => {
    const outline = [
      [0, -3],
      { to: [0, 3], center: [0, 0], open: true },
      [0, 1],
      { to: [0, -1], center: [0, 0], clockwise: true },
    ];
    const probes = { pole: [0, 1], beyond: [0, -2] };
    const result = solve(cellOf(outline, {}, { probes }, { ...AXISYMMETRIC, farField: [0, 1] }));
    expectNear(result.probes.pole.potential, -1.5, 4e-6);
    expectNear(result.probes.beyond.potential, 2.125, 4e-6);
  });
});

describe("regions", () => {
  test.each([1e-8, 1e-3, 1e8])("layers in series at a contrast of %d", (contrast) => {
    const regions = {
      a: { outline: box(0, 0, 1, 1, [undefined, undefined, undefined, "left"]) },
      b: { outline: box(1, 0, 2, 1) },
      c: { outline: box(2, 0, 3, 1, [undefined, "right"]) },
    };
    const materials = { b: { conductivity: contrast }, "*": { conductivity: 1 } };
    expectNear(
      currentOf(cellOf([], DRIVEN, { materials, tolerance: 1e-8 }, { regions })),
      1 / (2 + 1 / contrast),
      1e-8,
    );
  });

  // Keller's duality: a checkerboard conducts as the geometric mean.
  test.each([
    [5, 1e-6],
    [100, 1e-4],
    [1e3, 1e-3],
  ])("a checkerboard of contrast %d to %d", (contrast, tolerance) => {
    const square = (x, y) => ({
      outline: box(x, y, x + 1, y + 1, [undefined, x ? "right" : undefined, undefined, x ? undefined : "left"]),
    });
    const regions = { a: square(0, 0), b: square(1, 1), c: square(0, 1), d: square(1, 0) };
    const materials = { a: { conductivity: contrast }, b: { conductivity: contrast }, "*": { conductivity: 1 } };
    const { electrodes, errorEstimate } = solved(cellOf([], DRIVEN, { materials, tolerance }, { regions }));
    expectNear(electrodes.left.current, Math.sqrt(contrast), errorEstimate);
  });

  test("bad shapes are refused", () => {
    const crossed = [[0, 0], { to: [1, 1], name: "left" }, [1, 0], { to: [0, 1], name: "right" }];
    expectRefusal(cellOf(crossed, DRIVEN), /cross/, ["outline"]);
    const regions = { a: { outline: box(0, 0, 2, 1, ENDS) }, b: { outline: box(1, 0.5, 3, 2) } };
    expectRefusal(cellOf([], DRIVEN, {}, { regions }), /overlap|cross/, ["regions"]);
    expectRefusal(cellOf(box(-1, 0, 1, 1, ENDS), DRIVEN, {}, AXISYMMETRIC), /radius/, ["outline"]);
  });
});

describe("probes", () => {
  test("on the axis, at the rim and on the open arc", () => {
    const probes = { centre: [0, 0], rim: [1, 0], near: [0.999, 0], axis: [0, 1], arc: [0, 2], corner: [2, 0] };
    const result = solved(disk({ potential: 1 }, { probes, tolerance: 1e-5 }));
    const exact = { centre: 1, rim: 1, axis: 0.5, arc: (2 * Math.atan(0.5)) / Math.PI, corner: 1 / 3 };
    for (const [name, value] of Object.entries(exact)) expectNear(result.probes[name].potential, value, 1e-5, 1);
    expectNear(result.probes.centre.currentDensity, 2 / Math.PI, 1e-5, 4 / Math.PI);
    expectNear(result.probes.near.currentDensity, 2 / Math.PI / Math.sqrt(1 - 0.999 ** 2), 1e-5, 4 / Math.PI);
    expect(result.probes.rim.currentDensity).toBeNull();
    expect(result.warnings.join()).toMatch(/"rim" is infinite/);
  });

  test("at a right-angled corner the density is finite", () => {
    expectNear(solved(slab(DRIVEN.left, DRIVEN.right, { probes: { p: [0, 0] } })).probes.p.currentDensity, 0.5);
  });

  test("two hundred of them", () => {
    const heights = Array.from({ length: 200 }, (_, k) => (k + 1) / 101);
    const { probes } = solved(
      disk({ potential: 1 }, { probes: Object.fromEntries(heights.map((y) => [y, [0, y]])), tolerance: 1e-4 }),
    );
    for (const y of heights) expectNear(probes[y].potential, (2 * Math.atan(1 / y)) / Math.PI, 1e-4, 1);
  });
});

describe("scales", () => {
  const bent = (size, shift, i0 = 10) => {
    const outline = [[0, 0], { to: [1, 0], name: "left" }, [3, 0], { to: [3, 2], name: "right" }, [1, 1], [0, 2]].map(
      (edge) => (edge.to ? { ...edge, to: edge.to.map((c) => c * size) } : edge.map((c) => c * size)),
    );
    const kinetics = butlerVolmer(i0 / size);
    return cellOf(outline, { left: { potential: shift + 0.1, kinetics }, right: { potential: shift, kinetics } });
  };

  test.each([
    [1e-8, 0],
    [100, 0],
    [1, 5],
  ])("a cell of %d m shifted by %d V gives the same answer", (size, shift) => {
    expectNear(currentOf(bent(size, shift)), currentOf(bent(1, 0)), 1e-9);
  });

  test("slow kinetics on both sides conserve current", () => {
    expectNear(currentOf(bent(1e-3, 5, 1e-15)), currentOf(bent(1, 0, 1e-12)) / 1e3, 1e-6);
  });

  test.each([1e4, 1e-4])("an aspect ratio of %d", (length) => {
    expectNear(currentOf(cellOf(box(0, 0, length, 1, ENDS), DRIVEN)), 1 / length);
  });

  test("a channel of aspect ratio 1e4 with a reacting wall is a transmission line", () => {
    const electrodes = { left: { potential: 1 }, wall: { potential: 0, kinetics: linear(1e7) } };
    const current = currentOf(cellOf(box(0, 0, 1e4, 1, ["wall", undefined, undefined, "left"]), electrodes));
    expectNear(current, Math.tanh(Math.sqrt(10)) / Math.sqrt(1e7), 2e-6);
  });

  test.each([1, 0.01])("a wedge of %d° between electrodes", (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    const on = (r) => [r * Math.cos(angle), r * Math.sin(angle)];
    const sector = [
      [1, 0],
      { to: [2, 0], name: "left" },
      { to: on(2), center: [0, 0] },
      { to: on(1), name: "right" },
      { to: [1, 0], center: [0, 0], clockwise: true },
    ];
    expectNear(currentOf(cellOf(sector, DRIVEN)), Math.LN2 / angle);
    const sharp = [[0, 0], { to: [1, 0], name: "left" }, on(1), { to: [0, 0], name: "right" }];
    const reacting = { left: { potential: 1, kinetics: linear(0.1) }, right: { potential: 0 } };
    // Lubrication theory, which is good to the square of the angle.
    expectNear(currentOf(cellOf(sharp, reacting, { probes: { tip: [0, 0] } })), Math.log(1 + 10 * angle) / angle, 1e-3);
  });
});

test.each([1e-14])("a tolerance of %d fails, saying what was reached", (tolerance) => {
  const attempt = () => solve(disk({ current: 1 }), { tolerance });
  expect(attempt).toThrow(SolveError);
  expect(attempt).toThrow(/best error estimate was \d\.\de-1\d/);
});

const SAMPLES = new URL("../../../../shared/samples/mesh/", import.meta.url);
if (!existsSync(SAMPLES)) console.warn("Skipping the Gmsh samples: ../shared/samples/mesh is absent.");

describe.skipIf(!existsSync(SAMPLES))("Gmsh samples", () => {
  const readFile = (name) => readFileSync(new URL(name, SAMPLES));
  const on = (file, electrodes, more = {}) =>
    solved(
      { geometry: { file }, materials: { "*": { conductivity: 1 } }, electrodes, tolerance: 1e-5, ...more },
      { readFile },
    );

  test("a unit square conducts one siemens", () => {
    const { electrodes } = on("quirks-4.1.msh", {
      "working electrode": { potential: 1 },
      "counter électrode": { potential: 0 },
    });
    expectNear(electrodes["working electrode"].current, 1);
  });

  test("a polygonal annulus is near the round one", () => {
    const { electrodes } = on("annulus.msh", { inter: { potential: 1 }, exter: { potential: 0 } });
    expectNear(electrodes.inter.current, (2 * Math.PI) / Math.log(5), 0.05);
  });

  const tilted = { kinetics: linear(1, "x * 1 V/m") };

  test("both versions of the format give one answer", () => {
    const materials = { wire: { conductivity: 100 }, insulation: { conductivity: 1 } };
    const [old, recent] = ["2.2", "4.1"].map((version) =>
      on(`insulated-${version}.msh`, { convection: tilted }, { materials }),
    );
    expectNear(old.electrodes.convection.anodicCurrent, recent.electrodes.convection.anodicCurrent, 1e-9);
  });

  test.each(["mixedtriquad.msh", "quadratic_tri.msh", "test_2.2_bin.msh"])("%s holds a uniform field", (file) => {
    const geometry = {
      file,
      select: {
        rim: {
          box: [
            [-9, -9],
            [9, 9],
          ],
        },
      },
    };
    const probes = { p: [0.2, 0.1] };
    const result = on(
      file,
      { rim: { potential: 0, equilibrium: "-x * 1 V/m" } },
      { geometry, probes, tolerance: 1e-4 },
    );
    expectNear(result.probes.p.potential, 0.2, 1e-4, 1);
  });
});

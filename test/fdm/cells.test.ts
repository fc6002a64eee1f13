import { expect, test } from "vitest";
import { solveOnGrid } from "../../api/fdm.ts";
import { InputError, parseCase, SolveError, type SteadyResult, solve } from "../../api/index.ts";
import type { CellCase } from "../../io/models/cell/spec.ts";
import { difference, randomCell } from "./cells.ts";

test.each([1, 2, 3, 4, 5, 6, 7, 8])("random cell %i: differences and elements agree within their estimates", (seed) => {
  const cell = randomCell(seed);
  const elements = solve(cell, { tolerance: 1e-6 });
  const grid = solve({ ...cell, method: "fd" }, { tolerance: 2e-3 });
  expect(difference(grid, elements)).toBeLessThan(grid.errorEstimate + elements.errorEstimate);
  const { a, b, c } = grid.electrodes;
  expect(Math.abs((a.current + b.current + c.current) / b.current)).toBeLessThan(1e-10);
});

function slab(last: object = {}, more: Partial<CellCase<"steady">> = {}): CellCase<"steady"> {
  const outline = [[0, 0], [2, 0], { to: [2, 1], name: "b", ...last }, [0, 1], { to: [0, 0], name: "a" }] as const;
  return {
    method: "fd",
    geometry: { regions: { bath: { outline } } },
    materials: { bath: { conductivity: 4 } },
    electrodes: { a: { potential: 1 }, b: { potential: 0 } },
    ...more,
  };
}

test("a slab is exact, with its probes", () => {
  const { electrodes, probes } = solve(slab({}, { probes: { inside: [0.3, 0.77], corner: [2, 1] } }), {
    tolerance: 1e-10,
  });
  expect(electrodes.a.current).toBeCloseTo(2, 12);
  expect(probes.inside.potential).toBeCloseTo(0.85, 12);
  expect(probes.corner.currentDensity).toBeCloseTo(-2, 10);
});

test("slow kinetics at a high potential keep their digits", () => {
  const kinetics = { law: "linear", resistance: 1e12 } as const;
  const { electrodes } = solve(
    slab({}, { electrodes: { a: { potential: 5.001, kinetics }, b: { potential: 5, kinetics } } }),
  );
  expect(electrodes.a.current / (1e-3 / 2e12)).toBeCloseTo(1, 9);
});

test("the current density at the end of an ideal electrode is singular", () => {
  const outline = [[0, 0], { to: [1, 0], name: "a" }, [2, 0], { to: [2, 1], name: "b" }, [0, 1]] as const;
  const cell = slab({}, { geometry: { regions: { bath: { outline } } }, probes: { rim: [1, 0] } });
  expect(solve(cell, { tolerance: 1e-2 }).probes.rim.currentDensity).toBeNull();
});

test.each([
  [{ to: [2.5, 1] }, /"b" from \(2 m, .*slanted/],
  [{ center: [1.5, 0.5] }, /curved/],
])("a cell that suits no grid says why: %j", (edge, cause) => {
  expect(() => solve(slab(edge))).toThrow(InputError);
  expect(() => solve(slab(edge))).toThrow(cause);
});

test("a tolerance below rounding is a failure", () => {
  expect(() => solve(slab(), { tolerance: 1e-15 })).toThrow(SolveError);
});

test.each(["transient", "impedance", "modes"] as const)("a %s study agrees with the elements", (type) => {
  const outline = [[0, 0], { to: [1, 0], name: "a" }, [2, 0], { to: [2, 1], name: "b" }, [0, 1]] as const;
  const kinetics = { law: "butler-volmer", i0: 0.01, alphaA: 0.5, alphaC: 0.5 } as const;
  const studies = {
    transient: { type: "transient", times: [0.1, 1] },
    impedance: { type: "impedance", electrode: "a", frequencies: [0.1, 3] },
    modes: { type: "modes", electrode: "a", count: 2 },
  } as const;
  const [grid, elements] = (["fd", "fem"] as const).map((method) => {
    const electrodes = { a: { current: 0.02, kinetics, capacitance: 0.2 }, b: { potential: 0 } };
    const cell: CellCase = {
      ...slab(),
      method,
      geometry: { regions: { bath: { outline } } },
      electrodes,
      study: studies[type],
    };
    return solve(cell, { tolerance: 1e-3 });
  });
  const last = (result: typeof grid): number => {
    if (result.study === "modes") return result.rates[1];
    if (result.study === "impedance") return Math.hypot(result.impedance.re[1], result.impedance.im[1]);
    return result.study === "transient" ? result.electrodes.a.potential[1] : Number.NaN;
  };
  expect(Math.abs(last(grid) / last(elements) - 1)).toBeLessThan(grid.errorEstimate + elements.errorEstimate);
});

test.each([
  `materials: { metal: { conductivity: 50 }, bath: { conductivity: 1 } }
electrodes: { tab: { potential: 0.3 }, far: { potential: 0 } }
interfaces: { face: { metal: metal, kinetics: { law: butler-volmer, i0: 0.01, alphaA: 0.5, alphaC: 0.5 } } }`,
  `species: { O: { diffusivity: 1e-9, bulk: 1 }, R: { diffusivity: 2e-9, bulk: 0 } }
boundaries: { far: { concentration: { O: 1, R: 0 } } }
electrodes: { tab: { potential: -0.02, kinetics: { law: redox, oxidized: O, reduced: R, electrons: 1, formal: 0 } } }`,
])("interfaces and species agree with the elements (%#)", (physics) => {
  const geometry = `geometry:
  regions:
    metal: { outline: [[0, 0], [2, 0], [2, 0.2], { to: [0, 0.2], name: face }, { to: [0, 0], name: tab }] }
    bath: { outline: [[0, 0.2], [2, 0.2], [2, 1], { to: [0, 1], name: far }] }`;
  const [grid, elements] = ["fd", "fem"].map(
    (method) => solve(parseCase(`method: ${method}\n${geometry}\n${physics}`), { tolerance: 1e-3 }) as SteadyResult,
  );
  const ratio = grid.electrodes.tab.current / elements.electrodes.tab.current;
  expect(Math.abs(ratio - 1)).toBeLessThan(grid.errorEstimate + elements.errorEstimate);
});

test("fields come as views", () => {
  const { x, y, fields, result } = solveOnGrid(slab());
  expect(fields.potential.shape).toEqual([x.size, y.size]);
  expect(fields.potential.get(3, 5)).toBeCloseTo(1 - x.get(3) / 2, 12);
  expect(result.electrodes.b.current).toBeCloseTo(-2, 12);
});

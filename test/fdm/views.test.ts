import { expect, test } from "vitest";
import { solveOnGrid } from "../../api/fdm.ts";
import { solve } from "../../api/index.ts";
import { analyseField, view } from "../../fdm/views.ts";
import { randomCell } from "./cells.ts";

/** A graded grid of n × 2n cells, with u = exp(x) · exp(2y) at their centres and its exact mean over each. */
function sampled(n: number) {
  const [x, y] = [n, 2 * n].map((count) => {
    const edge = (k: number): number => Math.expm1(k / count);
    const width = Float64Array.from({ length: count }, (_, k) => edge(k + 1) - edge(k));
    return { width, centre: width.map((size, k) => edge(k) + size / 2) };
  });
  const u = (i: number, j: number): number => Math.exp(x.centre[i] + 2 * y.centre[j]);
  const mean = (i: number, j: number): number =>
    (u(i, j) * Math.sinh(x.width[i] / 2) * Math.sinh(y.width[j])) / ((x.width[i] / 2) * y.width[j]);
  const values = Float64Array.from({ length: 2 * n * n }, (_, cell) => u(cell % n, Math.floor(cell / n)));
  return { x, y, mean, field: view(values, n) };
}

function errorsAt(n: number): Record<string, number> {
  const { x, y, mean, field } = sampled(n);
  const found = analyseField(field, sampled(n / 2).field, [x.width, y.width]);
  const worst = (of, exact): number => {
    let most = 0;
    for (let i = 0; i < of.shape[0]; i++)
      for (let j = 0; j < of.shape[1]; j++) most = Math.max(most, Math.abs(of.get(i, j) / exact(i, j) - 1));
    return most;
  };
  const midway = ({ centre }, k: number): number => (centre[k] + centre[k + 1]) / 2;
  return {
    slopeX: worst(found.slopeX, (i, j) => Math.exp(midway(x, i) + 2 * y.centre[j])),
    slopeY: worst(found.slopeY, (i, j) => 2 * Math.exp(x.centre[i] + 2 * midway(y, j))),
    extrapolated: worst(found.extrapolated, mean),
    ...found.change,
  };
}

test.each(Object.entries({ slopeX: 2, slopeY: 2, extrapolated: 3, max: 2, rms: 2 }))(
  "%s converges at order %i on a graded grid",
  (name, order) => {
    expect(Math.log2(errorsAt(64)[name] / errorsAt(128)[name])).toBeCloseTo(order, 0.5);
  },
);

test("the norms weigh cells by area, and pass over those outside the medium", () => {
  const fine = view(Float64Array.of(1, 1, -2, -2, NaN, NaN, 1, 1, -2, -2, NaN, NaN), 6);
  const widths = [Float64Array.of(3, 3, 1, 1, 5, 5), Float64Array.of(1, 1)];
  const { change, extrapolated } = analyseField(fine, view(Float64Array.of(0, 0, NaN), 3), widths);
  expect(change).toEqual({ max: 2, rms: Math.sqrt((3 * 1 + 1 * 4) / 4) });
  expect([0, 4].map((i) => extrapolated.get(i, 1))).toEqual([1 + 1 / 3, NaN]);
});

test("a solution analyses its own fields, and has the result that `solve` gives", () => {
  const cell = { ...randomCell(1), method: "fd" } as const;
  const { result, fields, x, y, analyse } = solveOnGrid(cell, { tolerance: 1e-2 });
  expect(result.electrodes).toEqual(solve(cell, { tolerance: 1e-2 }).electrodes);
  const { slopeX, slopeY, change } = analyse("potential");
  expect([...slopeX.shape, ...slopeY.shape]).toEqual([x.size - 1, y.size, x.size, y.size - 1]);
  const rise = fields.potential.get(2, 4) - fields.potential.get(2, 3);
  expect((slopeY.get(2, 3) * (y.get(4) - y.get(3))) / rise).toBeCloseTo(1, 9);
  expect(change.rms).toBeGreaterThan(0);
  expect(change.rms).toBeLessThan(change.max);
  expect(() => analyse("Potential")).toThrow(/Choose from potential/);
});

import { expect, test } from "vitest";
import { polesOf } from "../../../solvers/response/fractional.ts";
import { tabulate } from "../../../solvers/response/tabulate.ts";

test.each([0.1, 0.5, 0.9, 0.999].flatMap((order) => [1e-3, 1e-9].map((tolerance) => [order, tolerance])))(
  "poles give (jω)^%f to %f",
  (order, tolerance) => {
    const poles = polesOf(order, 1e-2, 1e4, tolerance);
    for (let omega = 1e-2; omega <= 1e4; omega *= 1.37) {
      let [re, im] = [Math.cos, Math.sin].map((part) => -(omega ** order) * part((order * Math.PI) / 2));
      for (const { rate, weight } of poles) {
        re += (weight * omega * omega) / (omega * omega + rate * rate);
        im += (weight * omega * rate) / (omega * omega + rate * rate);
      }
      expect(Math.hypot(re, im) / omega ** order).toBeLessThan(tolerance);
    }
  },
);

test("a table with a kink is filled from few of its rows", () => {
  const abscissa = Array.from({ length: 20_000 }, (_, k) => Math.log(k + 1));
  const exact = (k) => [Math.exp(-k / 3000), Math.max(0, Math.cos(abscissa[k] / 2)), 7, Number.NaN];
  const rows = abscissa.map(() => new Float64Array(4));
  let computed = 0;
  const compute = (k) => {
    computed++;
    rows[k].set(exact(k));
  };
  tabulate({ abscissa, row: (k) => rows[k], compute, allowed: Float64Array.of(1e-7, 1e-7, 0, 0) }, 0, rows.length - 1);
  expect(computed).toBeLessThan(600);
  expect(rows.every((row, k) => [0, 1].every((c) => Math.abs(row[c] - exact(k)[c]) < 1e-7))).toBe(true);
  expect(rows.every((row) => row[2] === 7 && Number.isNaN(row[3]))).toBe(true);
});

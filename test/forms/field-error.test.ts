import { expect, test } from "vitest";
import { ERROR, ERROR_ENERGY, squaredNorms } from "../../forms/field-error.ts";
import { SITE_SIZE } from "../../forms/patches.ts";

/** The unit square, or the triangle with corner 0 at the origin, on which the solution is zero. */
const element = (isTriangle) => ({
  order: 1,
  region: 0,
  read(first, second) {
    const sites = [...first.nodes].flatMap((s, i) =>
      [...second.nodes].flatMap((t, j) => {
        const weight = first.weights[i] * second.weights[j];
        return isTriangle ? [s, s * t, s * weight, 0, 0] : [s, t, weight, 0, 0];
      }),
    );
    return { sites: Float64Array.from(sites), values: new Float64Array(sites.length / SITE_SIZE) };
  },
});

test.each([1 / 4, 1 / 2, 2 / 3, 7])("the norms of x^%d at a triangle's corner have three digits", (power) => {
  const norms = squaredNorms([element(true)], { value: (x) => x ** power, weight: () => 3 }, 1);
  expect(Math.sqrt(norms[ERROR] * (2 * power + 2))).toBeCloseTo(1, 3);
  expect(Math.sqrt(norms[ERROR_ENERGY] / (1.5 * power))).toBeCloseTo(1, 3);
});

test("so have those of √r at a square's corner", () => {
  const norms = squaredNorms([element(false)], { value: (x, y) => Math.sqrt(Math.hypot(x, y)), weight: () => 1 }, 1);
  expect(Math.sqrt((3 * norms[ERROR]) / (Math.SQRT2 + Math.asinh(1)))).toBeCloseTo(1, 3);
  expect(Math.sqrt((2 * norms[ERROR_ENERGY]) / Math.asinh(1))).toBeCloseTo(1, 3);
});

test("a jump within an element ends the cutting, with the right L2 norm", () => {
  const norms = squaredNorms([element(false)], { value: (x, y) => Number(x + y < 0.7), weight: () => 1 }, 1);
  expect(norms[ERROR]).toBeCloseTo(0.245, 2);
});

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { luFactor, luFactorComplex } from "../../../solvers/dense/lu.ts";
import { allowSimd } from "../../../solvers/kernels/workspace.ts";
import { SingularMatrixError } from "../../../solvers/systems/singular.ts";
import { largestDifference, randomArray, seeded } from "./random.ts";

const SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 13, 31, 64, 101, 290];

function product(a: Float64Array, x: Float64Array, transposed: boolean): Float64Array {
  const n = x.length;
  return x.map((_, i) => x.reduce((sum, value, j) => sum + a[transposed ? j * n + i : i * n + j] * value, 0));
}

describe.each([true, false])("with SIMD %s", (simd) => {
  beforeAll(() => allowSimd(simd));
  afterAll(() => allowSimd(true));

  test.each(SIZES)("solves a real system of %i and its transpose, leaving the matrix alone", (n) => {
    const random = seeded(n);
    const a = randomArray(n * n, random);
    const original = a.slice();
    const lu = luFactor(a, n);
    luFactor(randomArray(n * n, random), n);
    for (const transposed of [false, true]) {
      const x = randomArray(n, random);
      const b = product(a, x, transposed);
      lu.solve(b, transposed);
      expect(largestDifference(b, x)).toBeLessThan(1e-10);
    }
    expect(largestDifference(a, original)).toBe(0);
  });

  test.each(SIZES)("solves a complex system of %i and its transpose", (n) => {
    const random = seeded(n);
    const [re, im] = [randomArray(n * n, random), randomArray(n * n, random)];
    const lu = luFactorComplex(re, im, n);
    for (const transposed of [false, true]) {
      const [xRe, xIm] = [randomArray(n, random), randomArray(n, random)];
      const [imIm, imRe] = [product(im, xIm, transposed), product(im, xRe, transposed)];
      const bRe = product(re, xRe, transposed).map((value, i) => value - imIm[i]);
      const bIm = product(re, xIm, transposed).map((value, i) => value + imRe[i]);
      lu.solve(bRe, bIm, transposed);
      expect(largestDifference([...bRe, ...bIm], [...xRe, ...xIm])).toBeLessThan(1e-10);
    }
  });
});

test.each([1, 2, 3, 4, 5])(
  "a saddle point with rows and columns scaled over 30 decades keeps its digits (%i)",
  (seed) => {
    const random = seeded(seed);
    const n = 40;
    const [rows, columns] = [0, 1].map(() => randomArray(n, random).map((value) => 10 ** (15 * value)));
    const a = randomArray(n * n, random).map((value, k) => {
      const [i, j] = [Math.floor(k / n), k % n];
      return i >= 35 && j >= 35 ? 0 : value * rows[i] * columns[j];
    });
    const x = randomArray(n, random);
    const b = product(
      a,
      x.map((value, j) => value / columns[j]),
      false,
    );
    luFactor(a, n).solve(b);
    expect(
      largestDifference(
        b.map((value, j) => value * columns[j]),
        x,
      ),
    ).toBeLessThan(1e-8);
  },
);

test.each([
  { fault: "a zero row", a: [1, 2, 0, 0] },
  { fault: "proportional rows", a: [1, 2, 2, 4] },
  { fault: "NaN above the diagonal", a: [1, Number.NaN, 0, 1] },
  { fault: "an infinite entry", a: [1, 0, Number.POSITIVE_INFINITY, 1] },
])("refuses $fault", ({ a }) => {
  expect(() => luFactor(Float64Array.from(a), 2)).toThrow(SingularMatrixError);
  expect(() => luFactorComplex(new Float64Array(4), Float64Array.from(a), 2)).toThrow(SingularMatrixError);
});

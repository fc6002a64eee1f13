import { Matrix, solve } from "ml-matrix";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { luFactor, luFactorComplex } from "../../../solvers/dense/lu.ts";
import { allowSimd, workspace } from "../../../solvers/kernels/workspace.ts";
import {
  analyse,
  type BlockPattern,
  factorise,
  factoriseComplex,
  SingularMatrixError,
  type SparseFactor,
} from "../../../solvers/sparse/index.ts";
import { largestDifference, randomArray, seeded } from "../dense/random.ts";
import { dominantValues, forEachEntry, multiply, patternOf, triangleGrid } from "./problems.ts";

const NONE = new Int32Array(0);

function solveWith(factor: SparseFactor, keep: Int32Array, b: Float64Array, transposed = false): Float64Array {
  factor.condense(b, transposed);
  const kept = Float64Array.from(keep, (unknown) => b[unknown]);
  luFactor(factor.schur, keep.length).solve(kept, transposed);
  for (const [i, unknown] of keep.entries()) b[unknown] = kept[i];
  factor.expand(b, transposed);
  return b;
}

/** Values whose kept part is unsymmetric in any case. */
function testValues(pattern: BlockPattern, keep: Int32Array, symmetric: boolean, random: () => number): Float64Array {
  const values = dominantValues(pattern, symmetric, random);
  const kept = new Set(keep);
  forEachEntry(pattern, (at, i, j) => {
    if (kept.has(i) && kept.has(j)) values[at] *= random() + 0.5;
  });
  return values;
}

/** The worst error in recovering known solutions: real and complex, symmetric or not, transposed or not. */
function worstError(pattern: BlockPattern, keep: Int32Array, random: () => number): number {
  const elimination = analyse(pattern, keep);
  let worst = 0;
  for (const symmetric of [true, false]) {
    const [re, im] = [0, 1].map(() => testValues(pattern, keep, symmetric, random));
    workspace(50_000).heap.fill(Number.NaN, 0, 50_000);
    const real = factorise(elimination, re, { symmetric });
    const complex = factoriseComplex(elimination, re, im, { symmetric });
    for (const transposed of [false, true]) {
      const [x, y] = [0, 1].map(() => randomArray(pattern.size, random));
      const [reX, reY, imX, imY] = [re, im].flatMap((a) => [x, y].map((v) => multiply(pattern, a, v, transposed)));
      const bRe = reX.map((value, i) => value - imY[i]);
      const bIm = reY.map((value, i) => value + imX[i]);
      complex.condense(bRe, bIm, transposed);
      const [keptRe, keptIm] = [bRe, bIm].map((b) => Float64Array.from(keep, (unknown) => b[unknown]));
      luFactorComplex(complex.schurRe, complex.schurIm, keep.length).solve(keptRe, keptIm, transposed);
      for (const [i, unknown] of keep.entries()) [bRe[unknown], bIm[unknown]] = [keptRe[i], keptIm[i]];
      complex.expand(bRe, bIm, transposed);
      const realError = largestDifference(solveWith(real, keep, reX, transposed), x);
      worst = Math.max(worst, realError, largestDifference(bRe, x), largestDifference(bIm, y));
    }
  }
  return worst;
}

/** Blocks of any size, with dropped and repeated indices, and a random share of the unknowns kept in random order. */
function randomProblem(random: () => number): { pattern: BlockPattern; keep: Int32Array } {
  const below = (n: number): number => Math.floor(n * random());
  const size = below(90);
  const longest = 2 + below(10);
  const blocks = Array.from({ length: below(80) }, () =>
    Array.from({ length: below(longest) }, () => below(size + 1) - 1),
  );
  const unknowns = Array.from({ length: size }, (_, i) => i);
  const share = [0, 0.1, 0.5, 1][below(4)];
  const keep = unknowns.filter(() => random() < share).map((unknown) => ({ unknown, key: random() }));
  return {
    pattern: patternOf(size, [...blocks, ...unknowns.map((i) => [i])]),
    keep: Int32Array.from(
      keep.sort((a, b) => a.key - b.key),
      ({ unknown }) => unknown,
    ),
  };
}

describe.each([true, false])("with SIMD %s", (simd) => {
  beforeAll(() => allowSimd(simd));
  afterAll(() => allowSimd(true));

  test("solves random block patterns", () => {
    for (let seed = 0; seed < 120; seed++) {
      const random = seeded(seed);
      const { pattern, keep } = randomProblem(random);
      expect(worstError(pattern, keep, random), `seed ${seed}`).toBeLessThan(1e-10);
    }
  });

  test.each([
    { nx: 60, ny: 50, order: 1 },
    { nx: 12, ny: 14, order: 2 },
    { nx: 5, ny: 4, order: 7 },
    { nx: 2, ny: 1, order: 14 },
  ])("solves triangles of order $order, with and without a kept side", ({ nx, ny, order }) => {
    const { pattern, bottom } = triangleGrid(nx, ny, order);
    expect(worstError(pattern, bottom, seeded(order))).toBeLessThan(1e-11);
    expect(worstError(pattern, NONE, seeded(order))).toBeLessThan(1e-11);
  });
});

test.each([{ keep: [] }, { keep: [0] }, { keep: [1, 5, 0] }])("solves with hubs, keeping $keep", ({ keep }) => {
  const chain = Array.from({ length: 400 }, (_, i) => [i % 2, 2 + i, 3 + i]);
  const pattern = patternOf(405, [...chain, [0, 1], [0], [403, 404]]);
  expect(worstError(pattern, Int32Array.from(keep), seeded(1))).toBeLessThan(1e-10);
});

test.each([true, false])("the Schur complement matches its definition (symmetric: %s)", (symmetric) => {
  const { pattern, bottom } = triangleGrid(3, 3, 3);
  const keep = bottom.reverse();
  const values = testValues(pattern, keep, symmetric, seeded(2));
  const a = Matrix.zeros(pattern.size, pattern.size);
  forEachEntry(pattern, (at, i, j) => a.set(i, j, a.get(i, j) + values[at]));
  const kept = [...keep];
  const rest = Array.from({ length: pattern.size }, (_, i) => i).filter((i) => !kept.includes(i));
  const coupling = a.selection(kept, rest).mmul(solve(a.selection(rest, rest), a.selection(rest, kept)));
  const { schur } = factorise(analyse(pattern, keep), values, { symmetric });
  expect(largestDifference(schur, a.selection(kept, kept).sub(coupling).to1DArray())).toBeLessThan(1e-12);
});

test.each([true, false])("neither scales of 1e±30 nor negative pivots cost digits (symmetric: %s)", (symmetric) => {
  const random = seeded(3);
  const { pattern } = triangleGrid(6, 6, 3);
  const values = dominantValues(pattern, symmetric, random);
  const rows = randomArray(pattern.size, random).map((value) => 10 ** ((symmetric ? 15 : 30) * value));
  const columns = symmetric ? rows : rows.map(() => 1);
  forEachEntry(pattern, (at, i, j) => {
    values[at] *= rows[i] * columns[j] * (i === j && i % 7 === 0 ? -1 : 1);
  });
  const x = randomArray(pattern.size, random);
  const b = multiply(
    pattern,
    values,
    x.map((value, j) => value / columns[j]),
  );
  solveWith(factorise(analyse(pattern, NONE), values, { symmetric }), NONE, b);
  expect(
    largestDifference(
      b.map((value, j) => value * columns[j]),
      x,
    ),
  ).toBeLessThan(1e-12);
});

test("a front too large for the standing workspace gets its own", () => {
  const pattern = patternOf(
    2100,
    Array.from({ length: 2099 }, (_, i) => [0, i + 1]),
  );
  const keep = new Int32Array(2099).map((_, i) => i + 1);
  const values = new Float64Array(4 * 2099).fill(1);
  const { schur } = factorise(analyse(pattern, keep), values, { symmetric: true });
  expect(largestDifference(schur.subarray(-2), [-1 / 2099, 1 - 1 / 2099])).toBeLessThan(1e-15);
});

test.each([
  { fault: "a floating pair", size: 2, values: [1, -1, -1, 1] },
  { fault: "an unknown in no block", size: 3, values: [2, -1, -1, 2] },
  { fault: "NaN", size: 2, values: [2, Number.NaN, Number.NaN, 2] },
  { fault: "an infinite entry", size: 2, values: [Number.POSITIVE_INFINITY, 1, 1, 2] },
])("$fault is singular", ({ size, values }) => {
  const elimination = analyse(patternOf(size, [[0, 1]]), NONE);
  const part = Float64Array.from(values);
  for (const symmetric of [true, false]) {
    expect(() => factorise(elimination, part, { symmetric })).toThrow(SingularMatrixError);
    expect(() => factoriseComplex(elimination, part, part, { symmetric })).toThrow(SingularMatrixError);
  }
});

test("refuses too few values", () => {
  const elimination = analyse(patternOf(2, [[0, 1]]), NONE);
  expect(() => factorise(elimination, new Float64Array(3), { symmetric: true })).toThrow(/hold 4 values/);
});

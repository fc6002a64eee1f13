import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { cholesky, multiplyTransposed, SingularMatrixError, symmetricEigen } from "../../../solvers/dense/index.ts";
import { largestDifference, randomArray, seeded } from "./random.ts";

function matrixOf(n: number, entry: (i: number, j: number) => number): Float64Array {
  return Float64Array.from({ length: n * n }, (_, at) => entry(Math.floor(at / n), at % n));
}

function timesTransposed(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const c = new Float64Array(n * n);
  multiplyTransposed(c, a, b, n, n, n);
  return c;
}

function positiveDefinite(n: number): Float64Array {
  const root = randomArray(n * n, seeded(n));
  return timesTransposed(root, root, n).map((value, at) => value / n + (at % (n + 1) === 0 ? 1 : 0));
}

const N = 61;
const full = positiveDefinite(N);

test.each<{ kind: string; entry: (i: number, j: number) => number }>([
  { kind: "full", entry: (i, j) => full[i * N + j] },
  { kind: "huge", entry: (i, j) => -1e200 * full[i * N + j] },
  { kind: "tiny", entry: (i, j) => 1e-200 * full[i * N + j] },
  { kind: "graded downward", entry: (i, j) => full[i * N + j] * 4 ** -(i + j) },
  { kind: "graded upward", entry: (i, j) => full[i * N + j] * 4 ** (i + j) },
  { kind: "steeply graded", entry: (i, j) => full[i * N + j] * 100 ** (i + j) },
  { kind: "zero", entry: () => 0 },
  { kind: "diagonal", entry: (i, j) => (i === j ? i % 3 : 0) },
  { kind: "rank-one", entry: () => 1 },
  { kind: "hollow tridiagonal", entry: (i, j) => (Math.abs(i - j) === 1 ? 1 : 0) },
  { kind: "Wilkinson", entry: (i, j) => (i === j ? Math.abs(i - 30) : Number(Math.abs(i - j) === 1)) },
  { kind: "Hilbert", entry: (i, j) => 1 / (i + j + 1) },
])("a $kind matrix gets ascending values and orthonormal vectors", ({ entry }) => {
  const a = matrixOf(N, entry);
  const { values, vectors } = symmetricEigen(a, N);
  const stretched = matrixOf(N, (i, j) => values[i] * vectors[i * N + j]);
  const identity = matrixOf(N, (i, j) => Number(i === j));
  const norm = Math.max(-values[0], values[N - 1]);
  expect(largestDifference(timesTransposed(vectors, a, N), stretched)).toBeLessThanOrEqual(1e-14 * norm);
  expect(largestDifference(timesTransposed(vectors, vectors, N), identity)).toBeLessThan(1e-13);
  expect(largestDifference(values, values.toSorted())).toBe(0);
});

test.each([1, 2, 3, 8, 45])("eigenvalues of a matrix of %i agree with ml-matrix", (n) => {
  const a = positiveDefinite(n);
  const { realEigenvalues } = new EigenvalueDecomposition(Matrix.from1DArray(n, n, a), { assumeSymmetric: true });
  expect(largestDifference(symmetricEigen(a, n).values, realEigenvalues)).toBeLessThan(1e-13);
});

test("eigenvalues of NaN are refused", () => {
  expect(() => symmetricEigen(Float64Array.of(Number.NaN), 1)).toThrow(/not finite/);
});

test.each([0, 1, 3, 4, 30, 65, 150])("Cholesky solves a system of %i, whole or by halves", (n) => {
  const a = positiveDefinite(n);
  const x = randomArray(n, seeded(1));
  const b = new Float64Array(n);
  multiplyTransposed(b, a, x, n, 1, n);
  const factor = cholesky(a, n);
  const halves = b.slice();
  factor.solveLower(halves);
  expect(
    largestDifference(
      halves,
      x.map((_, i) => x.reduce((sum, v, j) => sum + factor.upper[i * n + j] * v, 0)),
    ),
  ).toBeLessThan(1e-13);
  factor.solveUpper(halves);
  factor.solve(b);
  expect(largestDifference([...b, ...halves], [...x, ...x])).toBeLessThan(1e-13);
});

test("Cholesky refuses what is not positive definite", () => {
  expect(() => cholesky(Float64Array.of(1, 2, 2, 1), 2)).toThrow(/negative/);
  expect(() => cholesky(Float64Array.of(1, 1, 1, 1), 2)).toThrow(SingularMatrixError);
});

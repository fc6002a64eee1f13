import { expect, test } from "vitest";
import { factorBySingletons } from "../../../solvers/dense/singletons.ts";
import { SingularMatrixError } from "../../../solvers/systems/singular.ts";
import { largestDifference, randomArray, seeded } from "./random.ts";

const N = 90;

/** A sparse lower triangle with one full block on its diagonal, whose rows and columns are shuffled apart. */
function shuffledTriangle(from: number, size: number, random: () => number): Float64Array {
  const [rows, columns] = [0, 1].map(() => {
    const keys = randomArray(N, random);
    return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  });
  const inBlock = (k: number): boolean => k >= from && k < from + size;
  const a = new Float64Array(N * N);
  for (let i = 0; i < N; i++) {
    for (let j = 0; j < N; j++) {
      const isFilled = (inBlock(i) && inBlock(j)) || (j < i && random() < 0.1);
      a[rows[i] * N + columns[j]] = i === j ? 2 + random() : isFilled ? random() - 0.5 : 0;
    }
  }
  return a;
}

test.each([
  [0, 0],
  [0, N],
  [0, 30],
  [60, 30],
  [25, 40],
])("a shuffled triangle with a block at %i of size %i is solved, and so is its transpose", (from, size) => {
  const random = seeded(from + size);
  const a = shuffledTriangle(from, size, random);
  const solver = factorBySingletons(a, N);
  for (const transposed of [false, true, false]) {
    const x = randomArray(N, random);
    const b = x.map((_, i) => x.reduce((sum, value, j) => sum + a[transposed ? j * N + i : i * N + j] * value, 0));
    solver.solve(b, transposed);
    expect(largestDifference(b, x)).toBeLessThan(1e-10);
  }
});

test("two equations for one unknown, or a pivot that is not a number, make it singular", () => {
  const identity = (): Float64Array => new Float64Array(N * N).map((_, k) => Number(k % (N + 1) === 0));
  const twice = identity().copyWithin(N, 0, N);
  for (const a of [twice, identity().fill(Number.NaN, 0, 1)])
    expect(() => factorBySingletons(a, N)).toThrow(SingularMatrixError);
});

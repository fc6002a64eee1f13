import fc from "fast-check";
import { expect, test } from "vitest";
import { multiplyTransposed } from "../../../solvers/dense/multiply.ts";
import { workspace } from "../../../solvers/kernels/workspace.ts";
import { largestDifference, randomArray, seeded } from "./random.ts";

test("A·Bᵀ matches its definition for any shape, whatever the workspace held, and writes nothing beyond", () => {
  const property = fc.property(fc.nat(40), fc.nat(40), fc.nat(90), fc.nat(), (m, n, k, seed) => {
    const random = seeded(seed);
    const [a, b, c] = [m * k, n * k, m * n].map((length) => randomArray(length + 5, random));
    const expected = c.slice().fill(0, 0, m * n);
    for (let at = 0; at < m * n; at++) {
      for (let p = 0; p < k; p++) expected[at] += a[Math.floor(at / n) * k + p] * b[(at % n) * k + p];
    }
    workspace(20_000).heap.fill(Number.NaN, 0, 20_000);
    multiplyTransposed(c, a, b, m, n, k);
    expect(largestDifference(c, expected)).toBeLessThan(1e-13);
  });
  fc.assert(property, { seed: 1 });
});

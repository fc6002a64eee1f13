import { expect, test } from "vitest";
import { analyse } from "../../../solvers/sparse/index.ts";
import { patternOf, triangleGrid } from "./problems.ts";

const NONE = new Int32Array(0);

test("one full block costs what a dense factorisation does", () => {
  const { entries, flops } = analyse(patternOf(4, [[0, 1, 2, 3]]), NONE);
  expect({ entries, flops }).toEqual({ entries: 4 + 3 + 2 + 1, flops: 16 + 9 + 4 + 1 });
});

// George's nested dissection of a k × k grid has 7.75 k² log₂ k entries and 19.7 k³ flops, to leading order.
test("a square mesh costs no more than by nested dissection", () => {
  const k = 200;
  const { entries, flops } = analyse(triangleGrid(k, k, 1).pattern, NONE);
  expect(entries).toBeLessThan(7.75 * k ** 2 * Math.log2(k));
  expect(flops).toBeLessThan(19.7 * k ** 3);
});

test("a long thin mesh has narrow fronts and a short stack", () => {
  const { widest, entries, size, stackPeak } = analyse(triangleGrid(20_000, 2, 2).pattern, NONE);
  expect(widest).toBeLessThan(40);
  expect(entries).toBeLessThan(20 * size);
  expect(stackPeak).toBeLessThan(4 * size);
});

test.each([{ keep: [] }, { keep: [0] }])("an unknown in every block adds little fill, keeping $keep", ({ keep }) => {
  const links = 50_000;
  const pattern = patternOf(
    links + 2,
    Array.from({ length: links }, (_, i) => [0, i + 1, i + 2]),
  );
  expect(analyse(pattern, Int32Array.from(keep)).entries).toBeLessThan(10 * links);
});

test("refuses unknowns that do not exist or are kept twice", () => {
  expect(() => analyse(patternOf(2, [[0, 2]]), NONE)).toThrow(/Block 0 names unknown 2/);
  expect(() => analyse(patternOf(2, [[0, 1]]), Int32Array.of(2))).toThrow(/Kept unknown 2/);
  expect(() => analyse(patternOf(2, [[0, 1]]), Int32Array.of(1, 1))).toThrow(/Kept unknown 1/);
});

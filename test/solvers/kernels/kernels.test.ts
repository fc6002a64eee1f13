import { afterEach, expect, test, vi } from "vitest";
import type { Kernels } from "../../../solvers/kernels/kernels.ts";
import { plainKernels } from "../../../solvers/kernels/plain.ts";
import { simdKernels } from "../../../solvers/kernels/workspace.ts";
import { largestDifference, randomArray, seeded } from "../dense/random.ts";

const DOUBLES = 8192;

/** Each kernel on operands whose shape follows from n, at odd offsets. Integers 0..n hold a map of rows. */
const CALLS: Record<Exclude<keyof Kernels, "arena" | "heap" | "integers">, (kernels: Kernels, n: number) => unknown> = {
  pack: (k, n) => k.pack(101, 3001, n % 2 ? 1 : 37, n % 2 ? 37 : 1, n, 3),
  multiplyPanels: (k, n) => k.multiplyPanels(101, 21, 3001, 5001, 80, n + 1, n % 4, 4, n % 2, n % 3 ? -1 : 1),
  factorTile: (k, n) => k.factorTile(101, n % 2 ? 101 : 901, 9, n % 5),
  sweepStrip: (k, n) => k.sweepStrip(101, n % 2 ? 101 : 901, 81, n % 5, n, 3001, 5001, 32),
  clearUpper: (k, n) => k.clearUpper(101, 4 * n),
  copyTrapezoid: (k, n) => k.copyTrapezoid(101, n % 2 ? 101 : 901, 20, n >> 1, n),
  extendAdd: (k, n) => k.extendAdd(101, 40, 3001, 0, n),
  copyRows: (k, n) => k.copyRows(101, n, n % 2 ? 101 : 901, 20, 3, n),
  swap: (k, n) => k.swap(101, 901, n),
  axpy: (k, n) => k.axpy(101, 901, n, 0.3),
};

afterEach(() => vi.unstubAllGlobals());

test.each(Object.entries(CALLS))("%s does the same in SIMD and in plain JavaScript", (_, call) => {
  const simd = simdKernels(DOUBLES);
  if (!simd) throw new Error("This Node has no WebAssembly SIMD.");
  const plain = plainKernels(DOUBLES);
  for (let n = 0; n < 18; n++) {
    const results = [simd, plain].map((kernels) => {
      kernels.heap.set(randomArray(DOUBLES, seeded(n)));
      for (let i = 0; i < n; i++) kernels.integers[i] = 2 * i + (i % 3 ? 0 : 1);
      return Number(call(kernels, n) ?? 0);
    });
    expect(results[0]).toBeCloseTo(results[1], 13);
    expect(largestDifference(simd.heap, plain.heap)).toBeLessThan(1e-13);
  }
});

test("without WebAssembly the workspace falls back on plain JavaScript", async () => {
  vi.resetModules();
  const { workspace } = await import("../../../solvers/kernels/workspace.ts");
  vi.stubGlobal("WebAssembly", undefined);
  expect(workspace(1).pack.toString()).toBe(plainKernels(1).pack.toString());
});

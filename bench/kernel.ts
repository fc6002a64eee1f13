/**
 * Times the dense algebra, with SIMD and with the plain fallback.
 *
 *   npm run bench -- kernel
 */

import { luFactor, luFactorComplex } from "../solvers/dense/lu.ts";
import { multiplyTransposed } from "../solvers/dense/multiply.ts";
import { allowSimd, workspace } from "../solvers/kernels/workspace.ts";
import { randomArray, seeded } from "../test/solvers/dense/random.ts";

interface Job {
  readonly name: string;
  readonly flops: number;
  readonly run: () => unknown;
}

/** The best of the runs that fit in a fifth of a second, which is the one least disturbed by other work. */
function bestMilliseconds(run: () => unknown): number {
  let best = Number.POSITIVE_INFINITY;
  for (const end = performance.now() + 200; performance.now() < end; ) {
    const started = performance.now();
    run();
    best = Math.min(best, performance.now() - started);
  }
  return best;
}

const random = seeded(1);

function product(n: number, k: number): Job {
  const [a, b, c] = [n * k, n * k, n * n].map((length) => randomArray(length, random));
  return { name: `A·Bᵀ ${n} × ${n} × ${k}`, flops: 2 * n * n * k, run: () => multiplyTransposed(c, a, b, n, n, k) };
}

function square(name: string, n: number, flopsPerCube: number, run: (a: Float64Array, n: number) => unknown): Job {
  const a = randomArray(n * n, random);
  return { name: `${name} ${n}`, flops: flopsPerCube * n ** 3, run: () => run(a, n) };
}

function kernelAlone(): void {
  const kernels = workspace(3 * 64 * 64);
  kernels.heap.fill(1, 0, 3 * 64 * 64);
  for (let i = 0; i < 10; i++) kernels.multiplyPanels(0, 64, 4096, 8192, 256, 64, 16, 16, 0, 1);
}

const jobs: Job[] = [
  { name: "product kernel, in cache", flops: 20 * 64 ** 3, run: kernelAlone },
  product(28, 100),
  product(66, 400),
  ...[30, 100, 300, 1500].map((n) => square("LU", n, 2 / 3, luFactor)),
  square("complex LU", 100, 8 / 3, (a, n) => luFactorComplex(a, a, n)),
];

const [simd, plain] = [true, false].map((allowed) => {
  allowSimd(allowed);
  return jobs.map(({ run }) => bestMilliseconds(run));
});
const round = (value: number): number => Number(value.toPrecision(3));
console.table(
  jobs.map(({ name, flops }, i) => ({
    job: name,
    ms: round(simd[i]),
    "GFLOP/s": round(flops / simd[i] / 1e6),
    "plain ms": round(plain[i]),
  })),
);

/**
 * Sets two inner loops beside the most that this machine allows them.
 *
 *   npm run bench -- peaks
 */
import loadWabt from "wabt";
import { func, loop, op, range, set } from "../solvers/kernels/wat.ts";
import { workspace } from "../solvers/kernels/workspace.ts";
import { multiplyAndDot } from "../solvers/multigrid/index.ts";
import { innerMatrix } from "../test/solvers/multigrid/problems.ts";
import { discretise, squareMesh } from "./peers/poisson.ts";

/** Thousands of millions of `units` a second of processor time, in the run that other work disturbed least. */
function bestRate(units: number, run: () => unknown, runs: number): number {
  const times = range(0, runs).map(() => {
    const before = process.cpuUsage();
    run();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return units / Math.min(...times) / 1e6;
}

/** Independent chains of multiplications and additions that never leave the registers. There is no fused form. */
async function peakFlops(): Promise<number> {
  const [CHAINS, TURNS] = [7, 200_000];
  const [products, sums] = ["p", "s"].map((letter) => range(0, CHAINS).map((k) => letter + k));
  const all = [...products, ...sums];
  const signature = {
    params: { f64: "seed" },
    result: "f64",
    locals: { i32: "i", v128: `one ${all.join(" ")}` },
  } as const;
  const source = func("spin", signature, [
    set("one", op("f64x2.splat", "seed")),
    all.map((name, k) => set(name, op("f64x2.splat", op("f64.add", "seed", `(f64.const ${k})`)))),
    loop(
      "i",
      TURNS,
      1,
      range(0, 4 * CHAINS).map((k) => [
        set(products[k % CHAINS], op("f64x2.mul", products[k % CHAINS], "one")),
        set(sums[k % CHAINS], op("f64x2.add", sums[k % CHAINS], "one")),
      ]),
    ),
    op(
      "f64x2.extract_lane 0",
      all.reduce((total, name) => op("f64x2.add", total, name)),
    ),
  ]);
  const { buffer } = (await loadWabt()).parseWat("peak.wat", `(module ${source})`, { simd: true }).toBinary({});
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(buffer)));
  const spin = exports.spin as (seed: number) => number;
  return bestRate(16 * CHAINS * TURNS, () => spin(1), 300);
}

function kernelFlops(): number {
  const kernels = workspace(3 * 64 * 64);
  kernels.heap.fill(1, 0, 3 * 64 * 64);
  const multiply = (): void => {
    for (let i = 0; i < 100; i++) kernels.multiplyPanels(0, 64, 4096, 8192, 256, 64, 16, 16, 0, 1);
  };
  return bestRate(200 * 64 ** 3, multiply, 200);
}

/** Both count each byte that must be read or written once. */
function bandwidths(): [product: number, copy: number] {
  const matrix = innerMatrix(discretise(squareMesh(2e6), 1).assembly);
  const [x, y] = [matrix.diagonal.slice(), matrix.diagonal.slice()];
  const bytes = [...Object.values(matrix), x, y].reduce((sum, array) => sum + array.byteLength, 0);
  const [from, to] = [1, 2].map((value) => new Float64Array(bytes >> 4).fill(value));
  return [bestRate(bytes, () => multiplyAndDot(matrix, x, y), 30), bestRate(bytes, () => to.set(from), 30)];
}

function row(ours: number, limit: number): Record<string, number> {
  const [reached, most] = [ours, limit].map((value) => Number(value.toPrecision(3)));
  return { reached, limit: most, "%": Math.round((100 * ours) / limit) };
}

console.table({
  "dense kernel against SIMD in registers, GFLOP/s": row(kernelFlops(), await peakFlops()),
  "sparse product against a copy, GB/s": row(...bandwidths()),
});

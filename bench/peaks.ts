/**
 * Sets two inner loops beside the most that this machine allows them.
 *
 *   npm run bench -- peaks
 */
import loadWabt from "wabt";
import { func, loop, op, range, set } from "../solvers/kernels/wat.ts";
import { workspace } from "../solvers/kernels/workspace.ts";
import { multiplyAndDot } from "../solvers/multigrid/index.ts";
import type { Assembly } from "../solvers/systems/assembly.ts";
import { innerMatrix, pixels } from "../test/solvers/multigrid/problems.ts";
import { discretise, squareMesh } from "./peers/poisson.ts";

/** A loop, and the operations or bytes in one run of it. */
interface Loop {
  readonly units: number;
  run(): unknown;
}

/** Thousands of millions of units a second of processor time. */
function rateOf({ units, run }: Loop): number {
  const before = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(before);
  return units / (user + system) / 1000;
}

/** The two take turns, and each is given the run that other work disturbed least. */
function compare(ours: Loop, limit: Loop, runs: number): Record<string, number> {
  const rates = range(0, runs).map(() => [ours, limit].map(rateOf));
  const [reached, most] = [0, 1].map((k) => Number(Math.max(...rates.map((pair) => pair[k])).toPrecision(3)));
  return { reached, limit: most, "%": Math.round((100 * reached) / most) };
}

/** As many multiplications as additions, on values that never leave the registers. There is no fused form. */
async function inRegisters(): Promise<Loop> {
  const TURNS = 500_000;
  const factors = range(0, 3).map((k) => `factor${k}`);
  const sums = range(0, 6).map((k) => `sum${k}`);
  const all = ["left0", "left1", ...factors, ...sums];
  const signature = { params: { f64: "seed" }, result: "f64", locals: { i32: "i", v128: all.join(" ") } } as const;
  const source = func("spin", signature, [
    all.map((name, k) => set(name, op("f64x2.splat", op("f64.add", "seed", `(f64.const ${k * 1e-9})`)))),
    loop("i", TURNS, 1, [
      sums.map((sum, k) => set(sum, op("f64x2.add", sum, op("f64x2.mul", `left${k % 2}`, factors[k >> 1])))),
      // The products must change, or they would be taken out of the loop.
      set("left0", op("f64x2.add", "left0", factors[0])),
      set("left1", op("f64x2.mul", "left0", "left0")),
    ]),
    op(
      "f64x2.extract_lane 0",
      sums.reduce((total, name) => op("f64x2.add", total, name)),
    ),
  ]);
  const { buffer } = (await loadWabt()).parseWat("peak.wat", `(module ${source})`, { simd: true }).toBinary({});
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(buffer)));
  const spin = exports.spin as (seed: number) => number;
  return { units: 4 * (sums.length + 1) * TURNS, run: () => spin(1) };
}

function denseKernel(): Loop {
  const kernels = workspace(3 * 64 * 64);
  kernels.heap.fill(1, 0, 3 * 64 * 64);
  const multiply = (): void => {
    for (let i = 0; i < 100; i++) kernels.multiplyPanels(0, 64, 4096, 8192, 256, 64, 16, 16, 0, 1);
  };
  return { units: 200 * 64 ** 3, run: multiply };
}

/** Both count each byte that must be read, and each that must be written, once. */
function productAndCopy(assembly: Assembly): Record<string, number> {
  const matrix = innerMatrix(assembly);
  const { arena, start, diagonal } = matrix;
  const size = diagonal.length;
  const [x, y] = [1, 2].map((value) => arena.take(Float64Array, size).fill(value));
  const units = 12 * start[size] + start.byteLength + 3 * diagonal.byteLength;
  const [from, to] = [1, 2].map((value) => arena.take(Float64Array, units >> 4).fill(value));
  return compare({ units, run: () => multiplyAndDot(matrix, x, y) }, { units, run: () => to.set(from) }, 30);
}

// Four million rows stay in no cache. Rows of even length spare the processor a missed branch in each.
console.table({
  "dense kernel against SIMD in registers, GFLOP/s": compare(denseKernel(), await inRegisters(), 300),
  "sparse product on a mesh against a copy, GB/s": productAndCopy(discretise(squareMesh(8e6), 1).assembly),
  "sparse product on a grid against a copy, GB/s": productAndCopy(pixels(2000, () => 1)),
});

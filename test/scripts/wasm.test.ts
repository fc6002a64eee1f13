import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { afterEach, describe, expect, it } from "vitest";
import { Arena, allowWasm } from "../../base/wasm.ts";
import { compileKernels } from "../../scripts/wasm/plugin.ts";
import { arrays, entry, greedy, Matrix, remainder, scalars, square } from "./kernels.ts";

const real = fc.integer({ min: -1000, max: 1000 }).map((k) => k / 10);
const options = { seed: 7, numRuns: 200 };

function bothWays(run) {
  return [true, false].map((allowed) => {
    allowWasm(allowed);
    return run();
  });
}

afterEach(() => allowWasm(true));

describe("kernels compiled to WebAssembly", () => {
  it("are what the tests run", () => {
    // Only 32-bit arithmetic can tell the two apart.
    const [compiled, plain] = bothWays(() => scalars(0, 2 ** 16, true));
    expect(compiled).not.toBe(plain);
  });

  it("give the numbers of their source", () => {
    const property = fc.property(real, fc.nat(50), fc.boolean(), (x, n, flag) => {
      const [compiled, plain] = bothWays(() => scalars(x, n, flag));
      expect(compiled).toBe(plain);
    });
    fc.assert(property, options);
  });

  it("change arrays as their source does", () => {
    const values = fc.array(real, { minLength: 6, maxLength: 6 });
    const property = fc.property(values, fc.array(fc.nat(5), { maxLength: 6 }), fc.boolean(), (a, index, extra) => {
      const [compiled, plain] = bothWays(() => {
        const all = [
          Float64Array.from(a),
          Int32Array.from(index),
          Uint8Array.of(1, 255, 3),
          extra ? Float32Array.of(0.1) : null,
        ];
        return [arrays(...all), all];
      });
      expect(compiled).toEqual(plain);
    });
    fc.assert(property, options);
  });

  it("run loops of any length in lanes", () => {
    for (let columns = 0; columns < 8; columns++) {
      const filled = (length) => Float64Array.from({ length }, (_, k) => Math.sin(k + 1));
      const [compiled, plain] = bothWays(() => {
        const y = filled(columns + 1);
        new Matrix(filled(4 * columns), { rows: 4, columns }).project({ x: filled(columns), y });
        return [...y];
      });
      expect(compiled).toEqual(plain.map((value) => expect.closeTo(value, 13)));
    }
  });

  it("leave a call to their source if they lack room or must throw", () => {
    const out = new Float64Array(2);
    greedy(out, 3e6);
    expect([...out]).toEqual([1, 3e6]);
    expect(() => greedy(out, -1)).toThrow("No room.");
    expect(out[0]).toBe(2);
  });

  it("let a trap surface, where their source would have given NaN or undefined", () => {
    expect(() => remainder(1, 0)).toThrow(WebAssembly.RuntimeError);
    expect(() => entry(new Float64Array(1), 2 ** 27)).toThrow(WebAssembly.RuntimeError);
  });

  it("use an arena's arrays in place, and copy others or leave them to their source", () => {
    const length = 2 ** 21;
    const arena = new Arena(12 * length);
    const from = arena.take(Int32Array, length).fill(2 ** 16 + 1);
    const targets = [arena.take(Float64Array, length), arena.take(Float64Array, 3), arena.take(Float64Array, length)];
    const wrapped = 2 ** 17 + 1;
    expect(targets.map((to) => to[square(arena, from, to) - 1])).toEqual([wrapped, wrapped, 2 ** 32 + wrapped]);
  });

  it("find zeros in what is taken from an arena, whatever was borrowed before", () => {
    const arena = new Arena(1600);
    const first = arena.lend(() => arena.borrow(Float64Array, 150).fill(1));
    expect(arena.lend(() => arena.borrow(Float64Array, 150)).byteOffset).toBe(first.byteOffset);
    for (const length of [40, 40]) expect(arena.take(Float64Array, length)).toEqual(new Float64Array(length));
  });

  it.each([
    ["const list = [1, 2];", "cannot be compiled"],
    ["a[0] = a[1] || 2;", "only a truth value"],
    ["a[0] = a[1] % 2;", "whole numbers"],
    ["a[0] = SHARED[0];", "Pass this array"],
    ["f(a);", "cannot recurse"],
    ["// @lanes\nfor (let j = 0; j < 4; j++) a[2 * j] = 1;", "neighbouring"],
  ])("refuse %s", async (line, why) => {
    const text = `const SHARED = new Float64Array(1);\n/** @was${"m"} */\nexport function f(a: Float64Array): void {\n${line}\n}`;
    const path = fileURLToPath(new URL("kernels.ts", import.meta.url));
    await expect(compileKernels(text, path)).rejects.toThrow(new RegExp(`kernels.ts:[45]: .*${why}`));
  });
});

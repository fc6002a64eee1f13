import { expect, test, vi } from "vitest";
import { addProduct, type Part } from "../../solvers/systems/assembly.ts";
import { SparseSystem } from "../../solvers/systems/sparse-system.ts";

const [BLOCKS, SIDE] = [1200, 31];
const size = 1 + 20 * BLOCKS + 10;

/** A chain of unsymmetric blocks that overlap, each of which also holds the border's one unknown. */
function chain(sign: number): Part {
  const writeBlock = (block: number, x: Float64Array, t: number, out: Float64Array): void => {
    for (let k = 0; k < SIDE * SIDE; k++)
      out[k] = k % (SIDE + 1) === 0 ? SIDE + x[block] + t : Math.sin(sign * k + block);
  };
  return {
    role: "active",
    linear: false,
    symmetric: false,
    timeOrder: 0,
    start: Int32Array.from({ length: BLOCKS + 1 }, (_, block) => SIDE * block),
    index: Int32Array.from({ length: SIDE * BLOCKS }, (_, k) =>
      k % SIDE === 0 ? 0 : 20 * Math.floor(k / SIDE) + (k % SIDE),
    ),
    addResidual() {},
    writeBlock,
    writeMatrices(x, t, out) {
      for (let block = 0; block < BLOCKS; block++) writeBlock(block, x, t, out.subarray(block * SIDE * SIDE));
    },
  };
}

test("a large Jacobian is factorised block by block, beside one that is written whole", () => {
  const parts = [{ ...chain(1), writeBlock: undefined }, chain(-1)];
  const whole = vi.spyOn(parts[1], "writeMatrices");
  const system = new SparseSystem({ size, borderSize: 1, parts, scale: new Float64Array(size) });
  const x = Float64Array.from({ length: size }, (_, i) => 2 + Math.cos(i));
  const solver = system.factorise(x, 3, 0);
  expect(whole).not.toHaveBeenCalled();
  const product = new Float64Array(size);
  for (const part of parts) {
    const values = new Float64Array(BLOCKS * SIDE * SIDE);
    part.writeMatrices(x, 3, values);
    addProduct(part, values, x, product);
  }
  solver.solve(product);
  expect(product.reduce((most, value, i) => Math.max(most, Math.abs(value - x[i])), 0)).toBeLessThan(1e-12);
});

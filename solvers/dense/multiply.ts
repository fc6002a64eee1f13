import { padded, TILE } from "../kernels/kernels.ts";
import { workspace } from "../kernels/workspace.ts";

/** C (m × n) = A (m × k) · B (n × k)ᵀ, all row-major. The arrays may be longer than that. */
export function multiplyTransposed(
  c: Float64Array,
  a: Float64Array,
  b: Float64Array,
  m: number,
  n: number,
  k: number,
): void {
  const rows = padded(m);
  const stride = padded(n);
  const right = rows * k;
  // A and B are copied to where the product will go, and packed from there. Stray rows only reach the padding.
  const product = right + stride * k;
  const kernels = workspace(product + Math.max(rows * stride, rows * k, stride * k));
  const { heap } = kernels;
  heap.set(a.subarray(0, m * k), product);
  kernels.pack(0, product, 1, k, k, rows / TILE);
  heap.set(b.subarray(0, n * k), product);
  kernels.pack(right, product, 1, k, k, stride / TILE);
  heap.fill(0, product, product + rows * stride);
  kernels.multiplyPanels(product, stride, 0, right, TILE * k, k, rows / TILE, stride / TILE, 0, 1);
  kernels.copyRows(product, n, product, stride, m, n);
  c.set(heap.subarray(product, product + m * n));
}

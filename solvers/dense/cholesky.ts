import { workspace } from "../kernels/workspace.ts";
import { SingularMatrixError } from "../singular.ts";
import { Front } from "./front.ts";
import { solveUpper, solveUpperTransposed } from "./triangular.ts";

/** A = L Lᵀ. All solves are in place. */
export interface Cholesky {
  /** Lᵀ, row-major, with zeros below the diagonal. */
  readonly upper: Float64Array;
  /** b ← L⁻¹ b. */
  solveLower(b: Float64Array): void;
  /** b ← L⁻ᵀ b. */
  solveUpper(b: Float64Array): void;
  /** b ← A⁻¹ b. */
  solve(b: Float64Array): void;
}

/** Factorises a positive definite n × n matrix, reading only its upper triangle. */
export function cholesky(a: Float64Array, n: number): Cholesky {
  const kernels = workspace(Front.room(n));
  const { heap } = kernels;
  const front = new Front(kernels, 0, 1, 1);
  front.clear(n);
  for (let i = 0; i < n; i++) heap.set(a.subarray(i * n + i, (i + 1) * n), i * front.stride + i);
  const failed = front.eliminate(n);
  if (failed >= 0) throw new SingularMatrixError(failed);

  const upper = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    const row = i * front.stride;
    if (heap[row + i] < 0) throw new SingularMatrixError(i, "negative");
    const scale = 1 / Math.sqrt(heap[row + i]);
    for (let j = i; j < n; j++) upper[i * n + j] = heap[row + j] * scale;
  }
  return {
    upper,
    solveLower: (b) => solveUpperTransposed(upper, n, b),
    solveUpper: (b) => solveUpper(upper, n, b),
    solve(b: Float64Array): void {
      solveUpperTransposed(upper, n, b);
      solveUpper(upper, n, b);
    },
  };
}

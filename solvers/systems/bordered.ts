import { doubles } from "../../base/pool.ts";
import type { SparseFactor } from "../sparse/index.ts";
import type { LinearSolver } from "./assembly.ts";

/** Solves a whole system from a sparse elimination and a solver for the unknowns that it kept. */
export function borderedSolver(factor: SparseFactor, keep: Int32Array, kept: LinearSolver): LinearSolver {
  const small = doubles(keep.length);
  return {
    solve(b, transposed = false) {
      factor.condense(b, transposed);
      for (let i = 0; i < keep.length; i++) small[i] = b[keep[i]];
      kept.solve(small, transposed);
      for (let i = 0; i < keep.length; i++) b[keep[i]] = small[i];
      factor.expand(b, transposed);
    },
  };
}

import { type Assembly, type Reduction, touchedUnknowns } from "./assembly.ts";
import { CondensedSystem } from "./condensed-system.ts";
import { SparseSystem } from "./sparse-system.ts";

/** A dense factorisation of n unknowns takes as long as a sparse one of n³ over this many. */
const DENSE_PER_SPARSE = 1e4;

/** Condenses the bulk onto the unknowns that other parts touch, if a dense system of those is the cheaper one. */
export function reduce(assembly: Assembly): Reduction {
  const active = touchedUnknowns(
    assembly,
    assembly.parts.filter((part) => part.role !== "bulk"),
  );
  const cheaper = active.length ** 3 <= DENSE_PER_SPARSE * assembly.size;
  return cheaper ? new CondensedSystem(assembly, active) : new SparseSystem(assembly);
}

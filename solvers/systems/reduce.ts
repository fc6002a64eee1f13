import { type Assembly, type Part, type Reduction, touchedUnknowns } from "./assembly.ts";
import { CondensedSystem } from "./condensed-system.ts";
import { IterativeSystem, SETUP_ITERATIONS } from "./iterative-system.ts";
import { SparseSystem } from "./sparse-system.ts";

/** Multigrid iterations in one solve, and the solves that Newton's method makes for each of a linear problem. */
const SOLVE_ITERATIONS = 14;
const NEWTON_STEPS = 5;
/** Beyond this many unknowns a factor takes gigabytes, so multigrid is chosen even if it is several times slower. */
const MOST_UNKNOWNS_TO_FACTORISE = 2e6;
/** Elements above order 2 have larger blocks than this. They smooth poorly, and factorise well. */
const WIDEST_BLOCK = 8;

/** What ordering and factorising cost, in multigrid iterations on the same system. Measured on triangle meshes. */
function directCost(size: number): number {
  return 60 * (size / 1e6) ** 0.25 * (size > MOST_UNKNOWNS_TO_FACTORISE ? 6 : 1);
}

/** How many border unknowns share a block with an inner one. Each takes a solve of its own. */
function coupledCount({ size, parts }: Assembly, border: Int32Array): number {
  const [BORDER, COUPLED] = [1, 2];
  const state = new Uint8Array(size);
  for (const i of border) state[i] = BORDER;
  for (const { start, index } of parts) {
    for (let b = 0; b + 1 < start.length; b++) {
      let inner = 0;
      for (let k = start[b]; k < start[b + 1]; k++) if (index[k] >= 0 && state[index[k]] === 0) inner++;
      if (inner === 0) continue;
      for (let k = start[b]; k < start[b + 1]; k++)
        if (index[k] >= 0 && state[index[k]] !== 0) state[index[k]] = COUPLED;
    }
  }
  return border.filter((i) => state[i] === COUPLED).length;
}

/** Returns a multigrid system if that should be faster. With storage it never is, as one factor serves many solves. */
function iterate(assembly: Assembly): Reduction | null {
  const { size, parts } = assembly;
  const budget = directCost(size);
  const cost = (columns: number): number =>
    (SETUP_ITERATIONS + SOLVE_ITERATIONS * (1.5 + columns)) * (parts.every((part) => part.linear) ? 1 : NEWTON_STEPS);
  const unknownsIn = ({ role, index, start }: Part): number =>
    role === "bulk" ? index.length / (start.length - 1) : 0;
  if (cost(0) > budget || parts.some((part) => unknownsIn(part) > WIDEST_BLOCK)) return null;
  if (!parts.every((part) => part.timeOrder === 0 && (part.symmetric || part.role === "border"))) return null;
  const border = touchedUnknowns(assembly, (part) => part.role === "border");
  // Where the border drives the system, the first solve is free: the inner unknowns have no load of their own.
  const columns = Math.max(0, coupledCount(assembly, border) - 1);
  return cost(columns) <= budget ? new IterativeSystem(assembly, border, 2 * budget) : null;
}

/** A dense factorisation of n unknowns takes as long as a sparse one of n³/10,000 unknowns. */
export function isWorthCondensing(kept: number, size: number): boolean {
  return kept ** 3 <= 1e4 * size;
}

/** Chooses by cost: multigrid, condensing the bulk onto the unknowns that other parts touch, or one sparse matrix. */
export function reduce(assembly: Assembly): Reduction {
  const iterative = iterate(assembly);
  if (iterative) return iterative;
  const active = touchedUnknowns(assembly, (part) => part.role !== "bulk");
  return isWorthCondensing(active.length, assembly.size)
    ? new CondensedSystem(assembly, active)
    : new SparseSystem(assembly);
}

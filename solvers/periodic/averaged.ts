import { luFactor } from "../dense/lu.ts";
import { dot } from "../numerics/dot.ts";
import { type Assembly, type LinearSolver, type Part, valueCount } from "../systems/assembly.ts";
import { reduce } from "../systems/reduce.ts";

/** Adds up the Jacobian of the steady equations over a cycle. The slow modes of the cycle obey that mean. */
export class MeanJacobian {
  private readonly sums = new Map<Part, Float64Array>();
  private readonly scratch: Float64Array;

  constructor(private readonly assembly: Assembly) {
    const varying = assembly.parts.filter(({ linear }) => !linear);
    for (const part of varying) this.sums.set(part, new Float64Array(valueCount(part)));
    this.scratch = new Float64Array(Math.max(0, ...varying.map(valueCount)));
  }

  add(x: Float64Array, t: number, share: number): void {
    for (const [part, sum] of this.sums) {
      const values = this.scratch.subarray(0, sum.length);
      part.writeMatrices(x, t, values);
      for (let k = 0; k < sum.length; k++) sum[k] += share * values[k];
    }
  }

  /** The solver works on whole vectors. */
  factorise(): LinearSolver {
    const parts = this.assembly.parts.map((part): Part => {
      const sum = this.sums.get(part);
      if (!sum) return part;
      const { start, index, role, symmetric } = part;
      const writeMatrices: Part["writeMatrices"] = (_x, _t, out) => out.set(sum);
      return { start, index, role, symmetric, linear: false, timeOrder: 0, addResidual() {}, writeMatrices };
    });
    const system = reduce({ ...this.assembly, parts });
    return system.complete(system.factorise(new Float64Array(system.size), 0, 0));
  }
}

/**
 * The charges and amounts that no cycle can change, each of which leaves the periodic state one free direction. The steady
 * equations hold each by a Lagrange multiplier. A load on that multiplier's row gives the free direction, and the same load
 * in the transposed equations gives the weights w of the conserved wᵀM x.
 */
export class Invariants {
  private readonly directions: Float64Array[];
  private readonly weights: Float64Array[];
  private readonly gram: LinearSolver;

  /** `respond` solves the steady equations, or their transpose, for a unit load on one row. `store` multiplies by M. */
  constructor(
    rows: readonly number[],
    respond: (row: number, transposed: boolean) => Float64Array,
    private readonly store: (x: Float64Array) => Float64Array,
  ) {
    this.directions = rows.map((row) => respond(row, false));
    this.weights = rows.map((row) => respond(row, true));
    const columns = this.directions.map((direction) => this.of(direction));
    this.gram = luFactor(Float64Array.from(rows.flatMap((_, i) => columns.map((column) => column[i]))), rows.length);
  }

  /** The value of each in a state. */
  of(x: Float64Array): Float64Array {
    const stored = this.store(x);
    return Float64Array.from(this.weights, (weight) => dot(weight, stored));
  }

  /** What is left of a change without its share in the free directions, so that it alters no invariant. */
  project(change: Float64Array): Float64Array {
    const shares = this.of(change);
    this.gram.solve(shares);
    const left = change.slice();
    this.directions.forEach((direction, k) => {
      for (let i = 0; i < left.length; i++) left[i] -= shares[k] * direction[i];
    });
    return left;
  }
}

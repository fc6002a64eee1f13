import { doubles } from "../../base/pool.ts";
import { luFactor } from "../dense/lu.ts";
import { addRowProducts, writeSum } from "../dense/rows.ts";
import type { SparseFactor } from "../sparse/index.ts";
import { ActiveParts } from "./active-parts.ts";
import type { Assembly, LinearSolver, Reduction } from "./assembly.ts";
import { nonlinearWeights } from "./assembly.ts";
import { borderedSolver } from "./bordered.ts";
import { condenseBulk } from "./bulk.ts";
import { SummedBlocks } from "./summed-blocks.ts";

/** The fast path: the bulk is factorised once, and what remains is a small dense system on the active unknowns. */
export class CondensedSystem implements Reduction {
  readonly size: number;
  readonly linear: boolean;
  readonly weights: Float64Array;
  private readonly bulk: SparseFactor;
  private readonly load: Float64Array;
  private readonly active: ActiveParts;
  /** The Schur complement plus the linear parts. */
  private readonly constant: Float64Array;
  private readonly mass: Float64Array;
  private sparseMass: SummedBlocks | undefined;
  private readonly matrix: Float64Array;

  constructor(
    assembly: Assembly,
    private readonly keep: Int32Array,
  ) {
    const n = keep.length;
    this.size = n;
    this.linear = assembly.parts.every((part) => part.linear);
    this.weights = this.restrict(nonlinearWeights(assembly));
    const parts = assembly.parts.filter((part) => part.role !== "bulk");
    this.active = new ActiveParts(parts, keep, assembly.size);

    ({ factor: this.bulk, load: this.load } = condenseBulk(assembly, keep));

    this.constant = this.bulk.schur.slice();
    this.mass = doubles(parts.some((part) => part.timeOrder > 0) ? n * n : 0);
    this.matrix = doubles(n * n);
    this.active.addConstant(this.constant, this.mass);
  }

  residual(x: Float64Array, t: number, out: Float64Array): void {
    const { keep, load } = this;
    this.active.residual(x, t, out);
    for (let i = 0; i < keep.length; i++) out[i] -= load[keep[i]];
    addRowProducts(this.bulk.schur, x, out);
  }

  store(change: Float64Array, out: Float64Array): void {
    const { size, mass, keep } = this;
    this.sparseMass ??= new SummedBlocks(
      size,
      mass.length > 0 ? [{ start: Int32Array.of(0, size), index: keep.map((_, i) => i) }] : [],
      [mass],
    );
    this.sparseMass.multiply(change, out);
  }

  factorise(x: Float64Array, t: number, shift: number): LinearSolver {
    const { matrix, mass } = this;
    if (shift !== 0 && mass.length > 0) writeSum(matrix, this.constant, shift, mass);
    else matrix.set(this.constant);
    this.active.addVarying(x, t, matrix);
    return luFactor(matrix, this.size);
  }

  restrict(whole: Float64Array): Float64Array {
    const reduced = doubles(this.size);
    for (let i = 0; i < this.size; i++) reduced[i] = whole[this.keep[i]];
    return reduced;
  }

  extend(reduced: Float64Array): Float64Array {
    const whole = this.load.slice();
    for (let i = 0; i < this.size; i++) whole[this.keep[i]] = reduced[i];
    this.bulk.expand(whole);
    return whole;
  }

  complete(solver: LinearSolver): LinearSolver {
    return borderedSolver(this.bulk, this.keep, solver);
  }
}

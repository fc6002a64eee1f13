import { luFactor } from "../dense/lu.ts";
import { addRowProducts, writeSum } from "../dense/rows.ts";
import { newton } from "../nonlinear/newton.ts";
import { addMultiple } from "../numerics/dot.ts";
import { analyse, type Elimination, factorise, type SparseFactor } from "../sparse/index.ts";
import { ActiveParts } from "../systems/active-parts.ts";
import type { Assembly, LinearSolver, Part, Reduction } from "../systems/assembly.ts";
import { addResiduals, joinParts, touchedUnknowns, Unreduced, valueCount } from "../systems/assembly.ts";
import { BlockMatrix } from "../systems/block-matrix.ts";
import { borderedSolver } from "../systems/bordered.ts";
import { isWorthCondensing } from "../systems/reduce.ts";

/** The factors that are kept hold about so many numbers in all. */
const MOST_KEPT = 4e6;

function isInterior({ role, timeOrder }: Part): boolean {
  return role === "bulk" || timeOrder > 0;
}

/**
 * For a bulk that stores, as species do, but is linear. At each shift it is factorised once and condensed onto the
 * surface: the unknowns that the other parts touch. A new Jacobian then costs only a small dense factorisation.
 */
export class SplitSystem extends Unreduced implements Reduction {
  readonly active: ActiveParts;
  /** The parts that are condensed, each with its matrices. Those of storage are at the latest shift. */
  readonly interior: readonly { readonly part: Part; readonly values: Float64Array }[];
  readonly stiffness: BlockMatrix;
  private readonly elimination: Elimination;
  private readonly symmetric: boolean;
  private readonly values: Float64Array;
  /** The storage's share of `values`, and what it is at a shift of 1. */
  private readonly shifted: Float64Array;
  private readonly storage: Float64Array;
  private readonly mass: BlockMatrix;
  private readonly load: Float64Array;
  private readonly constant: Float64Array;
  private readonly matrix: Float64Array;
  /** By shift, with the latest used last. */
  private readonly factors = new Map<number, SparseFactor>();

  /** Null where the bulk stores nothing, or where the surface is too large for a dense matrix. */
  static of(assembly: Assembly): SplitSystem | null {
    const { parts, size } = assembly;
    const surface = touchedUnknowns(assembly, (part) => !isInterior(part));
    const stored = touchedUnknowns(assembly, ({ role }) => role !== "bulk");
    const pays = stored.length > 2 * surface.length && isWorthCondensing(surface.length, size);
    return pays && parts.every(({ timeOrder }) => timeOrder % 1 === 0) ? new SplitSystem(assembly, surface) : null;
  }

  constructor(
    assembly: Assembly,
    readonly surface = touchedUnknowns(assembly, (part) => !isInterior(part)),
  ) {
    super(assembly);
    const { size, parts } = assembly;
    const bulk = parts.filter((part) => isInterior(part) && part.timeOrder === 0);
    const stores = parts.filter(({ timeOrder }) => timeOrder > 0);
    const interior = [...bulk, ...stores];
    this.symmetric = interior.every((part) => part.symmetric || part.role === "border");
    const { pattern, values, views } = joinParts(interior, size);
    const zero = new Float64Array(size);
    for (const [k, part] of interior.entries()) part.writeMatrices(zero, 0, views[k]);
    this.interior = interior.map((part, k) => ({ part, values: views[k] }));
    this.elimination = analyse(pattern, surface);
    this.values = values;
    const { start, index } = pattern;
    const blocks = bulk.reduce((sum, part) => sum + part.start.length - 1, 0);
    const entries = bulk.reduce((sum, part) => sum + valueCount(part), 0);
    this.shifted = values.subarray(entries);
    this.storage = this.shifted.slice();
    const bulkBlocks = { start: start.subarray(0, blocks + 1), index };
    this.stiffness = new BlockMatrix(size, bulkBlocks, values.subarray(0, entries));
    this.mass = new BlockMatrix(size, { start: start.subarray(blocks), index }, this.storage);
    this.load = new Float64Array(size);
    addResiduals(bulk, zero, 0, this.load);
    const others = parts.filter((part) => !isInterior(part));
    this.active = new ActiveParts(others, surface, size);
    this.constant = new Float64Array(surface.length ** 2);
    this.matrix = new Float64Array(surface.length ** 2);
    this.active.addConstant(this.constant);
  }

  /** A storage part's own matrices. */
  matricesOf(part: Part): Float64Array {
    const { values } = this.interior.find((each) => each.part === part) ?? { values: this.shifted };
    const first = (values.byteOffset - this.shifted.byteOffset) / Float64Array.BYTES_PER_ELEMENT;
    return this.storage.subarray(first, first + values.length);
  }

  /** The border unknowns that the condensed parts touch. */
  get coupledBorder(): Int32Array {
    const { borderSize } = this.assembly;
    return Int32Array.from(new Set(this.elimination.pattern.index.filter((i) => i >= 0 && i < borderSize)));
  }

  /** By how much a state and its rate miss the equations, as the matrices that the steps use have it. */
  imbalance(x: Float64Array, rate: Float64Array, t: number): Float64Array {
    const [imbalance, stored] = [0, 1].map(() => new Float64Array(this.size));
    this.bulkResidual(x, imbalance);
    this.store(rate, stored);
    addMultiple(imbalance, 1, stored);
    addResiduals(this.active.parts, x, t, imbalance);
    return imbalance;
  }

  /** The bulk's share of the residual. */
  bulkResidual(x: Float64Array, out: Float64Array): void {
    const { load } = this;
    this.stiffness.multiply(x, out);
    for (let i = 0; i < out.length; i++) out[i] += load[i];
  }

  store(change: Float64Array, out: Float64Array): void {
    this.mass.multiply(change, out);
  }

  factorise(x: Float64Array, t: number, shift: number): LinearSolver {
    const { surface } = this;
    const factor = this.interiorAt(shift);
    const onSurface = Float64Array.from(surface, (i) => x[i]);
    return borderedSolver(factor, surface, this.factoriseSurface(factor, onSurface, t));
  }

  /**
   * Overwrites the residual at x with the change that a backward Euler step makes from there. Newton's method works on
   * the surface alone. False if it fails.
   */
  stepFrom(x: Float64Array, t: number, shift: number, residual: Float64Array): boolean {
    const { surface, active } = this;
    const factor = this.interiorAt(shift);
    const [base, weights] = [x, this.weights].map((whole) => Float64Array.from(surface, (i) => whole[i]));
    const [change, atBase, moved] = [0, 1, 2].map(() => new Float64Array(surface.length));
    const place = (by: Float64Array): Float64Array => {
      for (let k = 0; k < by.length; k++) moved[k] = base[k] + by[k];
      return moved;
    };
    active.residual(base, t, atBase);
    for (let k = 0; k < surface.length; k++) residual[surface[k]] -= atBase[k];
    for (let i = 0; i < residual.length; i++) residual[i] = -residual[i];
    factor.condense(residual);
    const onSurface = (by: Float64Array, out: Float64Array): void => {
      active.residual(place(by), t, out);
      for (let k = 0; k < out.length; k++) out[k] -= residual[surface[k]];
      addRowProducts(factor.schur, by, out);
    };
    const factorise = (by: Float64Array): LinearSolver => this.factoriseSurface(factor, place(by), t);
    if (!newton({ weights, residual: onSurface, factorise }, change)) return false;
    for (let k = 0; k < surface.length; k++) residual[surface[k]] = change[k];
    factor.expand(residual);
    return true;
  }

  factoriseSurface({ schur }: SparseFactor, x: Float64Array, t: number): LinearSolver {
    const { matrix, constant } = this;
    writeSum(matrix, constant, 1, schur);
    this.active.addVarying(x, t, matrix);
    return luFactor(matrix, x.length);
  }

  /** The bulk plus `shift` times the storage, condensed. */
  interiorAt(shift: number): SparseFactor {
    const { factors, shifted, storage, values, symmetric } = this;
    let factor = factors.get(shift);
    factors.delete(shift);
    if (!factor) {
      if (factors.size > 1 && factors.size * values.length > MOST_KEPT) factors.delete([...factors.keys()][0]);
      for (let k = 0; k < shifted.length; k++) shifted[k] = shift * storage[k];
      factor = factorise(this.elimination, values, { symmetric });
    }
    factors.set(shift, factor);
    return factor;
  }
}

import { doubles } from "../../base/pool.ts";
import { type Assembly, type LinearSolver, matricesOf, type Reduction, Unreduced } from "../systems/assembly.ts";
import { reduce } from "../systems/reduce.ts";
import { addStoredAdjoint } from "../systems/transposed.ts";

/** An assembly with storage, in its cheapest reduced form, with the maps between reduced and whole vectors. */
export class Dynamics {
  /** Where each unknown of the system lies in a whole vector. */
  readonly kept: Int32Array;
  /** 1/scale of each of them, or 0. */
  readonly weights: Float64Array;
  /** The orders of the time derivatives in it. */
  readonly orders: readonly number[];

  constructor(
    readonly assembly: Assembly,
    readonly system: Reduction = reduce(assembly),
  ) {
    this.kept = Int32Array.from(this.system.restrict(assembly.scale.map((_, i) => i)));
    this.weights = this.system.restrict(assembly.scale).map((scale) => (scale > 0 ? 1 / scale : 0));
    this.orders = [...new Set(assembly.parts.map((part) => part.timeOrder))].filter((order) => order > 0);
  }

  /**
   * The weights for a Krylov space, which must see every unknown that stores. The current in an inductance has no
   * scale, so it takes the one at which it holds as much energy as the fullest capacitance does at its own.
   */
  stateWeights(): Float64Array {
    const { parts, size, scale } = this.assembly;
    const storage = parts.filter(({ timeOrder }) => timeOrder > 0);
    if (storage.every(({ index }) => index.every((i) => i < 0 || scale[i] > 0))) return this.weights;
    const diagonal = doubles(size);
    for (const part of storage) {
      const { start, index } = part;
      const values = matricesOf(part, doubles(size));
      for (let b = 0, offset = 0; b + 1 < start.length; b++) {
        const n = start[b + 1] - start[b];
        for (let i = 0; i < n; i++) {
          if (index[start[b] + i] >= 0) diagonal[index[start[b] + i]] += Math.abs(values[offset + i * n + i]);
        }
        offset += n * n;
      }
    }
    const energy = diagonal.reduce((most, stored, i) => Math.max(most, stored * scale[i] ** 2), 0) || 1;
    return this.weights.map((weight, i) => weight || Math.sqrt(diagonal[this.kept[i]] / energy));
  }

  /** Writes the system's unknowns into a whole vector, and leaves its other entries as they are. */
  scatter(reduced: Float64Array, whole: Float64Array): Float64Array {
    const { kept } = this;
    if (this.system instanceof Unreduced)
      whole.set(reduced.length > kept.length ? reduced.subarray(0, kept.length) : reduced);
    else for (let i = 0; i < kept.length; i++) whole[kept[i]] = reduced[i];
    return whole;
  }

  /** Mᵀ times a whole adjoint, and times a factor. */
  storedAdjoint(dual: Float64Array, factor: number): Float64Array {
    const stored = new Float64Array(dual.length);
    if (this.storesSymmetrically) {
      const reduced = new Float64Array(this.system.size);
      this.system.store(this.system.restrict(dual), reduced);
      this.scatter(reduced, stored);
    } else addStoredAdjoint(this.assembly.parts, dual, stored);
    for (let i = 0; i < stored.length; i++) stored[i] *= factor;
    return stored;
  }

  /**
   * Clears an adjoint at the unknowns that are stored in the equations of others, and whose own equations store nothing.
   * Each only holds a nonlinear storage, and its adjoint is that of the storage times the rate of change.
   */
  clearStorageOf(dual: Float64Array): void {
    if (this.storesSymmetrically) return;
    const uneven = dual.map((_, i) => 2 + Math.cos(i * i));
    const [columns, rows] = [this.storedAdjoint(uneven, 1), new Float64Array(this.system.size)];
    this.system.store(this.system.restrict(uneven), rows);
    for (const [k, i] of this.kept.entries()) if (rows[k] === 0 && columns[i] !== 0) dual[i] = 0;
  }

  private get storesSymmetrically(): boolean {
    return this.assembly.parts.every(({ timeOrder, symmetric }) => timeOrder === 0 || symmetric);
  }

  /** Extends a change in the reduced unknowns to all unknowns. Unlike `extend`, it adds nothing for the loads. */
  extendChange(reduced: Float64Array): Float64Array {
    const whole = doubles(this.assembly.size);
    this.system.complete({ solve: (kept) => kept.set(reduced) }).solve(whole);
    return whole;
  }

  /** The functional that gives, on a change of the system's unknowns, what `gradient` gives on the whole change. */
  condense(gradient: Float64Array): Float64Array {
    const reduced = this.system.restrict(gradient);
    const count = (vector: Float64Array): number => {
      let used = 0;
      for (let i = 0; i < vector.length; i++) if (vector[i] !== 0) used++;
      return used;
    };
    if (count(reduced) < count(gradient)) {
      const catcher: LinearSolver = { solve: (kept) => reduced.set(kept) };
      this.system.complete(catcher).solve(gradient.slice(), true);
    }
    return reduced;
  }
}

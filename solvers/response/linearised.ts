import { copyOf, doubles } from "../../base/pool.ts";
import type { ComplexArray } from "../dense/complex.ts";
import { type Assembly, addProduct, type LinearSolver, matricesOf, type Part } from "../systems/assembly.ts";
import { addStoredAdjoint, addTransposedProduct } from "../systems/transposed.ts";

/** A linear part's residual is A x − b. Magnifying x by this power of two makes b negligible, which leaves A x. */
const MAGNIFIED = 2 ** 200;
/** A second derivative is a difference over this part of the unknowns' scales, by default. */
const STEP = 1e-7;

/** Adds size · j^order · x to out. */
export function addTurned(size: number, order: number, { re, im }: ComplexArray, out: ComplexArray): void {
  const cos = order === 1 ? 0 : size * Math.cos((order * Math.PI) / 2);
  const sin = size * Math.sin((order * Math.PI) / 2);
  for (let i = 0; i < re.length; i++) {
    out.re[i] += cos * re[i] - sin * im[i];
    out.im[i] += sin * re[i] + cos * im[i];
  }
}

/**
 * The equations for a small change about a state. Their products come from the parts' own residuals, which are formed
 * from gradients, and so keep the digits that a factorised matrix loses to contrasts and to stretched elements.
 */
export class Linearised {
  private readonly nonlinear: Map<Part, Float64Array>;
  private readonly orders: readonly number[];

  constructor(
    readonly assembly: Assembly,
    readonly state: Float64Array,
  ) {
    const { parts } = assembly;
    this.nonlinear = new Map(parts.filter(({ linear }) => !linear).map((part) => [part, matricesOf(part, state)]));
    this.orders = [...new Set(parts.map(({ timeOrder }) => timeOrder))];
  }

  /** J·change for the order 0, and M·change for the storage of any other. */
  times(order: number, change: Float64Array): Float64Array {
    const [large, product] = [doubles(change.length), doubles(change.length)];
    for (let i = 0; i < change.length; i++) large[i] = MAGNIFIED * change[i];
    for (const part of this.assembly.parts) {
      if (part.timeOrder !== order) continue;
      const values = this.nonlinear.get(part);
      if (values) addProduct(part, values, large, product);
      else part.addResidual(large, 0, product);
    }
    for (let i = 0; i < change.length; i++) product[i] /= MAGNIFIED;
    return product;
  }

  /** load − (J + Σ (jω)^α M) x. */
  residualAt(omega: number, load: Float64Array, x: ComplexArray): ComplexArray {
    const residual = { re: copyOf(load), im: doubles(load.length) };
    for (const order of this.orders)
      addTurned(-(omega ** order), order, { re: this.times(order, x.re), im: this.times(order, x.im) }, residual);
    return residual;
  }

  /**
   * Roughly the response at the frequency ω, up to a phase, from the `real` one at the rate ω. It is (1 − (1 − j)W)⁻¹ times that,
   * with W = ω(J + ωM)⁻¹M, whose eigenvalues lie between 0 and 1. In the Chebyshev polynomials Tₙ of 2W − 1 this is
   * 1 + 2 Σ (−j/(1 + √2))ⁿ Tₙ. `solver` holds J + ωM. An adjoint takes the transposes. Returns the real and the imaginary part.
   */
  waveOf(real: Float64Array, omega: number, solver: LinearSolver, isAdjoint: boolean, degree: number): Float64Array[] {
    const parts = [copyOf(real), doubles(real.length)];
    let [before, term] = [real, real];
    for (let n = 1; n <= degree; n++) {
      const next = doubles(real.length);
      for (const order of this.orders.filter(Boolean)) {
        const [stored, factor] = [isAdjoint ? doubles(real.length) : this.times(order, term), omega ** order];
        if (isAdjoint)
          addStoredAdjoint(
            this.assembly.parts.filter(({ timeOrder }) => timeOrder === order),
            term,
            stored,
          );
        for (let i = 0; i < next.length; i++) next[i] += factor * stored[i];
      }
      solver.solve(next, isAdjoint);
      const [part, weight] = [parts[n % 2], (2 * (-1) ** Math.ceil(n / 2)) / (1 + Math.SQRT2) ** n];
      for (let i = 0; i < next.length; i++) {
        next[i] = n === 1 ? 2 * next[i] - term[i] : 2 * (2 * next[i] - term[i]) - before[i];
        part[i] += weight * next[i];
      }
      [before, term] = [term, next];
    }
    return parts;
  }

  /** A state a small step along a change, and that step as a multiple of the change. Null if J is the same everywhere. */
  stepAlong(change: Float64Array, part = STEP): { moved: Float64Array; step: number } | null {
    const { scale } = this.assembly;
    let largest = 0;
    for (const { index } of this.nonlinear.keys()) {
      for (const i of index) if (i >= 0 && scale[i] > 0) largest = Math.max(largest, Math.abs(change[i]) / scale[i]);
    }
    if (!(largest > 0)) return null;
    const step = part / largest;
    return { moved: this.state.map((value, i) => value + step * change[i]), step };
  }

  /** For each vector z, (J(moved) − J(state))ᵀ z. */
  changesAt(moved: Float64Array, vectors: readonly Float64Array[]): Float64Array[] {
    const changes = vectors.map(() => doubles(moved.length));
    for (const [part, values] of this.nonlinear) {
      const difference = matricesOf(part, moved);
      for (let k = 0; k < values.length; k++) difference[k] -= values[k];
      for (let v = 0; v < vectors.length; v++) addTransposedProduct(part, difference, vectors[v], changes[v]);
    }
    return changes;
  }
}

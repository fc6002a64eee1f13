import { newton, weightedNorm } from "../nonlinear/newton.ts";
import type { LinearSolver, System } from "../systems/assembly.ts";
import { SingularMatrixError, unlessSingular } from "../systems/singular.ts";
import type { ErrorNorm } from "./run.ts";

const MOST_ITERATIONS = 8;
/** Corrections that shrink more slowly than this call for a new Jacobian. */
const SLOW_CONTRACTION = 0.3;
/** A law has a kink between two states if its slope, or the damping that it gives, differs by this factor. */
export const STIFFENING = 15;
/** A correction this short, in the system's weights, may be lost in the rounding of the state. */
const ROUNDING = 1e-12;

/** The implicit equations of a time step. */
export interface Stages {
  readonly system: System;
  /** Iterates on them, or on what is left of them. */
  readonly newton: StageSolver;
  /** A length of step near this one that is cheap to take. */
  fit(length: number): number;
  /**
   * Solves F(base + z, t) + shift·M·(z − known) = 0 for z, which holds a guess on entry. Working in increments keeps the
   * rounding of a large shift out of the algebraic unknowns. `damped` is how many iterations the damped fallback may take.
   */
  solve(base: Float64Array, known: Float64Array, t: number, shift: number, z: Float64Array, damped: number): boolean;
  /** Applies (J + shift·M)⁻¹ shift·M: what an error becomes over a backward Euler step of length 1/shift. */
  propagate(error: Float64Array): void;
  /** Does some work in which `propagate` has the Jacobian of another state. Undefined if that is singular. */
  linearisedAt<Result>(x: Float64Array, t: number, work: () => Result): Result | undefined;
}

/** Solves stages by Newton's method on the whole of a system. */
export class StageSolver implements Stages {
  readonly newton = this;
  /** The error that may be left in z. */
  precision = 0;
  /** The slowest contraction seen since the last factorisation. */
  contraction = 0;
  /** The contraction in the last solve that showed one. */
  latest = 1;
  /** Set when a Jacobian had to be given up. */
  troubled = false;
  /** Set when one was wrong by a factor of `STIFFENING`, either way. */
  isKinked = false;
  /** The contraction that is assumed. One correction is enough if this part of it is within the precision. */
  assumed = 1;
  /** The largest first correction that was taken on that assumption, over the precision. */
  unchecked = 0;
  solver: LinearSolver | null = null;
  private shift = 0;
  private readonly x: Float64Array;
  private readonly change: Float64Array;
  private readonly stored: Float64Array;
  private readonly correction: Float64Array;
  private readonly guess: Float64Array;

  constructor(
    readonly system: System,
    private readonly errorNorm: ErrorNorm,
  ) {
    const vector = (): Float64Array => new Float64Array(system.size);
    this.x = vector();
    this.change = vector();
    this.stored = vector();
    this.correction = vector();
    this.guess = vector();
  }

  /** Makes the next solve start from a new Jacobian. */
  forget(): void {
    this.solver = null;
  }

  fit(length: number): number {
    return length;
  }

  solve(base: Float64Array, known: Float64Array, t: number, shift: number, z: Float64Array, damped: number): boolean {
    const { system, x, change, stored, guess } = this;
    const place = (at: Float64Array): Float64Array => {
      for (let i = 0; i < x.length; i++) x[i] = base[i] + at[i];
      return x;
    };
    const residual = (at: Float64Array, out: Float64Array): void => {
      system.residual(place(at), t, out);
      for (let i = 0; i < x.length; i++) change[i] = at[i] - known[i];
      system.store(change, stored);
      for (let i = 0; i < x.length; i++) out[i] += shift * stored[i];
    };
    const factorise = (at: Float64Array): LinearSolver => {
      this.solver = null;
      this.shift = shift;
      this.contraction = 0;
      this.solver = system.factorise(place(at), t, shift);
      return this.solver;
    };
    guess.set(z);
    try {
      const reused = shift === this.shift ? this.solver : null;
      if (reused && this.iterate(reused, residual, z, true)) return true;
      if (reused) this.troubled = true;
      z.set(guess);
      if (this.iterate(factorise(z), residual, z)) return true;
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
    }
    this.troubled = true;
    z.set(guess);
    if (!system.linear && newton({ weights: system.weights, residual, factorise }, z, damped, 4 * damped)) return true;
    this.solver = null;
    return false;
  }

  propagate(error: Float64Array): void {
    const { stored, shift } = this;
    this.system.store(error, stored);
    for (let i = 0; i < error.length; i++) error[i] = shift * stored[i];
    this.solver?.solve(error);
  }

  linearisedAt<Result>(x: Float64Array, t: number, work: () => Result): Result | undefined {
    const { solver } = this;
    this.solver = unlessSingular(() => this.system.factorise(x, t, this.shift)) || null;
    const result = this.solver ? work() : undefined;
    this.solver = solver;
    return result;
  }

  /** Newton's method with a fixed Jacobian. */
  private iterate(
    solver: LinearSolver,
    residual: (z: Float64Array, out: Float64Array) => void,
    z: Float64Array,
    isReused = false,
  ): boolean {
    const { system, correction, x, precision } = this;
    let [before, lengthBefore] = [0, 0];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      residual(z, correction);
      solver.solve(correction);
      let sum = 0;
      for (let i = 0; i < z.length; i++) {
        z[i] -= correction[i];
        x[i] -= correction[i];
        sum += correction[i];
      }
      if (!Number.isFinite(sum)) return false;
      if (system.linear) return true;
      // The caller's norm may ignore unknowns on which the nonlinear terms depend, so those are measured too.
      const length = weightedNorm(system.weights, correction);
      const size = Math.max(this.errorNorm(correction, x, this.shift) / precision, length / 1e-3);
      if (iteration === 1) this.latest = size / before;
      // A Jacobian from where a law was far steeper gives tiny corrections that hardly shrink, however far there is to go.
      const mayCreep = isReused && length > ROUNDING;
      const shrinking = Math.abs(1 - size / before);
      if (mayCreep && iteration > 0) {
        if (size > shrinking && Math.max(shrinking, 1 / shrinking) > STIFFENING) this.isKinked = true;
        if (size > shrinking && size < 1) return false;
      }
      if (size < 0.1 && !(mayCreep && iteration === 0 && this.assumed >= 1)) return true;
      if (iteration === 0 && this.assumed < 1 && size * this.assumed < 1) {
        this.unchecked = Math.max(this.unchecked, size);
        return true;
      }
      if (iteration > 0) {
        const ratio = size / before;
        if (!(ratio < SLOW_CONTRACTION)) return size < 1;
        this.contraction = Math.max(this.contraction, ratio);
        // Along a long correction the slope changes, so the Jacobian may have suited it only by chance.
        const next = Math.max(ratio, SLOW_CONTRACTION * Math.min(1, lengthBefore));
        if (size * next < 1 - next) return true;
      }
      before = size;
      lengthBefore = length;
    }
    return false;
  }
}

import { Cycle } from "./cycle.ts";
import { multiplyAndDot, type SymmetricMatrix } from "./matrix.ts";
import { isFivePoint, RedBlack } from "./red-black.ts";

export { multiplyAndDot, type SymmetricMatrix, zeroMatrix } from "./matrix.ts";

const MOST_ITERATIONS = 150;

/** Conjugate gradients, preconditioned by algebraic multigrid, for a symmetric positive definite matrix. */
export class Multigrid {
  private readonly redBlack: RedBlack | null;
  private readonly matrix: SymmetricMatrix;
  private readonly cycle: Cycle;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly smoothed: Float64Array;
  private readonly product: Float64Array;
  /** Over all solves so far. */
  iterations = 0;

  /** `modes` is 1 for each unknown that is a higher function of a hierarchical basis. */
  constructor(matrix: SymmetricMatrix, modes?: Uint8Array) {
    this.redBlack = !modes && isFivePoint(matrix) ? new RedBlack(matrix) : null;
    this.matrix = this.redBlack?.reduced ?? matrix;
    const size = this.matrix.diagonal.length;
    this.cycle = new Cycle(this.matrix, modes);
    this.residual = matrix.arena.borrow(Float64Array, size);
    this.direction = matrix.arena.borrow(Float64Array, size);
    this.smoothed = matrix.arena.borrow(Float64Array, size);
    this.product = matrix.arena.borrow(Float64Array, size);
  }

  get complexity(): number {
    return this.cycle.complexity;
  }

  /**
   * Overwrites b with the solution, to a relative error of about `tolerance` in the energy norm, which no scaling of
   * the unknowns changes. Returns false, with b spoilt, if the iteration stalls or the matrix is not definite.
   */
  solve(b: Float64Array, tolerance: number): boolean {
    this.redBlack?.condense(b);
    const solved = this.iterate(this.redBlack?.black ?? b, tolerance);
    this.redBlack?.expand(b);
    return solved;
  }

  private iterate(b: Float64Array, tolerance: number): boolean {
    const { matrix, residual, direction, smoothed, product } = this;
    // Squares of the load must neither overflow nor vanish.
    let unit = 0;
    for (let i = 0; i < b.length; i++) unit = Math.max(unit, Math.abs(b[i]));
    if (unit === 0) return true;
    for (let i = 0; i < b.length; i++) residual[i] = b[i] / unit;
    b.fill(0);
    direction.fill(0);
    let goal = 0;
    let before = 1;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.iterations++;
      const energy = this.cycle.apply(residual, smoothed, product);
      if (iteration === 0) goal = tolerance ** 2 * energy;
      if (!(energy >= 0 && energy < Number.POSITIVE_INFINITY)) return false;
      if (energy <= goal) {
        for (let i = 0; i < b.length; i++) b[i] = unit * (b[i] + smoothed[i]);
        return true;
      }
      this.turn(energy / before);
      before = energy;
      const curvature = multiplyAndDot(matrix, direction, product);
      if (!(curvature > 0)) return false;
      this.advance(b, energy / curvature);
    }
    return false;
  }

  /** @wasm in this.matrix.arena */
  private turn(kept: number): void {
    const { direction, smoothed } = this;
    // @lanes
    for (let i = 0; i < direction.length; i++) direction[i] = smoothed[i] + kept * direction[i];
  }

  /** @wasm in this.matrix.arena */
  private advance(x: Float64Array, step: number): void {
    const { residual, direction, product } = this;
    // @lanes
    for (let i = 0; i < x.length; i++) {
      x[i] += step * direction[i];
      residual[i] -= step * product[i];
    }
  }
}

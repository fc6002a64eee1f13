/** A new direction must have this much of its length outside the earlier ones. */
const INDEPENDENT = 1e-3;

/** Anderson's acceleration of the iteration x ← x + f(x). It learns from each iterate what a rough Jacobian has missed. */
export class Anderson {
  /** Orthonormal changes of f, each with the change of x + f that went with it. */
  private readonly changes: [ofCorrection: Float64Array, ofNext: Float64Array][] = [];
  private last: [correction: Float64Array, next: Float64Array] | undefined;

  /** Each unknown times its weight is of order one. */
  constructor(private readonly weights: Float64Array) {}

  /** Returns the step to take from x, where the plain iteration would take `correction`. */
  step(x: Float64Array, correction: Float64Array): Float64Array {
    const next = x.map((value, i) => value + correction[i]);
    if (this.last) {
      const [before, after] = this.last;
      const change = correction.map((value, i) => value - before[i]);
      const moved = next.map((value, i) => value - after[i]);
      const whole = this.dot(change, change);
      this.project(change, moved);
      const length = Math.sqrt(this.dot(change, change));
      if (length > INDEPENDENT * Math.sqrt(whole))
        this.changes.push([change.map((value) => value / length), moved.map((value) => value / length)]);
    }
    this.last = [correction, next];
    const step = correction.slice();
    this.project(correction.slice(), step);
    return step;
  }

  /** The iteration has changed slightly. What is known still serves, but the next iterate is not compared with the last. */
  interrupt(): void {
    this.last = undefined;
  }

  /** Takes the known changes out of `vector`, and as much of their companions out of `companion`. */
  private project(vector: Float64Array, companion: Float64Array): void {
    for (const [change, moved] of this.changes) {
      const share = this.dot(vector, change);
      for (let i = 0; i < vector.length; i++) {
        vector[i] -= share * change[i];
        companion[i] -= share * moved[i];
      }
    }
  }

  private dot(a: Float64Array, b: Float64Array): number {
    const { weights } = this;
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += weights[i] ** 2 * a[i] * b[i];
    return sum;
  }
}

/** An old direction must have this much of its length outside the later ones. */
const INDEPENDENT = 1e-3;
const MOST_CHANGES = 40;

/** A change of f, with the change of x + f that went with it. */
type Change = readonly [ofCorrection: Float64Array, ofNext: Float64Array];

/** Anderson's acceleration of the iteration x ← x + f(x). It learns from each iterate what a rough Jacobian has missed. */
export class Anderson {
  /** The latest first, and the same made orthonormal. Where they disagree the latest holds, so a noisy one is replaced. */
  private history: Change[] = [];
  private changes: Change[] = [];
  private last: [correction: Float64Array, next: Float64Array] | undefined;

  /** Each unknown times its weight is of order one. */
  constructor(private readonly weights: Float64Array) {}

  /** Returns the step to take from x, where the plain iteration would take `correction`. */
  step(x: Float64Array, correction: Float64Array): Float64Array {
    const next = x.map((value, i) => value + correction[i]);
    if (this.last) {
      const [before, after] = this.last;
      const latest: Change = [
        correction.map((value, i) => value - before[i]),
        next.map((value, i) => value - after[i]),
      ];
      this.changes = [];
      this.history = [latest, ...this.history].slice(0, MOST_CHANGES).filter((each) => this.add(each));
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

  /** Returns false if it adds no direction to those that are known. */
  private add([ofCorrection, ofNext]: Change): boolean {
    const [change, moved] = [ofCorrection.slice(), ofNext.slice()];
    this.project(change, moved);
    const length = Math.sqrt(this.dot(change, change));
    if (!(length > INDEPENDENT * Math.sqrt(this.dot(ofCorrection, ofCorrection)))) return false;
    this.changes.push([change.map((value) => value / length), moved.map((value) => value / length)]);
    return true;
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

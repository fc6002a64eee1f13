import type { Node } from "../../solvers/periodic/cycle.ts";
import type { State } from "../../solvers/time/index.ts";
import { relativeError } from "../scales.ts";

/** Where a positive part leaves zero within a step, the rule errs by at most this share of the step times its largest value. */
const KINK_ERROR = 0.16;

/** Averages some numbers over a cycle, by the quadrature of its steps. */
export class Means {
  readonly values: Float64Array;
  /** The means of their sizes. */
  readonly sizes: Float64Array;
  /** Bounds the errors from kinks. Those depend on where in a step the kink lies, so two grids may agree by chance. */
  readonly kinks: Float64Array;
  /** What the step last tried would add to each of the three, its embedded error, and its least and greatest values. */
  private readonly ofStep: readonly Float64Array[];
  private readonly row: Float64Array;

  constructor(
    count: number,
    private readonly read: (state: State, out: Float64Array) => void,
    /** Those of the numbers that are positive parts. */
    private readonly kinked: readonly number[] = [],
  ) {
    const vector = (): Float64Array => new Float64Array(count);
    [this.values, this.sizes, this.kinks, this.row] = [vector(), vector(), vector(), vector()];
    this.ofStep = Array.from({ length: 6 }, vector);
  }

  /** Returns the error of a step's share, relative to some scales. */
  tried(nodes: readonly Node[], scales?: Float64Array): number {
    const { row } = this;
    const [values, sizes, kinks, errors, least, most] = this.ofStep;
    for (const sum of this.ofStep) sum.fill(0);
    least.fill(Number.POSITIVE_INFINITY);
    for (const { state, weight, errorWeight } of nodes) {
      this.read(state, row);
      for (let k = 0; k < row.length; k++) {
        values[k] += weight * row[k];
        sizes[k] += weight * Math.abs(row[k]);
        errors[k] += errorWeight * row[k];
      }
      for (const k of this.kinked) [least[k], most[k]] = [Math.min(least[k], row[k]), Math.max(most[k], row[k])];
    }
    // The Euler steps after a switch have no embedded rule. They may hold an impulse, which they add up exactly.
    const share = nodes[0].errorWeight === 0 ? 0 : nodes.reduce((sum, { weight }) => sum + weight, 0);
    for (const k of this.kinked) if (least[k] <= 0) kinks[k] = KINK_ERROR * share * most[k];
    return scales ? Math.max(relativeError(errors, scales), relativeError(kinks, scales)) : 0;
  }

  taken(): void {
    const [values, sizes, kinks] = this.ofStep;
    for (let k = 0; k < values.length; k++) {
      this.values[k] += values[k];
      this.sizes[k] += Math.abs(sizes[k]);
      this.kinks[k] += kinks[k];
    }
  }
}

import type { Node } from "../../solvers/periodic/cycle.ts";
import type { State } from "../../solvers/time/index.ts";
import { relativeError } from "../scales.ts";

/** Averages some numbers over a cycle, by the quadrature of its steps. */
export class Means {
  readonly values: Float64Array;
  /** The means of their sizes. */
  readonly sizes: Float64Array;
  /** What the step last tried would add to each of the two, and the error of the first. */
  private readonly ofStep: readonly [values: Float64Array, sizes: Float64Array, errors: Float64Array];
  private readonly row: Float64Array;

  constructor(
    count: number,
    private readonly read: (state: State, out: Float64Array) => void,
  ) {
    const vector = (): Float64Array => new Float64Array(count);
    [this.values, this.sizes, this.row] = [vector(), vector(), vector()];
    this.ofStep = [vector(), vector(), vector()];
  }

  /** Returns the error of a step's share, relative to some scales. */
  tried(nodes: readonly Node[], scales?: Float64Array): number {
    const { row } = this;
    const [values, sizes, errors] = this.ofStep;
    for (const sum of this.ofStep) sum.fill(0);
    for (const { state, weight, errorWeight } of nodes) {
      this.read(state, row);
      for (let k = 0; k < row.length; k++) {
        values[k] += weight * row[k];
        sizes[k] += weight * Math.abs(row[k]);
        errors[k] += errorWeight * row[k];
      }
    }
    return scales ? relativeError(errors, scales) : 0;
  }

  taken(): void {
    const [values, sizes] = this.ofStep;
    for (let k = 0; k < values.length; k++) {
      this.values[k] += values[k];
      this.sizes[k] += Math.abs(sizes[k]);
    }
  }
}

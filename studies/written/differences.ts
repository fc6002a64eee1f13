import type { Site } from "../../forms/terms.ts";

/** A central difference with this relative step balances truncation and rounding, at about 1e-10 each. */
const FIRST_STEP = 6e-6;
/** A step is shortened while the slopes on its two sides differ by more than this part, but only so many times. */
const MOST_BEND = 1e-4;
const MOST_SHORTENINGS = 4;
/** The slope of an affine function is exact to rounding over a step so long that its constant part is lost. */
const LONG_STEP = 2 ** 64;
const ROUNDING = 16 * Number.EPSILON;

/** What a slope by differences is taken to err by, where it enters a result. It allows for a hundredfold cancellation. */
export const DIFFERENCE_ERROR = 1e-8;

/** Writes some values at a site. */
export type Evaluate = (at: Site, values: Float64Array) => void;

/** The slopes of some values by the operands of a site. */
export class Differences {
  /** Entry i · operands + j is the slope of value i by operand j. */
  readonly slopes: Float64Array;
  /** How far each may be off, through a kink or rounding. */
  readonly doubts: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  /** `sizes` are the changes in the operands over which the values may bend. */
  constructor(
    rows: number,
    private readonly sizes: readonly number[],
    private readonly evaluate: Evaluate,
  ) {
    this.slopes = new Float64Array(rows * sizes.length);
    this.doubts = new Float64Array(rows * sizes.length);
    this.above = new Float64Array(rows);
    this.below = new Float64Array(rows);
  }

  /** `values` are those at the site itself. */
  take(at: Site, values: Float64Array, isAffine: boolean): Float64Array {
    const { sizes, slopes, doubts, above, below } = this;
    const n = sizes.length;
    for (let j = 0; j < n; j++) {
      let step = (isAffine ? LONG_STEP : FIRST_STEP) * Math.max(sizes[j], Math.abs(at.value[j]));
      for (let round = 0; ; round++) {
        this.shifted(at, j, step, above);
        this.shifted(at, j, -step, below);
        const bend = isAffine ? 0 : this.bendAbout(values);
        const shorter = step * Math.min(0.1, Math.max(1e-3, FIRST_STEP / bend || 0));
        // A step must keep several digits of the operand itself.
        if (bend <= MOST_BEND || round === MOST_SHORTENINGS || shorter < 1e-10 * Math.abs(at.value[j])) break;
        step = shorter;
      }
      for (let i = 0; i < values.length; i++) {
        const [rise, fall] = [above[i] - values[i], values[i] - below[i]];
        // At the end of a function's domain, as for a root at zero, one side has to do.
        const change = Number.isNaN(rise + fall) ? (Number.isNaN(rise) ? fall : rise) : (above[i] - below[i]) / 2;
        slopes[i * n + j] = change / step;
        doubts[i * n + j] = (Math.abs(rise - fall) + ROUNDING * Math.abs(values[i])) / step;
      }
    }
    return slopes;
  }

  /** How the values change when each operand in turn rises by half its size. */
  changes(at: Site, values: Float64Array): Float64Array {
    const { sizes, above } = this;
    const changes = new Float64Array(this.slopes.length);
    for (const [j, size] of sizes.entries()) {
      this.shifted(at, j, size / 2, above);
      for (let i = 0; i < values.length; i++) changes[i * sizes.length + j] = above[i] - values[i];
    }
    return changes;
  }

  private shifted(at: Site, j: number, step: number, out: Float64Array): void {
    const [value, deviation] = [at.value[j], at.deviation[j]];
    at.value[j] = value + step;
    at.deviation[j] = deviation + step;
    for (let i = 0; i < out.length; i++) out[i] = 0;
    try {
      this.evaluate(at, out);
    } finally {
      at.value[j] = value;
      at.deviation[j] = deviation;
    }
  }

  /** The largest second difference over its first, beyond rounding. It is infinite where a value is not finite. */
  private bendAbout(values: Float64Array): number {
    const { above, below } = this;
    let most = 0;
    for (let i = 0; i < values.length; i++) {
      const second = Math.abs(above[i] - 2 * values[i] + below[i]);
      if (!Number.isFinite(second)) return Number.POSITIVE_INFINITY;
      if (second > ROUNDING * Math.abs(values[i])) most = Math.max(most, second / Math.abs(above[i] - below[i]));
    }
    return most;
  }
}
